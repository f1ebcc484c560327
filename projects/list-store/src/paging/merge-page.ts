import { EMPTY_HEAD, type ListContents, type Run } from '../model/list-contents';
import { idKey } from '../model/remote-id';
import { countBelow } from '../model/sorted';
import { contains, overlaps, type Span } from '../model/span';
import type { Page } from './page';
import { endsInRun, offsetBy, runHolding, withoutRun } from './runs';

// The rules by which a page enters a list. docs/paging.md says why they leave no gap.

/** Two known ids of a page this close in the list confirm each other's place: neither has moved. */
const NEAR = 5;

/** The first page of a refresh: nothing is checked any more, but nothing is thrown away. */
export function refreshWith(list: ListContents, page: Page): ListContents {
  const next = startWith({ ...list, runs: [EMPTY_HEAD], pageSize: 0 }, page);
  return {
    ...next,
    pinned: next.pinned.filter((entry) => entry.seenAt > page.startedAt),
    isComplete: next.isComplete && (endsInRun(next) || (page.total ?? 0) <= next.entries.length),
    total: page.total,
    refreshedAt: page.startedAt,
    generation: list.generation + 1,
  };
}

/** A page from offset 0 needs no proof. */
export function startWith(list: ListContents, page: Page): ListContents {
  return lay(list, page, { start: 0, end: 0 }, list.runs[0]);
}

/** A page that begins inside a run continues it. Undefined for any other page. */
export function joinPage(list: ListContents, page: Page): ListContents | undefined {
  const places = placesOf(list, page);
  const run = runHolding(list, places[0] ?? -1);
  if (!run) return undefined;
  const joint = leading(places, run).reduce((a, b) => Math.max(a, b));
  return appendPage(list, page, run, joint + 1);
}

/** Continues a run at `end` with a page that is known to follow there. */
export function appendPage(list: ListContents, page: Page, run: Run, end: number): ListContents {
  return lay(list, page, { start: run.start, end }, run);
}

/** A page that matches unchecked entries becomes a run in their place. Undefined if it does not. */
export function placePage(list: ListContents, page: Page): ListContents | undefined {
  const known = placesOf(list, page).filter((place) => place >= 0);
  const start = page.count === 1 ? known[0] : known.find((at, i) => agree(at, known[i + 1]));
  if (start === undefined || start < list.runs[0].end) return undefined;
  if ((runHolding(list, start)?.start ?? start) < start) return undefined;
  return lay(list, page, { start, end: start }, undefined);
}

/**
 * Lays the page down after `kept`, the part of the run `origin` that precedes it. Ids in `kept`
 * stay where they are. Other known ids come to the page's place, unless the page ends in a later
 * run, which then becomes its continuation.
 */
function lay(list: ListContents, page: Page, kept: Span, origin: Run | undefined): ListContents {
  const places = placesOf(list, page);
  const incoming = places.filter((place) => !contains(kept, place));
  const sequel = findSequel(list, page, incoming, kept, origin);
  const laid = incoming.slice(0, incoming.length - (sequel?.shared ?? 0));
  const fresh = page.entries
    .filter((_, i) => !contains(kept, places[i] ?? -1))
    .slice(0, laid.length);

  const cut = sequel?.start ?? findCut(list, page, laid, kept, origin);
  const replaced = { start: kept.end, end: cut };
  const pulled = list.entries
    .placesOf(fresh.map(({ id }) => id))
    .filter((at) => !contains(replaced, at));
  const afterPull = (index: number) => index - countBelow(index, pulled);
  const growth = fresh.length - (cut - kept.end);
  const isFresh = new Set(fresh);
  const entries = list.entries
    .updated(page.entries.filter((entry) => !isFresh.has(entry)))
    .without(pulled)
    .splice(afterPull(kept.end), afterPull(cut), fresh);

  const start = afterPull(kept.start);
  const pageEnd = afterPull(cut) + growth + (sequel?.shared ?? 0);
  const run: Run = {
    start,
    end: afterPull(sequel?.end ?? cut) + growth,
    offset: page.offset + page.count - (pageEnd - start),
  };

  // What moved this run's offsets on the server has most likely moved those below it too.
  const drift = origin ? run.offset - offsetBy(origin, kept.start) : 0;
  const taken = { start: kept.start, end: sequel?.end ?? cut };
  const isIntact = (other: Run) =>
    other !== origin && !overlaps(other, taken) && !pulled.some((at) => contains(other, at));
  const moved = (other: Run, by: number, offset: number): Run => {
    const start = afterPull(other.start) + by;
    return { start, end: start + other.end - other.start, offset };
  };
  const [head, ...others] = list.runs;
  const intact = others.filter(isIntact);
  const above = intact.filter((it) => it.start < cut).map((it) => moved(it, 0, it.offset));
  const below = intact
    .filter((it) => it.start >= cut)
    .map((it) => moved(it, growth, it.offset + drift));

  const listed = new Set(page.entries.map(({ id }) => idKey(id)));
  const next: ListContents = {
    ...list,
    entries,
    runs: origin === head ? [run, ...below] : [head, ...above, run, ...below],
    pinned: list.pinned.filter(({ id }) => !listed.has(idKey(id))),
    isComplete: page.hasMore === false || (list.isComplete && pageEnd < entries.length),
    total: page.total ?? list.total,
    cursor: page.nextCursor,
    pageSize: Math.max(list.pageSize, page.count),
    ignoresLimit: list.ignoresLimit || page.ignoredLimit,
  };
  return origin === head || isIntact(head) ? next : withoutRun(next, head);
}

/** The checked entries that go on from the page's last one. `shared` is 1 if they begin with it. */
function findSequel(
  list: ListContents,
  page: Page,
  incoming: readonly number[],
  kept: Span,
  origin: Run | undefined,
): (Span & { shared: number }) | undefined {
  if (page.hasMore === false) return undefined;
  const last = incoming.at(-1);
  if (last === undefined) return origin && { start: kept.end, end: origin.end, shared: 0 };
  const run = last >= kept.end ? runHolding(list, last) : undefined;
  return run && { start: last, end: run.end, shared: 1 };
}

/** How far the page has passed the entries after `kept`. Those that it lacks have left the list. */
function findCut(
  { entries }: ListContents,
  page: Page,
  laid: readonly number[],
  kept: Span,
  origin: Run | undefined,
): number {
  if (page.hasMore === false) return entries.length;
  let cut = kept.end;
  let previous = kept.end - 1;
  for (const place of laid.filter((at) => at >= kept.end)) {
    if (agree(previous, place)) cut = place + 1;
    previous = place;
  }
  // The list's last ids have no later neighbour to prove them gone. The page has passed them if it
  // has come as far as them and then gone on with as many new ids.
  const hasReachedThem = cut > kept.end || (kept.end > kept.start && kept.end < (origin?.end ?? 0));
  const beyond = laid.length - 1 - laid.findLastIndex((place) => place >= 0);
  return hasReachedThem && entries.length - cut <= beyond ? entries.length : cut;
}

/**
 * Where the list has the page's ids, or -1. An edit can move an id, so one with a new version and
 * new neighbours counts as new: its old place proves nothing.
 */
function placesOf({ entries, pageSize }: ListContents, page: Page): number[] {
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

function leading(places: readonly number[], span: Span): readonly number[] {
  const count = places.findIndex((place) => !contains(span, place));
  return count < 0 ? places : places.slice(0, count);
}

function agree(earlier: number, later: number | undefined): boolean {
  return later !== undefined && later > earlier && later - earlier <= NEAR;
}
