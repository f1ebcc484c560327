import type { ListState } from 'ngx-list-store';
import type { ListContents } from '../../src/model/list-contents';
import type { WaitFacts } from '../../src/model/recording';
import type { Pager } from '../../src/paging/pager';
import type { StoreEngine } from '../../src/store/store-engine';
import type { ListSession } from '../../src/wrapper/list-session';

/** Neighbouring ids that the server has confirmed since the last refresh, has not, or has never sent. */
export interface Stretch {
  readonly is: 'checked' | 'unchecked' | 'hole';
  readonly start: number;
  readonly end: number;
}

export interface ListFacts {
  readonly typeIdentifier: string;
  readonly uniqueIdentifier: string;
  /** False for one that only stays in memory. */
  readonly isOpen: boolean;
  readonly state: ListState;
  /** Undefined if it was never fetched. */
  readonly refreshedAt: number | undefined;
  readonly total: number | undefined;
  readonly stretches: readonly Stretch[];
  readonly error?: string;
}

export function listFactsOf(pager: Pager): ListFacts {
  const { identity, contents, isOpen, error, status } = pager;
  return {
    typeIdentifier: identity.type,
    uniqueIdentifier: identity.key.slice(JSON.stringify(identity.type).length),
    isOpen,
    state: status.state,
    refreshedAt: contents.refreshedAt === 0 ? undefined : Math.floor(contents.refreshTime),
    total: contents.total,
    stretches: stretchesOf(contents),
    ...(error && { error: error.message }),
  };
}

/** Why an open list fetches nothing. Undefined while it does. */
export function waitOf(pager: Pager, { context, views }: StoreEngine): WaitFacts | undefined {
  const { identity, contents, error } = pager;
  if (!pager.isOpen || pager.work) return undefined;
  const { subject, config } = pager.source();
  const wait = (is: WaitFacts['is'], reason: string) => ({
    typeIdentifier: identity.type,
    subject,
    is,
    reason,
  });
  if (pager.isSuspended)
    return wait('held', 'The store was cleared. A refresh or a sign-in ends that.');
  if (pager.list.phase !== 'ready') return wait('queued', 'It is being read from the disk.');
  if (!context.line.isOurs())
    return wait('held', 'Another tab has signed out, or in as someone else.');
  const occasions = `focus${pager.poller.isOn ? ', a poll' : ''} or reconnecting`;
  if (error) {
    const isPicked = (views.all(identity.type) as Partial<ListSession<unknown>>[]).some(
      ({ isStoodIn, plan }) => isStoodIn && plan?.identity.key === identity.key,
    );
    const then = `It tries again at a retry, a refresh, ${occasions}.`;
    const meanwhile = isPicked ? ' Meanwhile it shows rows from a download.' : '';
    return error.type === 'network'
      ? wait('offline', `The server cannot be reached. ${then}${meanwhile}`)
      : wait('held', `It has failed, with the error under Lists. ${then}${meanwhile}`);
  }
  const staleTime = contents.isStale || contents.isUnsure ? 0 : config.staleTime;
  const age = staleTime > 0 ? `, once it is ${staleTime} ms old` : '';
  const refresh =
    staleTime < Infinity ? `on opening, focus or reconnecting${age}` : 'only when told to';
  return wait(
    'fresh',
    `The rows in view are checked. It ${pager.poller.isOn ? 'is polled, and ' : ''}refreshes ${refresh}.`,
  );
}

function stretchesOf({ runs, entries, isComplete, total = 0 }: ListContents): Stretch[] {
  const end = isComplete ? entries.length : Math.max(entries.length, total);
  const marked = [
    ...runs.map(({ start, end }): Stretch => ({ is: 'checked', start, end })),
    ...[...entries.holes, { start: entries.length, end }].map((it): Stretch => ({
      is: 'hole',
      ...it,
    })),
  ].sort((a, b) => a.start - b.start);
  return marked
    .flatMap((it, at): Stretch[] => [
      { is: 'unchecked', start: marked[at - 1]?.end ?? 0, end: it.start },
      it,
    ])
    .filter(({ start, end }) => end > start);
}
