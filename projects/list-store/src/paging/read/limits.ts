import { ListError } from '../../model/list-error';
import type { Span } from '../../model/span';
import { haveSameIds } from './evidence';
import { readPage } from './read-page';
import type { Reading } from './reading';
import { type Reply, type Slot, topSlot } from './reply';

// The habits that are about a request's limit.

/** Elasticsearch and its like limit how deep a list can be read, at a round number. */
const ROUND_DEPTH = 1000;

/** Reads the page that `Slots.covering` chooses. Undefined if the API has none. */
export async function readCovering(
  reading: Reading,
  needed: Span,
  from: number,
): Promise<Reply | undefined> {
  const { habits, slots } = reading;
  const slot = slots.covering(needed, from);
  if (!slot) return undefined;
  const read = () => readWithinDepth(reading, slot, (depth) => slots.covering(needed, from, depth));
  const { limit } = slot;
  const { networkPageSize } = habits.config;
  if (habits.paging !== 'page' || limit === networkPageSize) return read();

  // A first page that was short of its limit may have been capped, or be of a fixed size.
  const isUntried = slots.size < networkPageSize && habits.keptLimits.size === 0;
  if (!isUntried || (await keepsToLimit(reading, slots.size - 1))) {
    const reply = await read();
    const count = reply.entries.length;
    if (count === limit) habits.keptLimits.add(limit);
    const isBelieved =
      habits.keptLimits.has(limit) || habits.keptLimits.size > 1 || slots.isLast(reply);
    if (count <= limit && (isBelieved || (await keepsToLimit(reading, limit)))) return reply;
    habits.forget(reply);
  }
  habits.assume('ignores limits');
  return readCovering(reading, needed, from);
}

/**
 * Django REST framework numbers its pages by its own size, and other servers have a menu of sizes.
 * The top has no end to be past, so a short page or a refusal there is about the limit.
 */
async function keepsToLimit(reading: Reading, limit: number): Promise<boolean> {
  const { habits } = reading;
  const { refusal, entries } = await reading.ask(topSlot(limit));
  if (entries.length === limit) habits.keptLimits.add(limit);
  if (refusal || entries.length >= limit) return entries.length === limit;
  // Or else the list has shrunk.
  const { first } = habits;
  const again = await readPage(reading, topSlot(habits.config.networkPageSize));
  const isSteady = first !== undefined && haveSameIds(first.entries, again.entries);
  return !isSteady || again.entries.length <= entries.length;
}

/** Shortens a request that is refused, so that it ends at the total or at a round depth. */
async function readWithinDepth(
  reading: Reading,
  slot: Slot,
  endingBy: (depth: number) => Slot | undefined,
): Promise<Reply> {
  const end = slot.offset + slot.limit;
  const depth = Math.floor((end - 1) / ROUND_DEPTH) * ROUND_DEPTH;
  const reply = await readPage(reading, slot).catch((thrown: unknown): Reply => {
    // A server in front of a search engine may pass its refusal on as a fault of its own.
    const mayBeRefusal =
      thrown instanceof ListError && thrown.status === 500 && depth > slot.offset;
    if (!mayBeRefusal) throw thrown;
    return { slot, startedAt: 0, entries: [], refusal: thrown };
  });
  if (!reply.refusal) return reply;
  const depths = [reading.list.total ?? end, depth].filter((it) => it < end);
  const shorter = depths.map(endingBy).find(Boolean);
  return shorter ? readPage(reading, shorter) : reply;
}
