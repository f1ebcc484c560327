import { isSameValue } from '../../model/plain-value';
import { isChecked } from '../join/runs';
import type { Slice } from '../slice';
import { haveSameIds, placesIn, shareIds } from './evidence';
import { type Ahead, checkEnd, lookAhead } from './look-ahead';
import { atOneMoment, readPage } from './read-page';
import type { Reading } from './reading';
import type { Reply } from './reply';
import { toSlice } from './to-slice';

// Where no one page has ids on both sides of a border, a slice is made of two: the base, which is the
// page before the border, and the next that has ids. They are neighbours if the base, read again, still ends as it did.

/**
 * The base with what follows it, or by itself if the list has shifted. One that `isRemembered` is from an
 * earlier step, so only a new reading of it may enter the list.
 */
export async function bridgeFrom(
  reading: Reading,
  base: Reply,
  isRemembered = false,
): Promise<Slice> {
  const { habits, slots } = reading;
  if (slots.isLast(base) && !isRemembered) return toSlice(reading, base);
  const earlier = habits.recent.filter(({ startedAt }) => startedAt < base.startedAt);
  const ahead = await lookAhead(reading, base);
  if (ahead.isEnd || ahead.skipped > 0) return acrossEmptyPages(reading, base, ahead, isRemembered);

  const next = ahead.reply;
  const overlap = (a: Reply, b: Reply) => shareIds(habits.own(a), habits.own(b));
  if (overlap(base, next)) return toSlice(reading, isRemembered ? next : base, next);
  const isSame = (before: Reply, again: Reply) =>
    before.slot === base.slot
      ? endAlike(before, again)
      : haveSameIds(before.entries, again.entries);
  // A reader who scrolls up has had the next page before the base, and now after it.
  const isEnclosed = earlier.some((it) => isSameValue(it.slot, next.slot) && isSame(it, next));
  const isNeedless = (a: Reply, b: Reply) => overlap(a, b) || habits.own(b).length === 0;
  const { pair, isProven } =
    isEnclosed && !isRemembered
      ? { pair: [base, next] as const, isProven: true }
      : await atOneMoment(reading, [base, next], isSame, isNeedless);
  const [upper, lower] = pair;
  if (!isProven && !overlap(upper, lower)) return toSlice(reading, upper);
  if (isProven && habits.paging === 'page' && slots.isShort(upper)) habits.assume('filters');
  return toSlice(reading, upper, lower);
}

/** With `overlap: 0`, the page at a run's end is taken to follow it. */
export async function trustedFrom(reading: Reading, at: number): Promise<Slice> {
  const { habits, slots } = reading;
  const follows = { is: 'offset', at } as const;
  const next = await readPage(reading, slots.holding(at));
  const hasNews = habits.own(next).some(({ id }) => !isChecked(reading.list, id));
  if (hasNews || slots.isLast(next)) return { ...toSlice(reading, next), follows };
  const { startedAt, entries } = next;
  const base = {
    slot: slots.beside(next.slot, -1),
    startedAt,
    entries,
    total: reading.list.total,
  };
  const { reply, isEnd } = await lookAhead(reading, base, next);
  if (isEnd) await checkEnd(reading, base, reply);
  return { ...toSlice(reading, reply, reply, isEnd), follows };
}

async function acrossEmptyPages(
  reading: Reading,
  base: Reply,
  ahead: Ahead,
  isRemembered: boolean,
): Promise<Slice> {
  const { isEnd, skipped } = ahead;
  const next = isEnd ? ahead.reply : await earliest(reading, base, ahead.reply, skipped);
  // Of an honest server, a short page has shown the end by itself.
  const isPlain =
    skipped === 0 && !isRemembered && reading.slots.isShort(base) && !reading.habits.has('filters');
  const again = isPlain ? base : await readPage(reading, base.slot);
  // Ids that were filtered away may have left too, and let others slide into the pages between.
  const mayHaveSlid = skipped > 0 && again.total !== base.total;
  if (!endAlike(base, again) || mayHaveSlid || again.refusal) return toSlice(reading, again);
  if (isEnd) await checkEnd(reading, again, next);
  else reading.habits.assume('filters');
  return toSlice(reading, again, isEnd ? again : next, isEnd);
}

/** Ids may have slid into the `skipped` pages before `reply` since those were read. */
async function earliest(
  reading: Reading,
  base: Reply,
  reply: Reply,
  skipped: number,
): Promise<Reply> {
  if (skipped === 0) return reply;
  const before = await readPage(reading, reading.slots.beside(reply.slot, -1));
  const hasNews = placesIn(
    [...base.entries, ...reply.entries],
    reading.habits.own(before),
  ).includes(-1);
  return hasNews ? earliest(reading, base, before, skipped - 1) : reply;
}

/** The last quarter is compared, as the very last ids may be featured, and the first an advertisement. */
function endAlike(a: Reply, b: Reply): boolean {
  const count = Math.max(1, Math.min(1 + (a.slot.limit >> 2), a.entries.length - 1));
  return haveSameIds(a.entries.slice(-count), b.entries.slice(-count));
}
