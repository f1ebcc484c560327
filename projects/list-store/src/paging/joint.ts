import type { ListContents, Run } from '../model/list-contents';
import { idKey } from '../model/remote-id';
import { contains } from '../model/span';
import { isFeaturedAt, type Page } from './page';
import { offsetBy, runHolding } from './runs';

// Where a page meets a run. A page is a slice of the server's list, but may have strays in it:
// featured ids, advertisements, ids that have moved. docs/paging.md gives the reasons.

/** Two known ids of a page this close in the list confirm each other's place: neither has moved. */
export const NEAR = 5;
/** A page that goes back in the list this often is in another order altogether. */
const LEAPS_OF_ANOTHER_ORDER = 4;

export interface Joint {
  /** The page continues the run after the entries up to here. */
  readonly end: number;
  /** The page has the run's last id, so all that is new in it follows the run. */
  readonly isAtEnd: boolean;
  /** How many checked ids the page has that are not part of its slice. */
  readonly strays: number;
  /** How many other ids come before those that it shares with the run. */
  readonly newBefore: number;
}

interface Meeting {
  readonly list: ListContents;
  readonly page: Page;
  readonly run: Run;
  readonly places: readonly number[];
}

/** The ids that a page shares with a run and that lie near each other, in the page's order. */
interface Overlap {
  readonly places: readonly number[];
  /** The furthest that the page goes back among them. */
  readonly jumble: number;
}

/** Undefined if nothing proves that the page begins inside the run. */
export function findJoint(list: ListContents, page: Page, run: Run): Joint | undefined {
  const places = placesOf(list, page);
  const pair = provenPairIn({ list, page, run, places });
  for (const place of [run.end - 1, pair]) {
    const joint =
      place === undefined ? undefined : jointAt(place, { list, page, run, places }, place === pair);
    if (joint) return joint;
  }
  return undefined;
}

/** By how many places the page and the run disagree on the order of the run's last ids. */
export function jumbleOf(list: ListContents, page: Page, run: Run): number {
  const places = placesOf(list, page);
  const highest = places.reduce((a, b) => (contains(run, b) ? Math.max(a, b) : a), -1);
  const { places: shared, jumble } = overlapAround(highest, places, run);
  if (isJumbled(shared)) return jumble;
  // A last page may be too short to share ids that lie near each other.
  return page.hasMore === false && isJumbled(places.filter((at) => contains(run, at))) ? 1 : 0;
}

/** One step back is an id that has moved, or a block of featured ones. */
function isJumbled(places: readonly number[]): boolean {
  return places.filter((at, i) => at < (places[i - 1] ?? 0)).length > 1;
}

/** Whether the page has the ids that `isKnown` picks in an order that has nothing of the list's. */
export function isScrambled(
  list: ListContents,
  page: Page,
  isKnown: (at: number) => boolean,
): boolean {
  const places = placesOf(list, page);
  const known = places.filter(isKnown);
  const leaps = known.filter((place, i) => place < (known[i - 1] ?? 0) - NEAR).length;
  // Featured ids that change with each request come in a block.
  const isSpread = places.findLastIndex(isKnown) - places.findIndex(isKnown) >= places.length / 2;
  return leaps >= LEAPS_OF_ANOTHER_ORDER && isSpread;
}

/**
 * Where the list has the page's ids, or -1. An edit can move an id, so one with a new version and
 * new neighbours counts as new: its old place proves nothing.
 */
export function placesOf({ entries, pageSize }: ListContents, page: Page): number[] {
  const hasNoNeighbours = Math.max(pageSize, page.count) === 1;
  return page.entries
    .map(({ id }) => entries.indexOf(id))
    .map((place, i, places) => {
      const hasOldNeighbour =
        (place > 0 && places[i - 1] === place - 1) || places[i + 1] === place + 1;
      const isInPlace = place < 0 || hasOldNeighbour || hasNoNeighbours;
      return isInPlace || entries.at(place)?.version === page.entries[i]?.version ? place : -1;
    });
}

/** The joint, if the ids around `place` are in their places. */
function jointAt(
  place: number,
  { list, page, run, places }: Meeting,
  isProven: boolean,
): Joint | undefined {
  const { places: shared, jumble } = overlapAround(place, places, run);
  if (shared.length === 0) return undefined;
  const isShared = new Set(shared);
  const first = places.findIndex((at) => isShared.has(at));
  const last = places.findLastIndex((at) => isShared.has(at));
  const isNew = (at: number) => at >= run.end || !runHolding(list, at);
  const newBefore = places.slice(0, first).filter(isNew).length;
  const highest = shared.reduce((a, b) => Math.max(a, b));
  const isAtEnd = highest === run.end - 1;
  // Ids that tie may also have changed places with one that the page has skipped.
  const top = places.indexOf(highest);
  if (shared.length <= 2 * jumble && !endsInOrder(places, highest) && places.some(isNew))
    return undefined;
  // Some servers answer a position past the end with their first page.
  const isFirstPage = shared[0] === 0 && page.offset >= run.offset + page.limit;
  const isWrapped = isFirstPage || liesPastTheEnd(page, list);
  if (isWrapped && !places.some(isNew) && !page.isNumbered) return undefined;
  // The list's first ids could be featured ones, and the new ids after them lie past a gap.
  if (page.offset > 0 && shared[0] === 0 && places.slice(first, last).some(isNew)) return undefined;
  const isVouchedFor = isProven || places[first - 1] === (shared[0] ?? 0) - 1;
  // The run's last ids could be featured ones, and the new ids before them lie past a gap.
  const isFollowed = last < places.length - 1 && shared.length > 1;
  if (newBefore > 0 && !isFollowed && !isVouchedFor) return undefined;
  // One id could have moved. Where pages can overlap by more, another is asked for.
  const isAllThereIs = page.isNumbered === true || page.span > page.count || !places.some(isNew);
  const isUnmoved = offsetBy(run, highest) === page.offset + top;
  if (shared.length === 1 && !isAllThereIs && !isUnmoved && !isVouchedFor) return undefined;

  // Ids before the shared ones are part of the slice too if the server has deleted those between.
  const strays = page.entries.filter(({ id }, i) => {
    const at = places[i] ?? -1;
    const hasShifted = i < first && at >= list.pageSize && page.elsewhere?.get(idKey(id)) !== i;
    return !isNew(at) && !isShared.has(at) && !hasShifted;
  }).length;
  const joint = { isAtEnd, newBefore, strays };
  const beginsAbove = run !== list.runs[0] && shared[0] === run.start;
  const isMostlyShared = newBefore > 0 && shared.length > page.limit / 2;
  const endsInFeatured =
    !beginsAbove &&
    !isMostlyShared &&
    (page.count > page.limit || page.total === list.total) &&
    isAtEnd &&
    last === places.length - 1 &&
    page.hasMore !== false;
  // The first page was over its limit, so the ids that it ended with may have been added to it.
  if (run.offset < 0 && run.end <= list.pageSize) {
    if (places.some(isNew)) return { ...joint, end: run.end };
    if (page.offset > 0 && shared.every((at) => at >= run.end + run.offset)) return undefined;
  }
  if (jumble > 0 || page.isUnsteady || endsInFeatured) return { ...joint, end: highest + 1 };
  if (newBefore > 0) return { ...joint, end: shared[0] ?? highest };
  const firstNew = places.findIndex(isNew);
  const leading =
    firstNew < 0 ? shared : places.slice(0, firstNew).filter((at) => isShared.has(at));
  return { ...joint, end: (leading.at(-1) ?? highest) + 1 };
}

/** A total may be capped, or be the page's own length. One that has shrunk is a true count. */
export function liesPastTheEnd(
  { statedTotal, offset, count }: Page,
  { total = 0 }: ListContents,
): boolean {
  return (
    statedTotal !== undefined &&
    statedTotal !== count &&
    statedTotal <= offset &&
    statedTotal < total
  );
}

/** Some servers answer a position past the end with their first page. */
export function isFirstPageAgain({ entries }: ListContents, page: Page): boolean {
  const first = page.entries.findIndex((_, index) => !isFeaturedAt(page, index));
  const id = page.entries[first]?.id;
  return page.offset > 0 && id !== undefined && entries.at(first)?.id === id;
}

/** Three ids in order are no chance, so a jumble before or after them comes from featured ids. */
function endsInOrder(places: readonly number[], highest: number): boolean {
  const top = places.indexOf(highest);
  return places[top - 1] === highest - 1 && places[top - 2] === highest - 2;
}

function overlapAround(place: number, places: readonly number[], run: Run): Overlap {
  const sorted = places.filter((at) => contains(run, at)).sort((a, b) => a - b);
  const isBreak = (at: number, i: number) => at - (sorted[i - 1] ?? -Infinity) > NEAR;
  const start = sorted.findLast((at, i) => at <= place && isBreak(at, i)) ?? 0;
  const end = sorted.find((at, i) => at > place && isBreak(at, i)) ?? run.end;
  const shared = sorted.includes(place) ? places.filter((at) => contains({ start, end }, at)) : [];
  const jumble = shared.reduce((most, at, i) => Math.max(most, (shared[i - 1] ?? at) - at), 0);
  return { places: shared, jumble };
}

/**
 * The place of two ids that are neighbours in both the run and the page, and cannot be featured
 * ones: they are at the very offset where they were, or neither the first page nor the page before
 * had them, or they lead up to where the page before began.
 */
function provenPairIn({ list, page, run, places }: Meeting): number | undefined {
  const before = page.entries.map(
    ({ id }) => page.elsewhere && (page.elsewhere.get(idKey(id)) ?? -1),
  );
  const isUnmoved = (at: number, i: number) =>
    page.offset > 0 && before[i] !== i && [at, offsetBy(run, at)].includes(page.offset + i);
  // A page of one id has no pairs. It can correct the run's offset, but must not cut the list.
  const isAlone = page.count === 1 && page.hasMore !== false;
  return places.findLast((at, i) => {
    const hasNeighbour = places[i + 1] === at + 1 && contains(run, at + 1);
    const isFresh = before[i] === -1 && (at >= list.pageSize || before[i + 1] === 0);
    const isInPlace = (isFresh || isUnmoved(at, i)) && !isFeaturedAt(page, i);
    return isInPlace && contains(run, at) && (hasNeighbour || isAlone);
  });
}
