import type { Entry } from '../model/entry-chunk';
import { MAX_IDS_PER_LIST } from '../model/list-config';
import { ListError } from '../model/list-error';
import type { Paging } from '../model/list-page';
import { fieldsOf, isArray } from '../model/plain-value';
import { describeBadId, type IdKey, idKey, isRemoteId } from '../model/remote-id';

/** The part of the server's list that a request asks for. */
export interface Slot {
  readonly offset: number;
  readonly limit: number;
  readonly cursor?: string | undefined;
}

/** A reply that has been checked: a slice of the server's list at one moment. */
export interface Page extends Slot {
  /** Unique, and without the ids that were removed while the request was under way. */
  readonly entries: readonly Entry[];
  /** How many entries the server sent. */
  readonly count: number;
  /** Undefined if the server gave no hint. */
  readonly hasMore: boolean | undefined;
  readonly total: number | undefined;
  readonly nextCursor: string | undefined;
  /** The server numbered this page by a size of its own. */
  readonly ignoredLimit: boolean;
  readonly startedAt: number;
  /** The error that this empty page stands for: how some APIs answer a page number past the end. */
  readonly refusal?: ListError;
}

export interface ReplyContext {
  readonly subject: string;
  readonly paging: Paging;
  readonly slot: Slot;
  readonly startedAt: number;
}

export function pageNumberOf({ offset, limit }: Slot): number {
  return Math.floor(offset / limit) + 1;
}

/** Throws a 'parse' error if the reply has the wrong shape. */
export function parsePage(reply: unknown, context: ReplyContext): Page {
  const { subject, paging, slot, startedAt } = context;
  const refuse = (problem: string): never => {
    throw new ListError('parse', `${subject}: in the page from fetchList, ${problem}`);
  };
  const { entries: given, canLoadMore, total: anyTotal, nextCursor } = fieldsOf(reply);
  if (!isArray(given)) return refuse('entries is not an array. Return { entries: [...] }.');
  checkLength(given.length, subject);
  if (nextCursor !== undefined && nextCursor !== null && typeof nextCursor !== 'string') {
    return refuse(`nextCursor is a ${typeof nextCursor}. Pass a string, or null at the end.`);
  }

  const entries = new Map<IdKey, Entry>();
  for (const entry of given) {
    const { id, version, meta } =
      entry && typeof entry === 'object' ? fieldsOf(entry) : { id: entry };
    if (!isRemoteId(id)) return refuse(describeBadId(id));
    if (!isVersion(version)) return refuse(`the version of ${id} is no string or number.`);
    if (entries.has(idKey(id))) continue;
    entries.set(idKey(id), { id, version: version ?? undefined, meta, seenAt: startedAt });
  }

  const count = given.length;
  const ignoredLimit = paging === 'page' && count > slot.limit;
  const offset = ignoredLimit ? (pageNumberOf(slot) - 1) * count : slot.offset;
  // WordPress reports a total of 0 for an offset past the end.
  const total = isCount(anyTotal) && (count > 0 || offset === 0) ? anyTotal : undefined;

  let hasMore: boolean | undefined;
  if (typeof canLoadMore === 'boolean') hasMore = canLoadMore;
  else if (paging === 'cursor' || nextCursor !== undefined) hasMore = Boolean(nextCursor);
  else if (count === 0) hasMore = false;
  // A total that the page itself exceeds is wrong, and says nothing.
  else if (total !== undefined && offset + count <= total) hasMore = offset + count < total;
  if (paging === 'cursor' && hasMore && !nextCursor) {
    return refuse('canLoadMore is true without a nextCursor. Pass the cursor on.');
  }

  return {
    offset,
    limit: ignoredLimit ? count : slot.limit,
    entries: [...entries.values()],
    count,
    hasMore,
    total,
    nextCursor: nextCursor ?? undefined,
    ignoredLimit,
    startedAt,
  };
}

export function checkLength(ids: number, subject: string): void {
  if (ids <= MAX_IDS_PER_LIST) return;
  const problem = `a list holds at most ${MAX_IDS_PER_LIST} ids. Narrow it with a filter.`;
  throw new ListError('generic', `${subject}: ${problem}`);
}

function isVersion(value: unknown): value is Entry['version'] | null {
  return value === undefined || value === null || ['string', 'number'].includes(typeof value);
}

function isCount(value: unknown): value is number {
  return Number.isSafeInteger(value) && (value as number) >= 0;
}
