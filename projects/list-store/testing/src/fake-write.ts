import type { RemoteId } from 'ngx-list-store';
import { type HeldCall, holdCall } from './fake-request';

/** One call of a `FakeListServer`'s `create`, `update` or `delete`. It has no effect while held. */
export interface FakeWrite<Item = unknown, Id extends RemoteId = RemoteId> {
  readonly kind: 'create' | 'update' | 'delete';
  /** For a create, the id that the item came with. */
  readonly id: Id;
  /** The new item, or the patch. */
  readonly data: Partial<Item> | undefined;
  readonly key: string | undefined;
  readonly base: Item | undefined;
  readonly state: 'held' | 'answered' | 'failed' | 'aborted';
  /** This call has changed the server's items. One that repeats an applied key never does. */
  readonly isApplied: boolean;
  /** Applies the write and sends the reply, if it is still held. */
  release(): void;
  /** Rejects with `error` and applies nothing, if it is still held. Default: a network failure. */
  fail(error?: unknown): void;
  /** Applies the write, and rejects with a network failure. It works on an aborted one too. */
  loseReply(): void;
}

type WriteDetails<Item, Id extends RemoteId> = Omit<
  FakeWrite<Item, Id>,
  keyof HeldCall | 'isApplied' | 'loseReply'
>;

/** `replies` has the reply to each key that has been applied. */
export function holdWrite<T, Item, Id extends RemoteId>(
  details: WriteDetails<Item, Id>,
  apply: () => T,
  replies: Map<string | undefined, unknown>,
  signal: AbortSignal | undefined,
): { call: FakeWrite<Item, Id>; reply: Promise<T> } {
  const { key } = details;
  let answer: (() => T) | undefined;
  const arrive = () => {
    try {
      const isRepeat = key !== undefined && replies.has(key);
      const result = isRepeat ? (replies.get(key) as T) : structuredClone(apply());
      replies.set(key, result);
      call.isApplied = !isRepeat;
      answer = () => structuredClone(result);
    } catch (error) {
      answer = () => {
        throw error;
      };
    }
  };
  const loseReply = () => {
    if (!answer && call.state !== 'failed') arrive();
    call.fail();
  };
  const fields = { ...structuredClone(details), isApplied: false, loseReply };
  const { call, reply } = holdCall(fields, () => answer?.() as T, signal);
  const send = call.release.bind(call);
  call.release = () => {
    if (call.state === 'held') arrive();
    send();
  };
  return { call, reply };
}
