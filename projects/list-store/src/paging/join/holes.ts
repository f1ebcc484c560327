import type { Edge, ListContents, Run } from '../../model/list-contents';
import { contains, overlaps, type Span } from '../../model/span';
import type { Slice } from '../slice';
import { isByOffset, offsetAt, tidied } from './runs';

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
  const { entries, isComplete, total } = list;
  if (isComplete || total === undefined) return list;
  const { length } = entries;
  // With 60 entries that end at offset 62, two ids above were never read.
  const rest = total - offsetAt(list, length);
  return rest > 0 ? { ...list, entries: entries.splice(length, length, rest) } : list;
}

export function holeAt({ entries }: ListContents, index: number): Span | undefined {
  return entries.holes.find((hole) => contains(hole, index));
}

/** Puts a hole of some length, which may be 0, in the place of `span`. */
function withHole(list: ListContents, span: Span, length: number): ListContents {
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

/** A number for each side of a slice. */
export interface Sides {
  readonly above: number;
  readonly below: number;
}

/**
 * Corrects the holes of `next`, which is `old` with a slice in `run`. The ids that it has `added` at
 * its ends were in the holes, so those shrink, and all other rows stay at their indices.
 */
export function withHolesCorrected(
  old: ListContents,
  next: ListContents,
  run: Run,
  added: Sides,
): ListContents {
  const below = next.entries.holes.find(({ start }) => start >= run.end);
  const above = next.entries.holes.findLast(({ end }) => end <= run.start);
  if (!isByOffset(run)) {
    return withCursorHoleFilled(withCursorHoleFilled(next, below, added.below), above, added.above);
  }
  const fitted = withHolesFitted(withHoleGrown(next, below, -added.below));
  return below ? withTotalKept(old, fitted) : fitted;
}

/** One that is nearly used up gets its whole length again, before a view can reach across it. */
function withCursorHoleFilled(
  list: ListContents,
  hole: Span | undefined,
  ids: number,
): ListContents {
  if (!hole || ids === 0) return list;
  const [left, whole] = [hole.end - hole.start - ids, cursorHoleIn(list)];
  return withHole(list, hole, left < whole / 8 ? whole : left);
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
function withTotalKept(old: ListContents, next: ListContents): ListContents {
  const hole = next.entries.holes.at(-1);
  if (!hole || old.total === undefined || next.total === undefined) return next;
  const missing = next.total - next.entries.length;
  const growth = missing - (old.total - old.entries.length);
  if (growth > 0 && missing > 0) {
    return { ...next, isComplete: false, runs: next.runs.filter((it) => it.after.is !== 'end') };
  }
  // A hole of one may stand for nothing.
  const excess = -missing - next.entries.holes.filter((it) => it.end - it.start === 1).length;
  if (growth >= 0 || excess <= 0) return next;
  const runs = next.runs.filter(({ start }) => start < hole.end);
  return withHoleGrown({ ...next, runs }, hole, Math.max(growth, -excess));
}

/**
 * Opens a place for a slice that has no id in common with the list: by its offset, or with cursors
 * as far down as it can be. It has a hole on each side.
 */
export function withRoomFor(
  list: ListContents,
  slice: Slice,
): { list: ListContents; index: number } {
  const { length, holes, top } = list.entries;
  const pastIndex = (edge: Edge, index: number) =>
    edge.is === 'offset' ? edge.at - offsetAt(list, index) : Infinity;
  // New ids have pushed the top entries down. As after a refresh, they go first, and those are unchecked.
  if (pastIndex(slice.after, top.length) <= 0) return { list, index: 0 };
  const hole =
    holes.find(({ end }) => pastIndex(slice.before, end) < 0) ??
    (list.isComplete ? holes.at(-1) : undefined);
  if (!hole) {
    const entries = list.entries.splice(length, length, isByOffset(slice) ? 1 : cursorHoleIn(list));
    return { list: { ...list, entries, isComplete: false }, index: entries.length };
  }
  const wanted = hole.start + pastIndex(slice.before, hole.start);
  const index = Math.max(hole.start + 1, Math.min(wanted, hole.end - 1));
  return { list: withHole(list, hole, Math.max(hole.end, index + 1) - hole.start), index };
}

function cursorHoleIn({ total = Infinity, entries }: ListContents): number {
  return Math.max(1, Math.min(CURSOR_HOLE, total - entries.idCount));
}
