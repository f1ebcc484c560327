import { type IdKey, idKey } from '../../src/model/remote-id';
import { heirOf } from './edits';
import type { Write } from './write';
import type { WriteQueue } from './write-queue';

export type Step =
  /** Nothing can be done before that stamp, unless something changes. */
  | { readonly is: 'rest'; readonly until: number }
  /** A tab has claimed the write, and may have closed since. */
  | { readonly is: 'reclaim'; readonly write: Write }
  /** It was refused, and a later write takes its place. */
  | { readonly is: 'replace'; readonly write: Write }
  /** It got 403 on an earlier visit, whose nonce or token may have been too old. */
  | { readonly is: 'try-again'; readonly write: Write }
  | { readonly is: 'delete-locally' | 'send'; readonly write: Write };

/** What one tab knows beside the queue. */
export interface Conditions {
  readonly now: number;
  /** It is offline, or another tab has signed in as someone else. */
  readonly isCutOff: boolean;
  readonly isOutage: boolean;
  /** When this tab's visit or sign-in began. */
  readonly visitedAt: number;
  readonly retriedAt: number;
  readonly reconnectedAt: number;
  /** A tab of an earlier release may lack a function. */
  canSend(write: Write): boolean;
}

/** All of the outbox's rules about what goes when. */
export function nextStep(queue: WriteQueue, conditions: Conditions): Step {
  const { now, isCutOff, isOutage } = conditions;
  /** The items whose writes have to wait for an earlier one, or may never be sent. */
  const blocked = new Set<IdKey>();
  let until = Infinity;
  let heldUntil = 0;
  for (const write of queue.special.values()) {
    if (write.claim) return { is: 'reclaim', write };
    heldUntil = Math.max(heldUntil, endOfHold(write, conditions));
    if (!write.isLocal) continue;
    if ((write.dueAt ?? 0) <= now) return { is: 'delete-locally', write };
    until = Math.min(until, write.dueAt ?? 0);
    blocked.add(idKey(write.id));
  }
  if (isCutOff) return { is: 'rest', until };
  if (heldUntil > now) return { is: 'rest', until: Math.min(until, heldUntil) };

  let probe: Write | undefined;
  for (const write of queue.stored.values()) {
    if (blocked.has(idKey(write.id))) continue;
    blocked.add(idKey(write.id));
    const heir = write.isRefused ? heirOf(write, queue.storedOf(write.id)) : undefined;
    const dueAt = dueAtOf(heir ?? write, conditions);
    if (dueAt > now) until = Math.min(until, dueAt);
    else if (heir) return { is: 'replace', write };
    else if (write.isRefused) return { is: 'try-again', write };
    else if (!isOutage || !write.failure) return { is: 'send', write };
    // In an outage the writes take turns, or three bad ones would keep the rest from their first.
    else if (!probe || Number(write.failure.at) < Number(probe.failure?.at)) probe = write;
  }
  return probe ? { is: 'send', write: probe } : { is: 'rest', until };
}

function dueAtOf(write: Write, conditions: Conditions): number {
  if (!conditions.canSend(write)) return Infinity;
  if (!write.isRefused) return write.dueAt ?? 0;
  const { status, at = 0 } = write.failure ?? {};
  return status === 403 && !write.isSecondTry && at < conditions.visitedAt ? 0 : Infinity;
}

function endOfHold({ hold }: Write, { visitedAt, retriedAt, reconnectedAt }: Conditions): number {
  if (!hold) return 0;
  const { since, until, endsOnReconnect } = hold;
  const isOver =
    retriedAt > since ||
    (visitedAt > since && (endsOnReconnect || until === Infinity)) ||
    (reconnectedAt > since && endsOnReconnect);
  return isOver ? 0 : until;
}
