import { idKey } from '../../model/remote-id';
import type { Reply } from './reply';

// What two pages show that no two slices of one list could. It is evidence of a habit only if the
// server's list was the same for both, since changes in between can cause anything.

type Entries = Reply['entries'];

export type Oddity =
  /** The later one is a page from elsewhere. */
  | { readonly is: 'repeat' }
  /** The earlier one covers more offsets than it has ids. */
  | { readonly is: 'filtered' }
  /** Both have had these ids added. */
  | { readonly is: 'featured'; readonly ids: Entries };

/** What the requests say of two pages. */
export interface Positions {
  /** How many offsets after the earlier one the later begins, if that is known. */
  readonly distance: number | undefined;
  /** They have no offset in common. */
  readonly areApart: boolean;
  readonly isEarlierShort: boolean;
  readonly isLaterShort: boolean;
}

export function oddityIn(earlier: Entries, later: Entries, at: Positions): Oddity | undefined {
  const places = placesIn(earlier, later);
  const first = places.findIndex((place) => place >= 0);
  if (first < 0) return undefined;
  const shift = (places[first] ?? 0) - first;
  const isInLine = places.every((place, i) => place === (earlier[i + shift] ? i + shift : -1));
  if (!isInLine) return featuredIn(earlier, later, at);

  // A page that begins later cannot end sooner.
  const isBeginning = shift === 0 && later.length < earlier.length;
  if (isBeginning && at.isLaterShort && at.distance !== 0) return { is: 'featured', ids: later };
  if (at.areApart) return { is: 'repeat' };
  const goesOn = places.at(-1) === -1;
  return at.isEarlierShort && goesOn && shift < (at.distance ?? 0) ? { is: 'filtered' } : undefined;
}

/** Where positions overlap, the added ids are those at the same end of both, or the same index. */
function featuredIn(earlier: Entries, later: Entries, at: Positions): Oddity | undefined {
  const places = placesIn(earlier, later);
  const growth = earlier.length - later.length;
  const leading = later.slice(
    0,
    places.findIndex((place, i) => place !== i),
  );
  const trailing = later.slice(places.findLastIndex((it, i) => it < 0 || it !== i + growth) + 1);
  const atIndex = later.filter((_, i) => places[i] === i);
  // Cursors do not say whether two pages begin with the same id by right, or end so.
  if (at.distance === undefined && leading.length > 0 && trailing.length > 0) return undefined;
  const ids = [
    at.areApart && at.distance ? later.filter((_, i) => places[i] !== -1) : [],
    leading,
    trailing,
    atIndex.length < later.length / 2 ? atIndex : [],
  ].find(({ length }) => length > 0);
  return ids && { is: 'featured', ids };
}

/** By how many places two pages disagree on the order of the ids that have not been edited. */
export function disorderOf(a: Entries, b: Entries): number {
  let [furthest, most] = [-1, 0];
  placesIn(a, b).forEach((place, i) => {
    if (place < 0 || a[place]?.version !== b[i]?.version) return;
    most = Math.max(most, furthest - place);
    furthest = Math.max(furthest, place);
  });
  return most;
}

export function haveSameIds(a: Entries, b: Entries): boolean {
  return a.length === b.length && placesIn(a, b).every((place, i) => place === i);
}

export function shareIds(a: Entries, b: Entries): boolean {
  return placesIn(a, b).some((place) => place >= 0);
}

/** Where `a` has each id of `b`, or -1. */
export function placesIn(a: Entries, b: Entries): number[] {
  const indices = new Map(a.map(({ id }, index) => [idKey(id), index]));
  return b.map(({ id }) => indices.get(idKey(id)) ?? -1);
}
