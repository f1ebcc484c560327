import { warnOnce } from '../../model/development';
import { isSameValue } from '../../model/plain-value';
import { LostPlace, noProgress, refusedPage, tooManyEmptyPages } from '../paging-errors';
import { placesIn, shareIds } from './evidence';
import { readPage } from './read-page';
import type { Reading } from './reading';
import { type Reply, saysMore, type Slot, topSlot } from './reply';

// What follows a page, which is called the base. A server that filters may send empty pages first.

/** Pages in a row with nothing new, after which the walk gives up until a retry. */
export const MAX_EMPTY_PAGES = 40;
/** How many such pages are read when nothing says where the list ends, but it may well go on. */
const PAGES_IN_DOUBT = 8;
/** The same, past the `total` of a server that filters. */
const PAGES_PAST_TOTAL = 3;

/** The next page that has ids, or the one that shows the end. */
export interface Ahead {
  readonly reply: Reply;
  readonly isEnd: boolean;
  /** How many pages with nothing new lie between it and the base. */
  readonly skipped: number;
}

/** `next` is the page after the base, if that has been read already. */
export async function lookAhead(reading: Reading, base: Reply, next?: Reply): Promise<Ahead> {
  const { habits, slots, source } = reading;
  const { emptyUpTo } = habits;
  const resumed = isSameValue(emptyUpTo?.base, base.slot) ? emptyUpTo?.slot : undefined;
  habits.emptyUpTo = undefined;
  let slot = resumed ?? slotAfter(reading, base);
  let isMoreAhead = false;
  const stride = slots.size;
  for (let pages = 1; pages <= MAX_EMPTY_PAGES; pages++, slot = slots.beside(slot, 1)) {
    const reply =
      (pages === 1 ? next : undefined) ?? (await readUnlessFirstPage(reading, base, slot));
    const found = { reply, skipped: pages - (resumed ? 0 : 1) };
    if (goesBeyond(reading, base, reply)) {
      const isTooFar = await hasOverstepped(reading, slot, slot.offset - base.slot.offset, stride);
      return isTooFar ? lookAhead(reading, base) : { ...found, isEnd: false };
    }
    const said = saysMore(reply);
    if (reply.refusal || reply.isRepeat || said === false) return { ...found, isEnd: true };
    if (said || isMoreAhead) continue;
    const left = pagesLeftAfter(reading, reply);
    // A total that lies far beyond the last id is more likely an estimate than a filter's work.
    if (pages === PAGES_IN_DOUBT && left > MAX_EMPTY_PAGES - pages) {
      isMoreAhead = await hasIdsWithin(reading, base, slot, left);
      if (!isMoreAhead) return { ...found, isEnd: true };
    }
    if (left <= 0 && pages >= leastPages(reading, base, reply)) return { ...found, isEnd: true };
  }
  habits.emptyUpTo = { base: base.slot, slot };
  throw tooManyEmptyPages(source.subject);
}

/** Throws if the reply that seems to end the list may have stopped it short. */
export async function checkEnd(reading: Reading, base: Reply, reply: Reply): Promise<void> {
  const { habits, slots, source } = reading;
  const { refusal } = reply;
  const offset = slots.spanOf(reply).start;
  const isMorePromised = saysMore(base) ?? (base.total ?? 0) > offset;
  if (refusal) {
    // WordPress answers a page number past the end with 400. For an offset, that is about depth.
    const isAboutEnd = habits.paging === 'page' || [404, 416].includes(refusal.status ?? 0);
    const mayBeEnd =
      isAboutEnd || base.total !== undefined || base.entries.length < base.slot.limit;
    if (isMorePromised || !mayBeEnd) throw refusedPage(refusal, offset);
  } else if (reply.isRepeat) {
    if (isMorePromised) throw new LostPlace(noProgress(source.subject));
    await checkReadsPosition(reading, base);
  }
}

/** A `fetchList` that forgets to send the position gets the same page every time. */
async function checkReadsPosition(reading: Reading, { entries, total }: Reply): Promise<void> {
  const { habits, source } = reading;
  const count = entries.length;
  const half = count >> 1;
  if (!habits.readsPosition && half > 0)
    await readPage(reading, { offset: half, limit: half, page: 2 });
  if (habits.readsPosition || half === 0) return;
  // A server may answer any page number with its only page, or feature ids in an empty list.
  const hasReason = habits.paging === 'page' || (total ?? Infinity) < count;
  const mayBeAll = total === count || (hasReason && count < habits.config.networkPageSize);
  if (!mayBeAll) throw noProgress(source.subject);
  if (ngDevMode) {
    const problem = 'every page gave the same ids, which are taken for the whole list.';
    const advice =
      'Check that fetchList sends the page or offset, and return total or canLoadMore.';
    warnOnce(source, `${source.subject}: ${problem} ${advice}`);
  }
}

/** Until a page has ids, the `stride` is a guess. If pages are capped below it, the walk has passed over offsets. */
async function hasOverstepped(
  reading: Reading,
  slot: Slot,
  walked: number,
  stride: number,
): Promise<boolean> {
  const { habits, slots } = reading;
  if (habits.paging !== 'offset' || slots.size >= stride) return false;
  // The first page with ids may have only a few.
  await readPage(reading, slots.holding(slot.offset + stride));
  return slots.size < stride && walked < MAX_EMPTY_PAGES * slots.size;
}

/** Never further on than the server is known to have answered for. */
function slotAfter({ habits, slots }: Reading, base: Reply): Slot {
  const isCounted = habits.paging === 'offset' && base.entries.length > 0 && !habits.has('filters');
  return isCounted ? slots.holding(slots.spanOf(base).end) : slots.beside(base.slot, 1);
}

/** A server may answer past the end with its first page, which may have changed since it was read. */
async function readUnlessFirstPage(reading: Reading, base: Reply, slot: Slot): Promise<Reply> {
  const { habits, slots, list } = reading;
  const reply = await readPage(reading, slot);
  const ids = habits.own(reply);
  const isNearTop = (index: number) =>
    index >= 0 && index < Math.min(2 * slots.size, base.slot.offset);
  const isUnlikely =
    (slots.isShort(base) && !habits.has('filters')) ||
    slots.spanOf(reply).start >= (reply.total ?? Infinity) ||
    ids.some(({ id }) => isNearTop(list.entries.indexOf(id)));
  if (ids.length === 0 || !isUnlikely || shareIds(base.entries, ids)) return reply;
  const first = await readPage(reading, topSlot(habits.config.networkPageSize));
  return shareIds(first.entries, ids) ? readPage(reading, slot) : reply;
}

function goesBeyond({ habits }: Reading, base: Reply, reply: Reply): boolean {
  return placesIn(habits.own(base), habits.own(reply)).at(-1) === -1;
}

function pagesLeftAfter({ habits, slots }: Reading, { slot, total = 0 }: Reply): number {
  if (habits.paging === 'page') return Math.ceil(total / slots.widthOf(slot)) - slot.page;
  return Math.ceil((total - slot.offset) / slots.size) - 1;
}

/** How many pages with nothing new it takes to believe that the list has ended. */
function leastPages({ habits }: Reading, base: Reply, reply: Reply): number {
  // With the base's last ids again, that may cover more offsets than it has ids.
  const isInsideBase = shareIds(habits.own(base), habits.own(reply).slice(0, 1));
  if (!habits.has('filters') && !isInsideBase) return 1;
  return reply.total ? PAGES_PAST_TOTAL : PAGES_IN_DOUBT;
}

/** Reads the pages at doubling distances, and the last. */
async function hasIdsWithin(
  reading: Reading,
  base: Reply,
  from: Slot,
  pages: number,
): Promise<boolean> {
  for (let ahead = 1; ahead < 2 * pages; ahead *= 2) {
    const reply = await readPage(reading, reading.slots.beside(from, Math.min(ahead, pages)));
    if (goesBeyond(reading, base, reply)) return true;
  }
  return false;
}
