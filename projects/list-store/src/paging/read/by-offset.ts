import type { Entry } from '../../model/entry-chunk';
import type { ListError } from '../../model/list-error';
import { idKey, isSameId, type RemoteId } from '../../model/remote-id';
import { isChecked, runWith } from '../join/runs';
import { refusedPage } from '../paging-errors';
import type { Slice } from '../slice';
import { bridgeFrom, trustedFrom } from './bridge';
import { readCovering } from './limits';
import { MAX_EMPTY_PAGES } from './look-ahead';
import { readPage } from './read-page';
import type { Reading } from './reading';
import { isTop, type Reply } from './reply';
import { toSlice } from './to-slice';

// Slices from an offset or page-number API. One past the end of the list is empty.

/** A slice that has the offset `at`, and begins as near to `from` as it can. */
export async function sliceAt(reading: Reading, at: number, from: number): Promise<Slice> {
  const reply = await readCovering(reading, { start: at, end: at + 1 }, from);
  return toSlice(reading, reply ?? (await readPage(reading, reading.slots.holding(at))));
}

/** A slice with ids on both sides of the offset `at`, where a run ends with `lastId`. */
export async function sliceAfter(
  reading: Reading,
  at: number,
  lastId: RemoteId | undefined,
): Promise<Slice> {
  const { habits, slots } = reading;
  if (habits.config.overlap === 0) return trustedFrom(reading, at);
  const endsRun = (reply: Reply) => isLastOf(reading, habits.own(reply).at(-1)?.id, lastId);
  const isAllChecked = (reply: Reply) =>
    habits.own(reply).every(({ id }) => isChecked(reading.list, id));
  // The page that the run ends with, if it is still remembered.
  const latest = habits.recent.find(
    (it) => !it.refusal && endsRun(it) && slots.spanOf(it).end === at,
  );
  const mayOverlap = lastId !== undefined && !isDeadEnd(reading, latest, at);
  const across = mayOverlap ? await readAcross(reading, at, 'down') : undefined;
  if (across?.refusal && !isTop(across.slot))
    return afterRefusal(reading, at, across.refusal, endsRun);
  if (latest && (!across || hasOvershot(reading, latest, across, endsRun(across)))) {
    return bridgeFrom(reading, latest, true);
  }

  // A page that stops with the run, or short of it, has yet to show what follows.
  const reply = across ?? (await readPage(reading, slots.before(lastId === undefined ? 0 : at)));
  const stopsShort =
    reply === across && habits.own(reply).length > 0 && slots.isShort(reply) && isAllChecked(reply);
  return endsRun(reply) || stopsShort ? bridgeFrom(reading, reply) : toSlice(reading, reply);
}

/** The same for where a run begins with `firstId`. */
export async function sliceBefore(
  reading: Reading,
  at: number,
  firstId: RemoteId | undefined,
): Promise<Slice> {
  const { habits, slots } = reading;
  const indexIn = (reply: Reply) =>
    habits.own(reply).findIndex(({ id }) => firstId !== undefined && isSameId(id, firstId));
  const across = await readAcross(reading, at, 'up');
  let reply = across ?? (await readPage(reading, slots.before(at)));
  // A server that filters may have left nothing of the pages above.
  const addsNothing = () => {
    const { slot, refusal, total = 0 } = reply;
    if (habits.own(reply).length > 0) return indexIn(reply) === 0 && habits.has('filters');
    return !refusal && (habits.has('filters') || total > slot.offset);
  };
  for (let pages = 0; pages < MAX_EMPTY_PAGES && !isTop(reply.slot) && addsNothing(); pages++) {
    reply = await readPage(reading, slots.beside(reply.slot, -1));
  }
  // A page that lacks the run's first id has missed it, unless it could not reach that far.
  const mayEndAbove =
    reply !== across || slots.areFixed || slots.isShort(reply) || habits.has('filters');
  const isBase =
    mayEndAbove && indexIn(reply) < 0 && (reply.entries.length > 0 || isTop(reply.slot));
  return isBase ? bridgeFrom(reading, reply) : toSlice(reading, reply);
}

/** Undefined if the API has no page with ids on both sides of `at`. */
async function readAcross(
  reading: Reading,
  at: number,
  way: 'down' | 'up',
): Promise<Reply | undefined> {
  const { slots } = reading;
  const { size, overlap } = slots;
  const from = way === 'down' ? at - overlap : at + overlap - size;
  const needed = [overlap, 2, 1]
    .map((by) =>
      way === 'down' ? { start: at - by, end: at + 1 } : { start: at - 1, end: at + by },
    )
    .find((span) => overlap > 0 && slots.covering(span, from));
  return needed && readCovering(reading, needed, from);
}

/** Whether a page across the run's end would be a waste, after the page that it ends with. */
function isDeadEnd({ habits, slots }: Reading, last: Reply | undefined, at: number): boolean {
  // After a short first page, only the next number is sure to follow it.
  if (habits.paging === 'page' && at === slots.size && at < habits.config.networkPageSize)
    return true;
  return last !== undefined && slots.isShort(last) && !habits.has('filters');
}

/** Ids that were filtered from the `latest` page, or added to a first one, put its last ids further up. */
function hasOvershot(
  { habits, slots, list }: Reading,
  latest: Reply,
  across: Reply,
  hasLastId: boolean,
): boolean {
  const ids = habits.own(across);
  const checked = ids.filter(({ id }) => isChecked(list, id)).length;
  if (habits.has('filters')) return checked === 0;
  // The last id of a page that is over its limit may have been added, and come with any other.
  if (hasLastId && latest.entries.length <= latest.slot.limit) return false;
  return isTop(latest.slot) && checked === ids.length && checked <= slots.overlap;
}

/** A page that begins among the run's ids was refused. Either they have left, or it ends too deep. */
async function afterRefusal(
  reading: Reading,
  at: number,
  refusal: ListError,
  endsRun: (reply: Reply) => boolean,
): Promise<Slice> {
  const { slots } = reading;
  const slot = slots.covering({ start: at - 1, end: at }, at - slots.size, at);
  const reply = await readPage(reading, slot ?? slots.before(at));
  if (!endsRun(reply) || slots.isShort(reply) || slots.isLast(reply))
    return toSlice(reading, reply);
  if (reply.total === at) return toSlice(reading, reply, reply, true);
  throw refusedPage(refusal, at);
}

/** Whether `id` is `lastId`, or has only featured ids between it and that one. */
function isLastOf(
  { list, habits }: Reading,
  id: RemoteId | undefined,
  lastId: RemoteId | undefined,
): boolean {
  const run = runWith(list, lastId);
  if (!run || lastId === undefined) return id === undefined;
  const isFeatured = (entry: Entry | undefined) => entry && habits.featured.has(idKey(entry.id));
  let index = list.entries.indexOf(lastId);
  while (index >= run.start && isFeatured(list.entries.at(index))) index--;
  return id === undefined ? index < run.start : list.entries.indexOf(id) === index && index >= 0;
}
