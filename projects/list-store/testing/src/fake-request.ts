import type { RemoteId } from 'ngx-list-store';

/** One call to a `FakeListServer`. Its reply is what the server held when the call was made. */
export interface FakeRequest<Params = unknown, Id extends RemoteId = RemoteId> {
  readonly kind: 'list' | 'items';
  /** The ids asked for, or those in the page that answers a list request. */
  readonly ids: readonly Id[];
  /** These three are set for a list request. */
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
  'state' | 'release' | 'fail'
>;

export function networkFailure(): Error {
  return new TypeError('Failed to fetch');
}

/** `answer` gives the reply, or throws it. */
export function holdRequest<T, Params, Id extends RemoteId>(
  details: RequestDetails<Params, Id>,
  answer: () => T,
  signal: AbortSignal | undefined,
): { request: FakeRequest<Params, Id>; reply: Promise<T> } {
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
  const request: FakeRequest<Params, Id> = {
    ...details,
    get state() {
      return state;
    },
    release: () => settle('answered', answer),
    fail: (error = networkFailure()) => reject('failed', error),
  };
  return { request, reply };
}
