import type { OutboxPort } from '../../src/collection/outbox-port';
import type { WaitFacts, WriteFacts } from '../../src/model/recording';
import type { PendingWrites } from './pending-writes';
import type { Write } from './write';
import type { WriteQueue } from './write-queue';

/** What each write waits for, in development. Tracked. */
export function factsOf(
  { context }: OutboxPort,
  queue: WriteQueue,
  pending: PendingWrites,
): WriteFacts[] {
  const { type: typeIdentifier, line, runtime } = context;
  const now = runtime.clock.stamp();
  const failure = [...queue.special.values()].find(
    ({ hold }) => Number(hold?.until) > now,
  )?.failure;
  const waitOf = (write: Write | undefined): [WaitFacts['is'], string] => {
    if (write?.isRefused) return ['held', 'The server refused it. Retry or discard it.'];
    if (Number(write?.dueAt) > now && !write?.failure) return ['held', 'Its delay is not over.'];
    if (!line.isOurs()) return ['held', 'Another account has signed in.'];
    const cause = failure ?? write?.failure;
    if (line.isOffline() || cause?.type === 'network')
      return ['offline', 'The server cannot be reached.'];
    return cause
      ? ['held', `The last attempt failed: ${cause.message}`]
      : ['queued', 'Writes are sent in order.'];
  };
  return pending.all().map(({ key, kind, id, state, error }) => {
    const [is, reason] = waitOf(queue.stored.get(key));
    const wait = { typeIdentifier, subject: `The ${kind} of ${id}`, is, reason };
    return {
      typeIdentifier,
      kind,
      id,
      state,
      error: error?.message,
      ...(state !== 'sending' && { wait }),
    };
  });
}
