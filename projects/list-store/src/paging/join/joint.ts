import type { Edge, ListContents, Run } from '../../model/list-contents';
import { isPlaced } from '../../model/placing';
import { isSameValue } from '../../model/plain-value';
import { contains, type Span } from '../../model/span';
import type { Slice } from '../slice';
import { runHolding } from './runs';

// Where a slice meets the list. One id that both have would prove a joint, if ids never moved. As
// they do, each rule here asks for something more: a second id, or the expected place.

/** Two known ids this close in the list confirm each other's place. */
const NEAR = 5;
/** The share of a slice by which a joint may be off its offset, and still be where it was expected. */
const LEEWAY = 1 / 4;

/** How a slice lies in a list. */
export interface Meeting {
  /** The list's index of each of the slice's ids, or -1. */
  readonly places: readonly number[];
  /** The run that it goes on from, cut off after the last id that they share. Its `after` is void. */
  readonly above?: Run | undefined;
  /** The run that it leads into, cut off before the first such id. Inside a run, it has both. */
  readonly below?: Run | undefined;
  /** The ascending places of the ids that are trusted not to have moved. */
  readonly anchors: readonly number[];
}

export function placesOf({ entries }: ListContents, slice: Slice): number[] {
  return slice.entries.map(({ id }) => entries.indexOf(id));
}

/**
 * The places of the slice's ids that prove nothing: those in a run that the client has placed, and
 * those with a new version and new neighbours, which an edit has moved.
 */
export function movedPlaces(list: ListContents, slice: Slice): number[] {
  const hasMoved = (place: number, i: number, places: number[]) =>
    place >= 0 &&
    list.entries.at(place)?.version !== slice.entries[i]?.version &&
    !(place > 0 && places[i - 1] === place - 1) &&
    places[i + 1] !== place + 1;
  const isGuessed = (place: number) => isPlaced(list.entries.at(place)) && runHolding(list, place);
  return placesOf(list, slice)
    .filter((place, i, places) => isGuessed(place) || hasMoved(place, i, places))
    .sort((a, b) => a - b);
}

export function meetingOf(list: ListContents, slice: Slice): Meeting {
  const places = placesOf(list, slice);
  const { above, below } = runsMet(list, slice, places);
  const between = {
    start: (slice.follows ? above?.end : above?.start) ?? 0,
    end: (slice.precedes ? below?.start : below?.end) ?? list.entries.length,
  };
  // Ids from a part of a run with which there is no joint may have moved, and are no anchors.
  const partlyCovered = list.runs.filter(
    (run) => !(places.includes(run.start) && places.includes(run.end - 1)),
  );
  const mayAnchor = (place: number) =>
    contains(between, place) &&
    (isKept({ above, below }, place) || !partlyCovered.some((run) => contains(run, place)));
  const isAtTop = slice.before.is === 'end';
  const previous = isAtTop || (slice.follows && above) ? between.start - 1 : -Infinity;
  return { places, above, below, anchors: anchorsAmong(places.filter(mayAnchor), previous) };
}

/** A checked id of a run that the slice meets stays where it is, until the next refresh. */
export function isKept({ above, below }: Pick<Meeting, 'above' | 'below'>, place = -1): boolean {
  return [above, below].some((run) => run && contains(run, place));
}

function runsMet(
  list: ListContents,
  slice: Slice,
  places: number[],
): Pick<Meeting, 'above' | 'below'> {
  const { runs, entries } = list;
  const loose = entries.placesOf(slice.loose ?? []);
  const followed = runs.find((run) => isSameValue(run.after, slice.follows));
  const preceded = runs.find((run) => isSameValue(run.before, slice.precedes));
  // A slice from the top needs no proof.
  const upper =
    followed ??
    runs
      .slice(0, preceded ? runs.indexOf(preceded) : Infinity)
      .find(
        (run) =>
          slice.before.is !== 'end' &&
          goesOn(run, places, loose, distance(slice.before, run.after)),
      );
  // Islands are laid by a guess, so a run that it leads into may stand above. That one does not count.
  // Nor does a run whose edge it follows, as it lies outside that.
  const from = followed ? runs.indexOf(followed) + 1 : upper ? runs.indexOf(upper) : 0;
  const lower =
    preceded ??
    runs
      .slice(from)
      .findLast((run) =>
        goesOn(
          mirrored(run),
          places.map(mirror).reverse(),
          loose.map(mirror),
          distance(run.before, slice.after),
        ),
      );

  const sharedWith = (run: Run): Span => {
    const shared = places.filter((place) => contains(run, place)).sort((a, b) => a - b);
    return { start: shared[0] ?? run.start, end: (shared.at(-1) ?? run.start) + 1 };
  };
  // Past the end of the list, not even checked ids stay.
  const endOf = (run: Run) => (slice.after.is === 'end' ? sharedWith(run) : run).end;
  return {
    above: followed ?? (upper && { ...upper, end: sharedWith(upper).end }),
    below: preceded ?? (lower && { ...lower, start: sharedWith(lower).start, end: endOf(lower) }),
  };
}

/**
 * The rule of the joint: whether a slice begins inside a run, so that the two have no gap between
 * them. `expected` is by how many ids their offsets say that they overlap, or NaN with cursors.
 */
function goesOn(run: Span, places: number[], loose: number[], expected: number): boolean {
  const shared = places.filter((place) => contains(run, place));
  const [joint] = shared;
  const beginsAbove = places.indexOf(run.start) > 0;
  if (joint === undefined || beginsAbove) return false;
  const newBefore = places.indexOf(joint);
  let last = run.end - 1;
  while (loose.includes(last) && !shared.includes(last)) last--;

  // 1. One id is enough if the slice begins with it, and the run ends with it.
  if (shared.length === 1) return newBefore === 0 && joint === last;
  // 2. Two are enough where the offsets expect them.
  if (Math.abs(newBefore + last + 1 - joint - expected) <= LEEWAY * places.length) return true;
  // 3. Elsewhere they must lead the slice, and go on to the end of the run or of the slice.
  return newBefore < shared.length && (shared.includes(last) || shared.at(-1) === places.at(-1));
}

/** The places that go up, each near the one before or after it. They follow `previous`. */
function anchorsAmong(places: readonly number[], previous: number): number[] {
  const isNear = (a = Infinity, b = -Infinity) => b > a && b - a <= NEAR;
  const anchors: number[] = [];
  places.forEach((place, i) => {
    const last = anchors.at(-1) ?? previous;
    const isConfirmed =
      isNear(last, place) || isNear(places[i - 1], place) || isNear(place, places[i + 1]);
    if (place > last && isConfirmed) anchors.push(place);
  });
  return anchors;
}

function distance(from: Edge, to: Edge): number {
  return from.is === 'offset' && to.is === 'offset' ? to.at - from.at : NaN;
}

// To lead into a run is to go on from it in a list that is upside down.

/** An unknown id gives NaN, as -1 would be a place there. */
function mirror(place: number): number {
  return place < 0 ? NaN : -place;
}

function mirrored({ start, end }: Span): Span {
  return { start: 1 - end, end: 1 - start };
}
