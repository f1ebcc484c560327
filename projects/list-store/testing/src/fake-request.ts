import type { RemoteId } from 'ngx-list-store';

/** One call to a `FakeListServer`. Its reply is what the server held when the call was made. */
export interface FakeRequest<Params = unknown, Id extends RemoteId = RemoteId> {
  /** `fetchAround` counts as 'list', and `positionOf` as 'items'. */
  readonly kind: 'list' | 'items';
  /** The ids asked for, or those in the page that answers a list request. */
  readonly ids: readonly Id[];
  /** Those of these three that the request has. */
  readonly params?: Params;
  readonly offset?: number;
  readonly limit?: number;
  readonly state: 'held' | 'answered' | 'failed' | 'aborted';
  /** Sends the reply, if it is still held. */
  release(): void;
  /** Rejects with `error` instead, if the reply is still held. Default: a network failure. */
  fail(error?: unknown): void;
}

export type RequestDetails<Params, Id extends RemoteId> = Omit<
  FakeRequest<Params, Id>,
  keyof HeldCall
>;

export function notFound(id: RemoteId): Error {
  return Object.assign(new Error(`The server has no item ${id}.`), { status: 404 });
}

export function networkFailure(): Error {
  return new TypeError('Failed to fetch');
}

/** What a request and a write have in common. */
export type HeldCall = Pick<FakeRequest, 'state' | 'release' | 'fail'>;

/** `answer` gives the reply, or throws it. */
export function holdCall<T, Details>(
  details: Details,
  answer: () => T,
  signal: AbortSignal | undefined,
): { call: Details & HeldCall; reply: Promise<T> } {
  let state: FakeRequest['state'] = 'held';
  let end: (outcome: () => T) => void;
  const reply = new Promise<() => T>((resolve) => (end = resolve)).then((outcome) => outcome());
  const settle = (next: typeof state, outcome: () => T) => {
    if (state !== 'held') return;
    state = next;
    signal?.removeEventListener('abort', abort);
    end(outcome);
  };
  const reject = (next: typeof state, error: unknown) => {
    settle(next, () => {
      throw error;
    });
  };
  const abort = () => reject('aborted', signal?.reason);
  if (signal?.aborted) abort();
  else signal?.addEventListener('abort', abort);
  const call: Details & HeldCall = {
    ...details,
    get state() {
      return state;
    },
    release: () => settle('answered', answer),
    fail: (error = networkFailure()) => reject('failed', error),
  };
  return { call, reply };
}
