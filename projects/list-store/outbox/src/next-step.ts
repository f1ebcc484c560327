import { type IdKey, idKey } from '../../src/model/remote-id';
import type { Write } from './write';
import type { WriteQueue } from './write-queue';

export type Step =
  /** Nothing can be done before that stamp, unless something changes. */
  | { readonly is: 'rest'; readonly until: number }
  /** A tab has claimed the write, and may have closed since. */
  | { readonly is: 'reclaim'; readonly write: Write }
  | { readonly is: 'delete-locally' | 'send'; readonly write: Write };

/** What one tab knows beside the queue. */
export interface Conditions {
  readonly now: number;
  readonly isOffline: boolean;
  /** When this tab's visit began, or it was last told to retry. */
  readonly askedAt: number;
  readonly reconnectedAt: number;
}

/** All of the outbox's rules about what goes when. */
export function nextStep({ stored, special }: WriteQueue, conditions: Conditions): Step {
  const { now, isOffline } = conditions;
  /** The items whose writes have to wait for an earlier one, or may never be sent. */
  const blocked = new Set<IdKey>();
  let until = Infinity;
  let heldUntil = 0;
  for (const write of special.values()) {
    if (write.claim) return { is: 'reclaim', write };
    heldUntil = Math.max(heldUntil, endOfHold(write, conditions));
    if (!write.isLocal) continue;
    if ((write.dueAt ?? 0) <= now) return { is: 'delete-locally', write };
    until = Math.min(until, write.dueAt ?? 0);
    blocked.add(idKey(write.id));
  }
  if (isOffline) return { is: 'rest', until };
  if (heldUntil > now) return { is: 'rest', until: Math.min(until, heldUntil) };

  for (const write of stored.values()) {
    const { id, dueAt = 0, isRefused } = write;
    if (blocked.has(idKey(id))) continue;
    if (!isRefused && dueAt <= now) return { is: 'send', write };
    if (!isRefused) until = Math.min(until, dueAt);
    blocked.add(idKey(id));
  }
  return { is: 'rest', until };
}

function endOfHold({ hold }: Write, { askedAt, reconnectedAt }: Conditions): number {
  if (!hold) return 0;
  const endedAt = hold.endsOnReconnect ? Math.max(askedAt, reconnectedAt) : askedAt;
  return endedAt > hold.since ? 0 : hold.until;
}
