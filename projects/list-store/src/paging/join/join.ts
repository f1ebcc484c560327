import type { Entry } from '../../model/entry-chunk';
import type { Edge, ListContents, Run } from '../../model/list-contents';
import { countBelow } from '../../model/sorted';
import { contains, indicesOf, type Span } from '../../model/span';
import type { Slice } from '../slice';
import { type NewIds, withHolesFilled, withRoomAt, withTotalKept } from './holes';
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
  const { list, index } = withRoomAt(given, slice.before);
  const passed = { start: index, end: slice.after.is === 'end' ? list.entries.length : index };
  return lay(list, slice, { places: placesOf(list, slice), anchors: [] }, passed);
}

/** The entries that the slice has passed over: from the first thing that it meets to the last. */
function passedBy(list: ListContents, slice: Slice, meeting: Meeting): Span | undefined {
  const { places, above, below, anchors } = meeting;
  const [first, last] = [anchors[0], anchors.at(-1)];
  const top = slice.before.is === 'end' ? 0 : undefined;
  const marks = [top, above?.end, first, last === undefined ? last : last + 1, below?.start];
  const met = marks.filter((mark) => mark !== undefined);
  if (met.length === 0) return undefined;
  const span = { start: Math.min(...met), end: Math.max(...met) };
  if (slice.after.is === 'end') span.end = list.entries.length;
  if (first === undefined) return span;

  // The outermost entries of an island have no id beyond them to show that they are gone. A slice
  // that has come as far as them, and then has as many new ids, has passed them.
  const added = newIdsOf(places);
  const rest = {
    ...list,
    runs: list.runs.flatMap((run) => (run.start === above?.start ? above : run)),
  };
  const { start } = uncheckedAround(rest, span.start);
  const { end } = uncheckedAround(rest, span.end);
  const hasComeDown = !below && runHolding(list, span.end - 1)?.end !== span.end;
  const hasComeUp = !above && !runHolding(list, span.start) && start > 0;
  if (hasComeDown && !list.entries.at(end) && end - span.end <= added.below) span.end = end;
  if (hasComeUp && !list.entries.at(start - 1) && span.start - start <= added.above)
    span.start = start;
  return span;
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

  const pinned = list.pinned.filter(({ id }) => !entries.find(id));
  const next = withHolesFilled(
    { ...list, entries, runs, pinned, total: slice.total },
    run,
    newIdsOf(places),
  );
  const isAboveHole = entries.holes.some((hole) => hole.start >= end);
  return tidied(isAboveHole ? withTotalKept(list, next) : next);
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
  const staying = [...new Set([...checked, ...loose])].map((place) => ({
    entry: sent.get(place) ?? list.entries.at(place),
    rank: place,
  }));

  // Each of the others goes after the furthest id before it that is in place, and the last after all.
  const trusted = new Set(anchors);
  const isInPlace = (place = -1) => trusted.has(place) || isKept({ above }, place);
  const lastInPlace = places.findLastIndex((place) => isInPlace(place));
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

/** The edges of the joined run: the slice's, unless the old run reaches as far or further. */
function edgesOf(slice: Slice, meeting: Meeting, beyond: NewIds): Pick<Run, 'before' | 'after'> {
  const { places, above, below } = meeting;
  const edgeOf = (
    own: Edge,
    old: Edge | undefined,
    reachesAsFar: boolean,
    distance: number,
    isNearer: boolean,
  ) => {
    if (!old || !reachesAsFar || own.is === 'end') return own;
    if (old.is === 'end' || own.is === 'unknown') return old;
    if (old.is !== 'offset' || own.is !== 'offset') return distance === 0 ? own : old;
    return isNearer || !slice.isUneven ? shifted(own, distance) : old;
  };
  const reachesUp = beyond.above > 0 || isKept(meeting, places[0]) || slice.follows !== undefined;
  const reachesDown =
    beyond.below > 0 || isKept(meeting, places.at(-1)) || slice.precedes !== undefined;
  return {
    before: edgeOf(
      slice.before,
      above?.before,
      reachesUp,
      -beyond.above,
      beyond.above <= beyond.below,
    ),
    after: edgeOf(
      slice.after,
      below?.after,
      reachesDown,
      beyond.below,
      beyond.below <= beyond.above,
    ),
  };
}

function newIdsOf(places: readonly number[]): NewIds {
  const isKnown = (place: number) => place >= 0;
  return {
    above: Math.max(0, places.findIndex(isKnown)),
    below: places.length - 1 - places.findLastIndex(isKnown),
  };
}
