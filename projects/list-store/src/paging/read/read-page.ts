import { isSameValue } from '../../model/plain-value';
import { indicesOf } from '../../model/span';
import { LostPlace, noProgress, unsteadyOrder } from '../paging-errors';
import { disorderOf, haveSameIds, type Oddity, oddityIn, placesIn, shareIds } from './evidence';
import type { Reading } from './reading';
import { isTop, type Reply, type Slot, topSlot } from './reply';

/**
 * Which of two pages is read again, turn by turn. The first is read twice in a row, which proves
 * nothing, but lets a deletion slide it into the second if changes keep step with plain alternation.
 */
const TURNS = [0, 0, 1, 0, 1, 0] as const;

/** Reads a page, and learns from it. Each habit that shows in it is one step here. */
export async function readPage(reading: Reading, slot: Slot): Promise<Reply> {
  const others = [firstPageOf(reading), ...reading.habits.recent.filter((it) => !isTop(it.slot))];
  let reply = await readForTies(reading, slot);
  for (const other of others) reply = await comparedWith(reading, other, reply);
  return withoutAdvertisements(reading, reply);
}

/**
 * Reads two pages again until one is the same before and after the other. The server's list was then
 * the same for both, unless two changes have cancelled out. It stops early if that no longer matters.
 */
export async function atOneMoment(
  reading: Reading,
  given: readonly [Reply, Reply],
  isSame: (before: Reply, again: Reply) => boolean,
  isNeedless: (a: Reply, b: Reply) => boolean,
): Promise<{ pair: [Reply, Reply]; isProven: boolean }> {
  const pair: [Reply, Reply] = [...given];
  for (const [turn, which] of TURNS.entries()) {
    const before = pair[which];
    pair[which] = await readForTies(reading, before.slot);
    const isProven = TURNS[turn - 1] !== which && isSame(before, pair[which]);
    if (isProven || isNeedless(...pair)) return { pair, isProven };
  }
  throw new LostPlace(noProgress(reading.source.subject));
}

/** PostgreSQL gives rows that tie in any order, if `ORDER BY` does not end in a unique column. */
async function readForTies(reading: Reading, slot: Slot): Promise<Reply> {
  const { habits, slots, source } = reading;
  const reply = await reading.ask(slot);
  const disorderIn = (a: Reply, b: Reply) => disorderOf(habits.own(a), habits.own(b));
  const other = habits.recent.find((it) => disorderIn(it, reply) > habits.disorder);
  if (other) {
    // An id may just have moved. A second reordering is no chance.
    const fuller = other.entries.length > reply.entries.length ? other : reply;
    const again = await reading.ask(fuller.slot);
    if (disorderIn(reply, again) > 0) habits.mixTies(disorderIn(fuller, again));
    if (habits.disorder > slots.size / 2) throw unsteadyOrder(source.subject);
  }
  habits.remember(reply);
  return reply;
}

/**
 * WordPress puts sticky posts before a page, json-server 1 answers a page past the end with its last
 * one, and GitLab leaves out of a page what the user may not see. Each shows beside another page.
 */
async function comparedWith(reading: Reading, other: Reply, given: Reply): Promise<Reply> {
  const { habits } = reading;
  const areFine = (a: Reply, b: Reply) => !oddityOf(reading, a, b);
  if (areFine(other, given)) return given;
  const isSame = (a: Reply, b: Reply) => haveSameIds(a.entries, b.entries);
  const { pair } = await atOneMoment(reading, [other, given], isSame, areFine);
  const [oddity, reply] = [oddityOf(reading, ...pair), pair[1]];
  if (oddity?.is === 'filtered') habits.assume('filters');
  if (oddity?.is === 'featured') habits.feature(oddity.ids.map(({ id }) => id));
  if (oddity?.is !== 'repeat') return reply;
  const [, repeat] = inOrder(reading, ...pair);
  habits.assume('repeats pages');
  habits.forget(repeat);
  if (repeat !== reply) return reply;
  const { slot, startedAt, total } = reply;
  return { slot, startedAt, total, entries: [], isRepeat: true };
}

/** A feed may add a new advertisement to every page, also to one past the end. */
async function withoutAdvertisements(reading: Reading, reply: Reply): Promise<Reply> {
  const { slot, entries, total = Infinity } = reply;
  const isSuspect =
    entries.length <= reading.habits.extras && reading.slots.spanOf(reply).start >= total;
  if (!isSuspect || entries.length === 0) return reply;
  const again = await reading.ask(slot);
  return shareIds(entries, again.entries) ? reply : { ...reply, entries: [] };
}

function oddityOf(reading: Reading, a: Reply, b: Reply): Oddity | undefined {
  const { habits, slots } = reading;
  // Ids that tie slip from one page to the next by themselves.
  if (isSameValue(a.slot, b.slot) || habits.has('mixes ties')) return undefined;
  const [earlier, later] = inOrder(reading, a, b);
  const [ids, laterIds] = [habits.own(earlier), habits.own(later)];
  const isLaterShort = laterIds.length < later.slot.limit;
  if (habits.paging === 'cursor') {
    // All that is known is that a cursor leads away from the first page.
    const isOnwards = later.slot.cursor !== undefined && !later.slot.isBackwards;
    const areApart = isOnwards && isTop(earlier.slot) && placesIn(ids, laterIds)[0] === 0;
    const at = { areApart, isEarlierShort: false, isLaterShort: isLaterShort && areApart };
    return oddityIn(ids, laterIds, { ...at, distance: undefined });
  }
  const pushed = habits.pushes.get(earlier) ?? 0;
  const distance = slots.spanOf(later).start - slots.spanOf(earlier).start - pushed;
  const areApart = distance >= Math.max(slots.widthOf(earlier.slot), ids.length);
  const mayFilter = habits.paging === 'offset' && !habits.has('filters');
  const isEarlierShort = mayFilter && earlier.entries.length < earlier.slot.limit;
  return oddityIn(ids, laterIds, { distance, areApart, isEarlierShort, isLaterShort });
}

function inOrder({ slots }: Reading, a: Reply, b: Reply): [Reply, Reply] {
  return slots.spanOf(a).start <= slots.spanOf(b).start ? [a, b] : [b, a];
}

/** After a reload, the list's own first ids stand for it. They are only a reason to look. */
function firstPageOf({ habits, list }: Reading): Reply {
  if (habits.first) return habits.first;
  const indices = indicesOf({ start: 0, end: Math.ceil(1.25 * list.pageSize) });
  const entries = indices.flatMap((index) => list.entries.at(index) ?? []);
  return { slot: topSlot(habits.config.networkPageSize), startedAt: 0, entries };
}
