import type { ListContents, Run } from '../model/list-contents';
import { contains, type Span } from '../model/span';
import { offsetBy, runFrom, withHole } from './runs';

// A hole stands for ids that a jump has passed over. Its length is a guess, and it closes only when
// a page spans it. The entries between two holes are an island.

/** The list as a wrapper without `randomAccess` sees it: the entries above the first hole. */
export function topOf(list: ListContents): ListContents {
  const entries = list.entries.top;
  return entries === list.entries ? list : { ...list, entries, isComplete: false };
}

/** The list as a wrapper with `randomAccess` sees it: a last hole stands for the rest of `total`. */
export function wholeOf(list: ListContents): ListContents {
  const { length } = list.entries;
  const rest = wholeLength(list) - length;
  return rest === 0 ? list : { ...list, entries: list.entries.splice(length, length, rest) };
}

export function wholeLength(list: ListContents): number {
  const { entries, pinned, isComplete, total } = list;
  if (isComplete || total === undefined) return entries.length;
  // The total counts the pinned entries, and so do the offsets once a page has been shifted by them.
  const unread = offsetBy(runFrom(list, entries.length), entries.length) - entries.length;
  const others = pinned.length > 0 ? Math.max(pinned.length, unread) : unread;
  return Math.max(entries.length, total - others);
}

export function holeAt({ entries }: ListContents, index: number): Span | undefined {
  return entries.holes.find((hole) => contains(hole, index));
}

/** For the index of an entry. */
export function islandAt({ entries: { holes, length } }: ListContents, index: number): Span {
  return {
    start: holes.findLast(({ end }) => end <= index)?.end ?? 0,
    end: holes.find(({ start }) => start >= index)?.start ?? length,
  };
}

/** A hole keeps one index, however its neighbours' offsets overlap: no page has spanned it. */
export function withHoleGrown(
  list: ListContents,
  hole: Span | undefined,
  by: number,
): ListContents {
  return hole && by !== 0 ? withHole(list, hole, Math.max(1, hole.end - hole.start + by)) : list;
}

/** A run's offset counts a short last page as a full one, where pages are numbered. */
export function withinTotal({ total = Infinity, pageSize }: ListContents, run: Run): Run {
  const excess = offsetBy(run, run.end) - total;
  return excess > 0 && excess < pageSize ? { ...run, offset: run.offset - excess } : run;
}

/** Gives the hole above each run the length that the server's offsets imply. */
export function withFittedHoles(list: ListContents): ListContents {
  if (list.entries.holes.length === 0) return list;
  return list.runs.reduce((next, _, at) => {
    const [above, run] = [next.runs[at - 1], next.runs[at]];
    if (!above || !run) return next;
    const hole = next.entries.holes.findLast((it) => it.start >= above.end && it.end <= run.start);
    return withHoleGrown(next, hole, withinTotal(next, run).offset - offsetBy(above, run.start));
  }, list);
}

/** By how much `total` has changed, beyond what a page has shown. */
export function unseenGrowth(before: ListContents, after: ListContents): number {
  const growth = (after.total ?? NaN) - (before.total ?? NaN);
  return growth - (after.entries.length - before.entries.length) || 0;
}

/** Ids that a refresh finds missing from `total` must have left a hole, if the list is too long now. */
export function withHoleShrunk(before: ListContents, after: ListContents): ListContents {
  const { entries, total = Infinity } = after;
  const excess = Math.min(-unseenGrowth(before, after), entries.length - total);
  return withHoleGrown(after, entries.holes.at(-1), -Math.max(0, excess));
}
