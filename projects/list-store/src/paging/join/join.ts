import type { Entry } from '../../model/entry-chunk';
import type { Edge, ListContents, Run } from '../../model/list-contents';
import { isPlaced } from '../../model/placing';
import { countBelow } from '../../model/sorted';
import { contains, indicesOf, type Span } from '../../model/span';
import type { Slice } from '../slice';
import { type Sides, withHolesCorrected, withRoomFor } from './holes';
import { isKept, type Meeting, meetingOf, movedPlaces, placesOf } from './joint';
import { runHolding, shifted, tidied, uncheckedAround, withoutPlaces } from './runs';

// How a slice enters a list. docs/paging.md proves that it leaves no gap, and join.spec.ts has examples.

/** Lays a slice where its ids or its edges say. Undefined if nothing does. */
export function join(given: ListContents, slice: Slice): ListContents | undefined {
  const list = withoutPlaces(given, movedPlaces(given, slice));
  const meeting = meetingOf(list, slice);
  const passed = passedBy(list, slice, meeting);
  return passed && lay(list, slice, meeting, passed);
}

/** The same, but a slice that meets nothing becomes an island. */
export function land(given: ListContents, slice: Slice): ListContents {
  const joined = join(given, slice);
  if (joined || slice.entries.length === 0) return joined ?? given;
  const { list, index } = withRoomFor(given, slice);
  const passed = { start: index, end: slice.after.is === 'end' ? list.entries.length : index };
  return lay(list, slice, { places: placesOf(list, slice), anchors: [] }, passed);
}

/** The entries that the slice has passed over: from the first thing that it meets to the last. */
function passedBy(list: ListContents, slice: Slice, meeting: Meeting): Span | undefined {
  const { above, below, anchors } = meeting;
  const [first, last] = [anchors[0], anchors.at(-1)];
  const top = slice.before.is === 'end' ? 0 : undefined;
  const marks = [top, above?.end, first, last === undefined ? last : last + 1, below?.start];
  const met = marks.filter((mark) => mark !== undefined);
  if (met.length === 0) return undefined;
  const span = { start: Math.min(...met), end: Math.max(...met) };
  if (slice.after.is === 'end') span.end = list.entries.length;
  return first === undefined ? span : withIslandEnds(list, meeting, span);
}

/**
 * An island's outermost entries have no id beyond them to show that they are gone. So `[1 2] 3 4 5`
 * and the slice `2 3 8 9` would end in `4 5` for ever. A slice that has come as far as them, and
 * then has as many new ids, has passed them.
 */
function withIslandEnds(list: ListContents, { places, above, below }: Meeting, span: Span): Span {
  const { entries } = list;
  const added = newIdsOf(places);
  // What the slice has left of the run above is unchecked from now on.
  const runs = list.runs.map((run) => (run.start === above?.start ? above : run));
  const { start } = uncheckedAround({ entries, runs }, span.start);
  const { end } = uncheckedAround({ entries, runs }, span.end);
  // The top of the list is left alone: a first page shows what has gone from there.
  const isIslandStart = start > 0 && entries.at(start - 1) === undefined;
  const isIslandEnd = entries.at(end) === undefined;
  const hasComeUp = !above && !runHolding(list, span.start);
  const hasComeDown = !below && runHolding(list, span.end - 1)?.end !== span.end;
  return {
    start: hasComeUp && isIslandStart && span.start - start <= added.above ? start : span.start,
    end: hasComeDown && isIslandEnd && end - span.end <= added.below ? end : span.end,
  };
}

/**
 * With runs in brackets, the list `[1 2 3] 4 5 6 7 8 9 10 11 12` and the slice `2 3 4 6 12 7`:
 *
 * 1. The slice has passed over `2 3 4 5 6 7`. The checked `2 3` stay, and its other ids replace the rest.
 * 2. The 12 is pulled from its old place, so the entries become `1 2 3 4 6 12 7 8 9 10 11`.
 * 3. The run grows over the slice: `[1 2 3 4 6 12 7] 8 9 10 11`.
 */
function lay(list: ListContents, slice: Slice, meeting: Meeting, passed: Span): ListContents {
  const { places, above, below } = meeting;
  const replacement = replacementOf(list, slice, meeting, passed);
  const pulled = places
    .filter((place) => place >= 0 && !contains(passed, place) && !isKept(meeting, place))
    .sort((a, b) => a - b);
  const afterPull = (index: number) => index - countBelow(index, pulled);
  const start = afterPull(passed.start);
  const end = start + replacement.length;
  const entries = list.entries
    .updated(slice.entries.filter((_, i) => isKept(meeting, places[i])))
    .without(pulled)
    .splice(start, afterPull(passed.end), replacement);

  // How many checked entries of the two runs lie beyond the slice.
  const beyond = {
    above: above ? Math.max(0, passed.start - above.start) : 0,
    below: below ? Math.max(0, below.end - passed.end) : 0,
  };
  const run = {
    start: start - beyond.above,
    end: end + beyond.below,
    ...edgesOf(slice, meeting, beyond),
  };

  // Another run that the slice has passed over, or has pulled an id from, may now have a gap.
  const intact = list.runs.filter(
    (it) => it.end > it.start && !pulled.some((at) => contains(it, at)),
  );
  const moved = (by: number) => (it: Run) => ({
    ...it,
    start: afterPull(it.start) + by,
    end: afterPull(it.end) + by,
  });
  const runs = [
    ...intact.filter((it) => it.end <= passed.start - beyond.above).map(moved(0)),
    run,
    ...intact
      .filter((it) => it.start >= passed.end + beyond.below)
      .map(moved(end - afterPull(passed.end))),
  ];

  const next = { ...list, entries, runs, total: slice.total };
  return tidied(
    withHolesCorrected(list, next, run, newIdsOf(places, slice.precedes !== undefined)),
  );
}

/** What takes the place of the passed entries: those that stay, and the slice's others between them. */
function replacementOf(list: ListContents, slice: Slice, meeting: Meeting, passed: Span): Entry[] {
  const { places, above, below, anchors } = meeting;
  const sent = new Map(slice.entries.map((entry, i) => [places[i], entry]));
  const checked = [above, below].flatMap((run) =>
    run
      ? indicesOf({ start: Math.max(run.start, passed.start), end: Math.min(run.end, passed.end) })
      : [],
  );
  const loose = list.entries
    .placesOf(slice.loose ?? [])
    .filter((it) => contains(passed, it) && !sent.has(it));
  const staying = [...new Set([...checked, ...loose])]
    .map((place) => ({ entry: sent.get(place) ?? list.entries.at(place), rank: place }))
    .filter(({ entry }) => !isPlaced(entry));

  // Each of the others takes the rank of the furthest id before it that is in place, and the stable
  // sort puts it after that one. Those that end the slice go after all that stays. The run above was
  // read first, so its ids count as in place in whatever order they come.
  const trusted = new Set(anchors);
  const isInPlace = (place = -1) => trusted.has(place) || isKept({ above }, place);
  const lastInPlace = places.findLastIndex((place) => isInPlace(place) || isKept({ below }, place));
  let furthest = passed.start - 1;
  const incoming = slice.entries.flatMap((entry, i) => {
    if (isInPlace(places[i])) furthest = Math.max(furthest, places[i] ?? -1);
    const rank = lastInPlace >= 0 && i > lastInPlace ? passed.end : furthest;
    return isKept(meeting, places[i]) ? [] : { entry, rank };
  });
  return [...staying, ...incoming]
    .sort((a, b) => a.rank - b.rank)
    .flatMap(({ entry }) => entry ?? []);
}

/** The edges of the joined run. `beyond` is how many of its entries lie past each end of the slice. */
function edgesOf(slice: Slice, meeting: Meeting, beyond: Sides): Pick<Run, 'before' | 'after'> {
  const { places, above, below } = meeting;
  const reachesAbove = beyond.above === 0 && !isKept(meeting, places[0]) && !slice.follows;
  const reachesBelow = beyond.below === 0 && !isKept(meeting, places.at(-1)) && !slice.precedes;
  // The count of an uneven slice's ids is trusted only as far as the nearer edge.
  const isTooFar = (distance: number) =>
    slice.isUneven && distance > Math.min(beyond.above, beyond.below);
  return {
    before:
      reachesAbove || !above
        ? slice.before
        : isTooFar(beyond.above)
          ? above.before
          : keptEdge(above.before, slice.before, -beyond.above),
    after:
      reachesBelow || !below
        ? slice.after
        : isTooFar(beyond.below)
          ? below.after
          : keptEdge(below.after, slice.after, beyond.below),
  };
}

/** A run's `old` edge, which lies `distance` from the `fresh` one of a slice inside it. */
function keptEdge(old: Edge, fresh: Edge, distance: number): Edge {
  if (fresh.is === 'end') return fresh;
  if (old.is === 'end' || fresh.is === 'unknown') return old;
  // An offset can be worked out from another, but a cursor cannot.
  return fresh.is === 'offset' || distance === 0 ? shifted(fresh, distance) : old;
}

/** The ids that the list lacks, at each end of a slice. With no others, they go the way it was read. */
function newIdsOf(places: readonly number[], isUpwards = false): Sides {
  const [first, last] = [places.findIndex((it) => it >= 0), places.findLastIndex((it) => it >= 0)];
  if (first >= 0) return { above: first, below: places.length - 1 - last };
  return isUpwards ? { above: places.length, below: 0 } : { above: 0, below: places.length };
}
