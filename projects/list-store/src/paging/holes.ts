import type { ListContents, Run } from '../model/list-contents';
import { contains, type Span } from '../model/span';
import { offsetBy, runFrom, withHole, withoutRun } from './runs';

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

/** How a page has come to lie in a list with holes. */
export interface LaidPage {
  /** The index after its last entry. */
  readonly end: number;
  /** How many ids that the list did not have it ends with. */
  readonly newAtEnd: number;
  /** It has added to a run at the run's top. */
  readonly isAboveRun: boolean;
  /** It has matched unchecked entries. */
  readonly isFoundAnew: boolean;
}

/** Corrects the holes of `after`, which is `before` with the page. */
export function withHolesAdjusted(
  before: ListContents,
  after: ListContents,
  page: LaidPage,
): ListContents {
  // The page's new ids were in a hole, so all others stay at their indices.
  const above = page.isAboveRun && holeAt(after, runFrom(after, page.end - 1).start - 1);
  const filled = above
    ? withHoleGrown(after, above, before.entries.length - after.entries.length)
    : withHoleGrown(after, holeAt(after, page.end), -page.newAtEnd);
  // Offsets waver with servers that filter or feature ids. They move an island only for a reason.
  const isLast = islandAt(after, page.end).end === after.entries.length;
  const hasPushed = !isLast && filled.entries.length !== before.entries.length;
  const mayMove = page.isFoundAnew || hasPushed || after.total !== before.total;
  const fitted = mayMove ? withFittedHoles(filled) : filled;
  return isLast ? fitted : withTotalKept(before, fitted);
}

/** Gives the hole above each run the length that the server's offsets imply. */
function withFittedHoles(list: ListContents): ListContents {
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

/**
 * Keeps a list as long as `total` after a page above its last island. What is missing may lie after
 * that island. What is too much leaves the last hole, and the island has to be found again.
 */
function withTotalKept(before: ListContents, after: ListContents): ListContents {
  const missingIn = ({ total = NaN, runs, entries }: ListContents) =>
    total - runs[0].offset - entries.length;
  const missing = missingIn(after);
  const growth = missing - missingIn(before);
  if (growth > 0 && missing > 0) return { ...after, isComplete: false };
  const hole = after.entries.holes.at(-1);
  if (!hole || !(growth < 0 && missing < 0)) return after;
  const unchecked = after.runs.filter((run) => run.start >= hole.end).reduce(withoutRun, after);
  return withHoleGrown(unchecked, hole, Math.max(growth, missing));
}
