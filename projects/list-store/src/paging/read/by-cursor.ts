import { isOutage } from '../../model/failure';
import { END, UNKNOWN } from '../../model/list-contents';
import { ListError } from '../../model/list-error';
import type { RemoteId } from '../../model/remote-id';
import { checkedCount, isChecked, runHolding, runWith } from '../join/runs';
import { LostPlace, noProgress } from '../paging-errors';
import type { Slice } from '../slice';
import { readPage } from './read-page';
import type { Reading } from './reading';
import { type Reply, saysMore } from './reply';
import { toSlice } from './to-slice';

// Cursors need no proof, as the server vouches for them. But it may forget one.

export interface CursorRead {
  readonly token: string;
  readonly isBackwards: boolean;
  /** How many rows lie above the edge, as far as is known. */
  readonly offset: number;
  readonly limit: number;
  /** The cursor comes from an earlier spell of work. */
  readonly isOld: boolean;
  /** The last attempt at it has failed. */
  readonly isRetry: boolean;
}

export async function sliceAtCursor(reading: Reading, read: CursorRead): Promise<Slice> {
  const { token, isBackwards, offset, limit } = read;
  const edge = { is: 'cursor', token } as const;
  const position = { offset, limit, page: Math.floor(offset / limit) + 1, cursor: token };
  const slot = isBackwards ? { ...position, isBackwards } : position;
  // The ids before an unchecked entry may all have gone, so the first page may rightly follow it.
  const isUnchecked = !reading.list.runs.some((run) => run.start <= offset && offset <= run.end);
  const reply = await (isUnchecked ? reading.ask(slot) : readPage(reading, slot)).catch(
    (thrown: unknown) => {
      throw thrown instanceof ListError && blamesCursor(thrown, read)
        ? new LostPlace(thrown)
        : thrown;
    },
  );
  if (reply.refusal) throw new LostPlace(reply.refusal);
  const { list, source } = reading;
  const isStuck = (isBackwards ? reply.previousCursor : reply.nextCursor) === token;
  const hasNews = reply.entries.some(({ id }) => !isChecked(list, id));
  const slice = toSlice(reading, reply);
  if (isBackwards) {
    if (await isStrayFirstPage(reading, reply)) throw new LostPlace(noProgress(source.subject));
    // What a page says of the side that it was reached from need not be true, as Relay allows.
    const before = isStuck && !hasNews ? END : slice.before;
    return { ...slice, precedes: edge, before, after: UNKNOWN };
  }

  // Some servers answer a cursor that they have forgotten with an empty last page, or the first.
  const rest = (slice.total ?? NaN) - checkedCount(list);
  const endsEarly = reply.entries.length === 0 && rest > 0 && (isStuck || !saysMore(reply));
  if (reply.isRepeat || (endsEarly && read.isOld) || (isStuck && !hasNews && reply.canLoadMore)) {
    throw new LostPlace(noProgress(source.subject));
  }
  // Others give a cursor even at the end: the same one again, or a new one with no ids.
  const isSpent = !hasNews && (isStuck || (reply.entries.length === 0 && rest <= 0));
  const after = isSpent && !reply.canLoadMore ? END : slice.after;
  return { ...slice, follows: edge, before: UNKNOWN, after };
}

/** Undefined if the list lacks the id. */
export async function sliceAround(reading: Reading, id: RemoteId): Promise<Slice | undefined> {
  const limit = reading.source.config.networkPageSize;
  const reply = await readPage(reading, { offset: 0, page: 1, limit, around: id });
  if (reply.refusal) throw reply.refusal;
  return reply.entries.length > 0 ? toSlice(reading, reply) : undefined;
}

/** A full page with none before it may rightly end where the cursor's run begins. The next one shows that. */
async function isStrayFirstPage(reading: Reading, reply: Reply): Promise<boolean> {
  const { slot, entries, previousCursor, nextCursor } = reply;
  if (previousCursor || !nextCursor || entries.length < reading.slots.size) return false;
  const next = await reading.ask({
    offset: slot.limit,
    limit: slot.limit,
    page: 2,
    cursor: nextCursor,
  });
  const run = runHolding(reading.list, slot.offset);
  return ![...entries, ...next.entries.slice(0, 1)].some(
    ({ id }) => runWith(reading.list, id) === run,
  );
}

/** A server error may be about the cursor too, but is first given the chance to pass. */
function blamesCursor(error: ListError, { isRetry }: CursorRead): boolean {
  const { status = 0 } = error;
  return !isOutage(error) && (isRetry || (status >= 400 && status < 500 && status !== 403));
}
