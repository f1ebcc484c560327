import type { Edge, ListContents, Run } from '../../model/list-contents';
import { contains, overlaps, type Span } from '../../model/span';
import { offsetAt, tidied } from './runs';

// A hole stands for ids that a jump has passed over. Its length is a guess, and it closes only when
// a slice spans it. The entries between two holes are an island.

/** Cursors give no distances. A hole this long keeps its two sides off one screen. */
const CURSOR_HOLE = 1000;

/** The list as a wrapper that has not jumped sees it: the entries above the first hole. */
export function topOf(list: ListContents): ListContents {
  const entries = list.entries.top;
  return entries === list.entries ? list : { ...list, entries, isComplete: false };
}

/** The list as a wrapper with `randomAccess` sees it: a last hole stands for the rest of `total`. */
export function wholeOf(list: ListContents): ListContents {
  const { entries, pinned, isComplete, total } = list;
  if (isComplete || total === undefined) return list;
  const { length } = entries;
  // The total counts the pinned entries, and so do the offsets once a page has been shifted by them.
  const unread = offsetAt(list, length) - length;
  const rest = total - length - (pinned.length > 0 ? Math.max(pinned.length, unread) : unread);
  return rest > 0 ? { ...list, entries: entries.splice(length, length, rest) } : list;
}

export function holeAt({ entries }: ListContents, index: number): Span | undefined {
  return entries.holes.find((hole) => contains(hole, index));
}

/** Puts a hole of some length, which may be 0, in the place of `span`. */
export function withHole(list: ListContents, span: Span, length: number): ListContents {
  const by = length - (span.end - span.start);
  const isBelow = (run: Run) => run.start >= span.end && run.end > span.start;
  const runs = list.runs
    .filter((run) => !overlaps(run, span))
    .map((run) => (isBelow(run) ? { ...run, start: run.start + by, end: run.end + by } : run));
  return { ...list, entries: list.entries.splice(span.start, span.end, length), runs };
}

/** Forgets unchecked entries that were not found. In an island, their place is a hole again. */
export function withoutStretch(list: ListContents, span: Span): ListContents {
  const length = span.start > list.entries.top.length ? span.end - span.start : 0;
  const isLast = span.end === list.entries.length;
  const end = isLast ? { isComplete: false, tailCursor: undefined } : {};
  return tidied({ ...withHole(list, span, length), ...end });
}

/** How many ids that the list did not have a slice begins and ends with. */
export interface NewIds {
  readonly above: number;
  readonly below: number;
}

/** Corrects the holes after `run` has got a slice. Its new ids were in them, so other rows stay put. */
export function withHolesFilled(list: ListContents, run: Run, added: NewIds): ListContents {
  const { entries, total = Infinity } = list;
  const isByOffset = run.before.is === 'offset' || run.after.is === 'offset';
  const guess = Math.min(CURSOR_HOLE, total - entries.idCount);
  const shrunk = (next: ListContents, hole: Span | undefined, by: number) => {
    const isUsedUp = hole && !isByOffset && hole.end - hole.start - by < guess / 8;
    return withHoleGrown(next, hole, isUsedUp ? guess - (hole.end - hole.start) : -by);
  };
  const below = entries.holes.find(({ start }) => start >= run.end);
  const above = entries.holes.findLast(({ end }) => end <= run.start);
  const filled = shrunk(list, below, added.below);
  return isByOffset ? withHolesFitted(filled) : shrunk(filled, above, added.above);
}

/** Gives the hole above each run the length that the server's offsets imply. */
function withHolesFitted(list: ListContents): ListContents {
  return list.runs.reduce((next, _, at) => {
    const [previous, run] = [next.runs[at - 1], next.runs[at]];
    if (run?.before.is !== 'offset') return next;
    const hole = next.entries.holes.findLast((it) => it.end <= run.start);
    const expected = offsetAt({ runs: previous ? [previous] : [] }, run.start);
    const isBetween = hole && hole.start >= (previous?.end ?? 0);
    return isBetween ? withHoleGrown(next, hole, run.before.at - expected) : next;
  }, list);
}

/** A hole keeps one index, however its neighbours' offsets overlap: no slice has spanned it. */
function withHoleGrown(list: ListContents, hole: Span | undefined, by: number): ListContents {
  return hole && by !== 0 ? withHole(list, hole, Math.max(1, hole.end - hole.start + by)) : list;
}

/**
 * Keeps a list as long as `total`, after a slice above its last island. What is missing may lie
 * after that island. What is too much leaves the last hole, and the island has to be found again.
 */
export function withTotalKept(before: ListContents, after: ListContents): ListContents {
  const missingIn = ({ total = NaN, entries }: ListContents) => total - entries.length;
  const missing = missingIn(after);
  const growth = missing - missingIn(before);
  const hole = after.entries.holes.at(-1);
  if (growth > 0 && missing > 0) {
    return { ...after, isComplete: false, runs: after.runs.filter((it) => it.after.is !== 'end') };
  }
  // A hole of one may stand for nothing.
  const excess = -missing - after.entries.holes.filter((it) => it.end - it.start === 1).length;
  if (!hole || !(growth < 0 && excess > 0)) return after;
  const runs = after.runs.filter(({ start }) => start < hole.end);
  return withHoleGrown({ ...after, runs }, hole, Math.max(growth, -excess));
}

/**
 * Opens a place for a slice that has no id in common with the list, with a hole on each side.
 * With no offset at its first `edge`, nothing says where it lies among the islands, so it goes last.
 */
export function withRoomAt(
  list: ListContents,
  edge: Edge,
): { readonly list: ListContents; readonly index: number } {
  const { length, holes } = list.entries;
  const offset = edge.is === 'offset' ? edge.at : undefined;
  const distanceFrom = (index: number) => (offset ?? Infinity) - offsetAt(list, index);
  const hole =
    holes.find(({ end }) => distanceFrom(end) < 0) ?? (list.isComplete ? holes.at(-1) : undefined);
  if (!hole) {
    const gap = offset === undefined ? CURSOR_HOLE : 1;
    const entries = list.entries.splice(length, length, Math.min(gap, unreadIn(list)));
    return { list: { ...list, entries, isComplete: false }, index: entries.length };
  }
  const index = Math.max(
    hole.start + 1,
    Math.min(hole.start + distanceFrom(hole.start), hole.end - 1),
  );
  return { list: withHole(list, hole, Math.max(hole.end, index + 1) - hole.start), index };
}

function unreadIn({ total = Infinity, entries }: ListContents): number {
  return Math.max(1, total - entries.idCount);
}
