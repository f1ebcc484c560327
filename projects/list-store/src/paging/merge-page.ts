import { justAfter } from '../model/clock';
import type { Entry } from '../model/entry-chunk';
import { EMPTY_HEAD, type ListContents, type Run } from '../model/list-contents';
import { idKey } from '../model/remote-id';
import { countBelow } from '../model/sorted';
import { contains, overlaps, type Span } from '../model/span';
import { holeAt, islandAt, withHolesAdjusted } from './holes';
import { findJoint, isScrambled, type Joint, NEAR, placesOf } from './joint';
import { isFeaturedAt, keysOf, type Page } from './page';
import { endsInRun, offsetBy, runHolding, withoutLastHole, withoutRun } from './runs';

// The rules by which a page enters a list. docs/paging.md says why they leave no gap.

/** The first page of a refresh: nothing is checked any more, but nothing is thrown away. */
export function refreshWith(list: ListContents, page: Page, time: number): ListContents {
  const next = startWith({ ...list, runs: [EMPTY_HEAD], pageSize: 0 }, page);
  return {
    ...next,
    pinned: page.pinned?.filter(({ id }) => !next.entries.find(id)) ?? [],
    isComplete: next.isComplete && (endsInRun(next) || (page.total ?? 0) <= next.entries.length),
    total: page.total,
    refreshedAt: Math.max(page.startedAt, justAfter(list.refreshedAt)),
    refreshTime: time,
    isStale: page.isStale ?? false,
    denial: undefined,
  };
}

/** A page from offset 0 needs no proof. */
export function startWith(list: ListContents, page: Page): ListContents {
  return lay(list, page, { start: 0, end: 0 }, list.runs[0]);
}

/** Continues a run with a page that begins inside it. */
export function joinPage(list: ListContents, page: Page, run: Run, joint: Joint): ListContents {
  // A run below the head may be shorter than the overlap, so that pages begin above it.
  const beginsAbove = run !== list.runs[0] && joint.end === run.start;
  const first = beginsAbove ? placesOf(list, page).indexOf(run.start) : 0;
  const isSpanCounted = page.span === Math.min(page.count, page.limit) && !page.isNumbered;
  const counted = page.count - joint.strays - (beginsAbove ? 0 : joint.newBefore);
  const part = {
    ...page,
    entries: page.entries.slice(first),
    span: isSpanCounted ? counted : page.span,
  };
  return appendPage(list, part, run, joint.end);
}

/** Continues a run at `end` with a page that is known to follow there. */
export function appendPage(list: ListContents, page: Page, run: Run, end: number): ListContents {
  return lay(list, page, { start: run.start, end }, run);
}

/** Takes a page that was not aimed at a run's end by the ids that it shares with the list, if any. */
export function matchPage(list: ListContents, page: Page): ListContents | undefined {
  for (const run of list.runs) {
    const joint = findJoint(list, page, run);
    if (joint?.newBefore === 0) return joinPage(list, page, run, joint);
  }
  return placePage(list, page);
}

/** A page becomes a run at `index`, which is in a hole and not its first. */
export function dropPage(list: ListContents, page: Page, index: number): ListContents {
  return lay(list, page, { start: index, end: index }, undefined);
}

/** A page that matches unchecked entries becomes a run in their place. Undefined if it does not. */
function placePage(list: ListContents, page: Page): ListContents | undefined {
  const isBelowHead = (place: number) => place >= list.runs[0].end;
  const places = placesOf(list, page);
  const known = places.filter(isBelowHead);
  const start = page.count === 1 ? known[0] : known.find((at, i) => agree(at, known[i + 1]));
  if (start === undefined || isScrambled(list, page, isBelowHead)) return undefined;
  if ((runHolding(list, start)?.start ?? start) < start) return undefined;
  // A checked id stays in its run, so the ids on both sides of it would have a gap between them.
  const first =
    places
      .slice(0, places.indexOf(start))
      .findLastIndex((at) => at < start && runHolding(list, at)) + 1;
  return lay(
    list,
    { ...page, entries: page.entries.slice(first) },
    { start, end: start },
    undefined,
  );
}

/** What a page does to the entries that follow the kept ones. */
interface Replacement {
  /** The entries that the page has passed. */
  readonly replaced: Span;
  /** The page's entries that take their place. */
  readonly incoming: readonly Entry[];
  /** The places from which some of those are taken, ascending. */
  readonly pulled: readonly number[];
  /** The checked entries that go on from the page. */
  readonly sequel: Sequel | undefined;
}

/** `shared` is 1 if it begins with the page's last id. */
type Sequel = Span & { readonly shared: number };

/**
 * Lays the page down after `kept`, the part of the run `origin` that precedes it. With runs in
 * brackets, the list `[1 2 3] 4 5 6 7 8 9` and the page `2 3 4 6 9 7`:
 *
 * 1. The page has passed `4 5 6 7`. Its `4 6 9 7` replace them, so 5 leaves and 9 is pulled up.
 * 2. The entries become `1 2 3 4 6 9 7 8`.
 * 3. The run grows over the page: `[1 2 3 4 6 9 7] 8`.
 */
function lay(list: ListContents, page: Page, kept: Span, origin: Run | undefined): ListContents {
  const replacement = findReplacement(list, page, kept, origin);
  const entries = replaceEntries(list, page, replacement);
  const { runs, pageEnd, isHeadIntact } = moveRuns(list, page, kept, origin, replacement);
  const listed = keysOf(page);
  const next = withoutLastHole({
    ...list,
    entries,
    runs,
    pinned: list.pinned.filter(({ id }) => !listed.has(idKey(id))),
    isComplete: page.hasMore === false || (list.isComplete && pageEnd < entries.length),
    total: page.total ?? list.total,
    cursor: page.nextCursor,
    pageSize: Math.max(list.pageSize, page.count),
    ignoresLimit: list.ignoresLimit || page.ignoredLimit === true,
  });
  const laid = isHeadIntact ? next : withoutRun(next, runs[0]);
  if (laid.entries.holes.length === 0) return laid;
  const isNewRun = origin === undefined;
  return withHolesAdjusted(list, laid, {
    end: pageEnd,
    newAtEnd: countNewAtEnd(placesOf(list, page)),
    isAboveRun: isNewRun && replacement.sequel !== undefined,
    isFoundAnew: isNewRun && !holeAt(list, kept.start) && !runHolding(list, kept.start),
  });
}

/** Checked ids above the page stay where they are. Other known ids come to the page's place. */
function findReplacement(
  list: ListContents,
  page: Page,
  kept: Span,
  origin: Run | undefined,
): Replacement {
  const places = placesOf(list, page);
  const below = idsBelow(list, page, kept);
  const stays = (place = -1) =>
    place < kept.end && runHolding(list, place) !== undefined && !below.has(place);
  const moving = places.filter((place) => !stays(place));
  const sequel = findSequel(list, page, moving, kept, origin);
  const laid = moving.slice(0, moving.length - (sequel?.shared ?? 0));
  const incoming = page.entries.filter((_, i) => !stays(places[i])).slice(0, laid.length);
  const replaced = {
    start: kept.end,
    end: sequel?.start ?? findCut(list, page, laid, kept, origin),
  };
  const pulled = list.entries
    .placesOf(incoming.map(({ id }) => id))
    .filter((place) => !contains(replaced, place));
  return { replaced, incoming, pulled, sequel };
}

/**
 * The places of the page's ids that another island has above it, though they may belong below: only
 * offsets have put the islands in their order. Featured ids, and ids of the first island that lead
 * the page, do lie above.
 */
function idsBelow(list: ListContents, page: Page, kept: Span): Set<number> {
  const { start } = holeAt(list, kept.end - 1) ? kept : islandAt(list, kept.end);
  if (start === 0) return new Set();
  const places = placesOf(list, page);
  const leading = places.findIndex((place) => place < 0 || place >= list.entries.top.length);
  return new Set(
    places.filter(
      (place, i) => place < start && leading >= 0 && i >= leading && !isFeaturedAt(page, i),
    ),
  );
}

function replaceEntries(
  { entries }: ListContents,
  page: Page,
  { replaced, incoming, pulled }: Replacement,
) {
  const afterPull = (index: number) => index - countBelow(index, pulled);
  const isIncoming = new Set(incoming);
  return entries
    .updated(page.entries.filter((entry) => !isIncoming.has(entry)))
    .without(pulled)
    .splice(afterPull(replaced.start), afterPull(replaced.end), incoming);
}

/** A run that the page has passed, or has pulled an id out of, becomes unchecked. */
function moveRuns(
  { runs: [head, ...others] }: ListContents,
  page: Page,
  kept: Span,
  origin: Run | undefined,
  { replaced, incoming, pulled, sequel }: Replacement,
) {
  const afterPull = (index: number) => index - countBelow(index, pulled);
  const growth = incoming.length - (replaced.end - replaced.start);
  const taken = { start: kept.start, end: sequel?.end ?? replaced.end };
  const start = afterPull(kept.start);
  const pageEnd = afterPull(replaced.end) + growth + (sequel?.shared ?? 0);
  const run: Run = {
    start,
    end: afterPull(taken.end) + growth,
    offset: page.offset + page.span - (pageEnd - start),
  };

  // What moved this run's offsets on the server has most likely moved those below it too.
  const drift = origin ? run.offset - offsetBy(origin, kept.start) : 0;
  const isIntact = (other: Run) =>
    other !== origin && !overlaps(other, taken) && !pulled.some((at) => contains(other, at));
  const moved = (other: Run, by: number, offset: number): Run => {
    const start = afterPull(other.start) + by;
    return { start, end: start + other.end - other.start, offset };
  };
  const intact = others.filter(isIntact);
  const above = intact.filter((it) => it.start < replaced.end).map((it) => moved(it, 0, it.offset));
  const below = intact
    .filter((it) => it.start >= replaced.end)
    .map((it) => moved(it, growth, it.offset + drift));
  const runs: ListContents['runs'] =
    origin === head ? [run, ...below] : [head, ...above, run, ...below];
  return { runs, pageEnd, isHeadIntact: origin === head || isIntact(head) };
}

/** The checked entries that go on from the page's last one. */
function findSequel(
  list: ListContents,
  page: Page,
  moving: readonly number[],
  kept: Span,
  origin: Run | undefined,
): Sequel | undefined {
  if (page.hasMore === false) return undefined;
  const last = moving.at(-1);
  const isInside = last === undefined && origin && kept.end > kept.start;
  if (isInside) return { start: kept.end, end: origin.end, shared: 0 };
  if (last === undefined || isFeaturedAt(page, placesOf(list, page).lastIndexOf(last)))
    return undefined;
  const run = last >= kept.end ? runHolding(list, last) : undefined;
  // Featured ids can end a page too. Only a page that has come through the run's start is in it.
  const way = [
    Math.max(run?.start ?? 0, kept.end) - 1,
    ...moving.filter((at) => run && contains(run, at)),
  ];
  const mayBeAdded = extrasOf(list, page);
  const follows = (earlier: number, place: number) =>
    mayBeAdded.includes(place) ? place === earlier + 1 : agree(earlier, place);
  if (!way.slice(1).every((place, i) => follows(way[i] ?? place, place))) return undefined;
  return run && { start: last, end: run.end, shared: 1 };
}

/** How far the page has passed the entries after `kept`. Those that it lacks have left the list. */
function findCut(
  list: ListContents,
  page: Page,
  laid: readonly number[],
  kept: Span,
  origin: Run | undefined,
): number {
  if (page.hasMore === false) return list.entries.length;
  const mayBeAdded = extrasOf(list, page);
  let cut = kept.end;
  let previous = kept.end - 1;
  for (const place of laid.filter((at) => at >= kept.end)) {
    if (mayBeAdded.includes(place) ? place === cut : agree(previous, place)) cut = place + 1;
    previous = place;
  }
  // An island's last ids have no later neighbour to prove them gone. The page has passed them if it
  // has come as far as them and then gone on with as many new ids.
  const hasReachedThem = cut > kept.end || (kept.end > kept.start && kept.end < (origin?.end ?? 0));
  const { end } = islandAt(list, cut);
  return hasReachedThem && end - cut <= countNewAtEnd(laid) ? end : cut;
}

/** A page that is a little over its limit may end in featured ids, which prove nothing gone. */
function extrasOf(list: ListContents, page: Page): number[] {
  return page.count - page.limit <= page.limit / 4 ? placesOf(list, page).slice(page.limit) : [];
}

function countNewAtEnd(places: readonly number[]): number {
  return places.length - 1 - places.findLastIndex((place) => place >= 0);
}

function agree(earlier: number, later: number | undefined): boolean {
  return later !== undefined && later > earlier && later - earlier <= NEAR;
}
