import { type Edge, type ListContents, type Run, UNKNOWN } from '../../model/list-contents';
import type { EntryList } from '../../model/entry-list';
import { isPlaced, type Place } from '../../model/placing';
import type { RemoteId } from '../../model/remote-id';
import { countBelow } from '../../model/sorted';
import { contains, overlaps, type Span } from '../../model/span';

export function runHolding({ runs }: ListContents, index: number): Run | undefined {
  return runs.find((run) => contains(run, index));
}

/** The nearest run that ends at or before `index`. */
export function runAbove({ runs }: ListContents, index: number): Run | undefined {
  return runs.findLast((run) => run.end <= index);
}

export function runBelow({ runs }: ListContents, index: number): Run | undefined {
  return runs.find((run) => run.start > index);
}

export function runWith(list: ListContents, id: RemoteId | undefined): Run | undefined {
  return id === undefined ? undefined : runHolding(list, list.entries.indexOf(id));
}

export function isChecked(list: ListContents, id: RemoteId): boolean {
  return runWith(list, id) !== undefined;
}

export function lastIdOf({ entries }: ListContents): RemoteId | undefined {
  return entries.at(entries.length - 1)?.id;
}

export function checkedCount({ runs }: ListContents): number {
  return runs.reduce((count, run) => count + run.end - run.start, 0);
}

export function uncheckedCount(list: ListContents): number {
  return list.entries.idCount - checkedCount(list);
}

/** The unchecked entries around `index`, as far as a run, a hole or an end of the list. */
export function uncheckedAround(
  { runs, entries }: Pick<ListContents, 'runs' | 'entries'>,
  index: number,
): Span {
  const borders = [...runs, ...entries.holes];
  return {
    start: Math.max(0, ...borders.map(({ end }) => end).filter((end) => end <= index)),
    end: Math.min(entries.length, ...borders.map(({ start }) => start).filter((it) => it >= index)),
  };
}

/** Where the server should have the entry at `index`, judging by the nearest edge of a run. */
export function offsetAt({ runs }: Pick<ListContents, 'runs'>, index: number): number {
  let nearest = { index: 0, at: 0 };
  const consider = (place: number, edge: Edge) => {
    const isNearer = Math.abs(place - index) <= Math.abs(nearest.index - index);
    if (edge.is === 'offset' && isNearer) nearest = { index: place, at: edge.at };
  };
  for (const run of runs) {
    consider(run.start, run.before);
    consider(run.end, run.after);
  }
  return nearest.at + index - nearest.index;
}

export function shifted(edge: Edge, by: number): Edge {
  return edge.is === 'offset' ? { is: 'offset', at: Math.max(0, edge.at + by) } : edge;
}

export function isByOffset({ before, after }: Pick<Run, 'before' | 'after'>): boolean {
  return before.is === 'offset' || after.is === 'offset';
}

/** Turns the checked entries in `span` back into unchecked ones. A run keeps the rest. */
export function withUnchecked(list: ListContents, span: Span): ListContents {
  const runs = list.runs.flatMap((run) => {
    if (!overlaps(run, span)) return run;
    const edgeAt = (index: number): Edge =>
      isByOffset(run) ? { is: 'offset', at: offsetAt(list, index) } : UNKNOWN;
    const parts = [
      { ...run, end: span.start, after: edgeAt(span.start) },
      { ...run, start: span.end, before: edgeAt(span.end) },
    ];
    return parts.map((it) => trimmed(list.entries, it)).filter(({ start, end }) => end > start);
  });
  return { ...list, runs };
}

/** Takes out the entries at these ascending places, as if the server had deleted them. */
export function withoutPlaces(list: ListContents, places: readonly number[]): ListContents {
  if (places.length === 0) return list;
  const runs = list.runs.map((run) => {
    const [above, upToEnd] = [countBelow(run.start, places), countBelow(run.end, places)];
    return {
      start: run.start - above,
      end: run.end - upToEnd,
      before: shifted(run.before, -above),
      after: shifted(run.after, -upToEnd),
    };
  });
  return tidied({ ...list, entries: list.entries.without(places), runs });
}

/** Adds entries at these ascending places, as if the server had inserted them. */
export function withPlaced(list: ListContents, places: readonly Place[]): ListContents {
  if (places.length === 0) return list;
  const indices = places.map(({ index }) => index);
  const runs = list.runs.map(({ start, end, before, after }) => {
    // Between two runs, or a run and unchecked entries, a row belongs to neither.
    const above = before.is === 'end' ? 0 : countBelow(start + 1, indices);
    const isOpen = after.is === 'end' || (end === start && before.is !== 'end');
    const upToEnd = countBelow(isOpen ? end + 1 : end, indices);
    return {
      start: start + above,
      end: end + upToEnd,
      before: shifted(before, above),
      after: shifted(after, upToEnd),
    };
  });
  return { ...list, entries: list.entries.with(places), runs };
}

/** An entry that the client has placed proves no joint, so no run that needs one ends with it. */
function trimmed(entries: EntryList, run: Run): Run {
  const needsJoint = ({ is }: Edge) => is === 'offset' || is === 'unknown';
  let { start, end } = run;
  while (needsJoint(run.after) && end > start && isPlaced(entries.at(end - 1))) end--;
  while (needsJoint(run.before) && end > start && isPlaced(entries.at(start))) start++;
  const [before, after] = [
    shifted(run.before, start - run.start),
    shifted(run.after, end - run.end),
  ];
  return { start, end, before, after };
}

/** Restores what holds of every list: it ends in an entry, and its runs agree with its ends. */
export function tidied(list: ListContents): ListContents {
  const hole = list.entries.holes.at(-1);
  const endsInHole = hole?.end === list.entries.length;
  const entries = endsInHole ? list.entries.splice(hole.start, hole.end, 0) : list.entries;
  const runs = list.runs
    .map((run) => trimmed(entries, run))
    .filter(
      ({ start, end, before, after }) =>
        (before.is !== 'end' || start === 0) &&
        (after.is === 'end' ? end === entries.length : end <= entries.length) &&
        // An empty run has no id for a joint. The top needs none, and nor does a cursor.
        (end > start || before.is === 'end' || after.is === 'cursor'),
    );
  const last = runs.at(-1);
  return last?.end === entries.length
    ? { ...list, entries, runs, isComplete: last.after.is === 'end', tailCursor: undefined }
    : { ...list, entries, runs, isComplete: list.isComplete && !endsInHole };
}
