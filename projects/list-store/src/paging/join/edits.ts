import { justAfter } from '../../model/clock';
import { type ListContents, UNKNOWN } from '../../model/list-contents';
import type { RemoteId } from '../../model/remote-id';
import type { Slice } from '../slice';
import { land } from './join';
import { runHolding, shifted, tidied } from './runs';

/** After the first page of a refresh, nothing else is checked, but nothing is thrown away. */
export function refreshWith(list: ListContents, slice: Slice, time: number): ListContents {
  const last = list.runs.find(({ end }) => end === list.entries.length);
  const tailCursor = last?.after.is === 'cursor' ? last.after.token : list.tailCursor;
  const next = land({ ...list, runs: [], tailCursor }, slice);
  const { length } = next.entries;
  return {
    ...next,
    // The old last entry is no longer the last if the total has outgrown the list.
    isComplete: next.isComplete && (slice.after.is === 'end' || (slice.total ?? 0) <= length),
    refreshedAt: Math.max(slice.startedAt, justAfter(list.refreshedAt)),
    refreshTime: time,
    isStale: false,
    ...{ moved: [], hasShifted: false, isUnsure: false, isUnsorted: false },
    denial: undefined,
  };
}

/** Adds the reply to `tailCursor`. Like the entries before it, it is unchecked. */
export function withTail(list: ListContents, { entries, after, total }: Slice): ListContents {
  const { length } = list.entries;
  const added = entries.filter(({ id }) => !list.entries.find(id));
  return {
    ...list,
    entries: list.entries.splice(length, length, added),
    total,
    isComplete: after.is === 'end',
    tailCursor: after.is === 'cursor' ? after.token : undefined,
  };
}

/** Forgets what a slice has added after the entry `id`, at the end of the list. */
export function endingWith(list: ListContents, id: RemoteId | undefined): ListContents {
  const end = id === undefined ? 0 : list.entries.indexOf(id) + 1;
  const run = runHolding(list, end - 1);
  if (!run || run.end === end || run.end < list.entries.length) return list;
  const after = run.after.is === 'offset' ? shifted(run.after, end - run.end) : UNKNOWN;
  const runs = [...list.runs.slice(0, -1), { ...run, end, after }];
  return tidied({ ...list, entries: list.entries.splice(end, run.end, []), runs });
}
