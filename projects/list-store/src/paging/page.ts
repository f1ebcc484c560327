import type { Entry } from '../model/entry-chunk';
import { MAX_IDS_PER_LIST } from '../model/list-config';
import { ListError } from '../model/list-error';
import type { Paging } from '../model/list-page';
import { fieldsOf, isArray } from '../model/plain-value';
import { describeBadId, type IdKey, idKey, isRemoteId, type RemoteId } from '../model/remote-id';

/** The part of the server's list that a request asks for. */
export interface Slot {
  readonly offset: number;
  readonly limit: number;
  readonly cursor?: string | undefined;
  /** Only the page number counts: `limit` is the server's page size, and is not what is sent. */
  readonly isNumbered?: boolean;
}

/** A reply that has been checked: a slice of the server's list at one moment. */
export interface Page extends Slot {
  /** Unique, and without the ids that were removed while the request was under way. */
  readonly entries: readonly Entry[];
  /** How many entries the server sent. */
  readonly count: number;
  /** How many of the server's offsets the page is thought to cover. */
  readonly span: number;
  /** What the application said outright. */
  readonly canLoadMore: boolean | undefined;
  /** False if the page ends the list, true if the reply says that it does not. */
  readonly hasMore: boolean | undefined;
  /** As the server gave it, unless the page alone has more entries. */
  readonly statedTotal: number | undefined;
  /** The page alone has more entries than the total that came with it. */
  readonly exceedsTotal: boolean;
  /** The stated total, unless the page lies beyond it. */
  readonly total: number | undefined;
  readonly nextCursor: string | undefined;
  readonly startedAt: number;
  /** The entries that the application added while the request was under way. */
  readonly pinned?: readonly Entry[];
  /** The application asked for a refresh while the request was under way. */
  readonly isStale?: boolean;
  /** The server numbered this page by a size of its own. */
  readonly ignoredLimit?: boolean;
  /** The ids of the latest page that was read at another offset, the first page aside. */
  readonly elsewhere?: ReadonlyMap<IdKey, number> | undefined;
  /** The ids that the server has been seen to add to every page. */
  readonly featured?: { has(id: RemoteId): boolean };
  /** The server has been seen to send ids that tie in any order. */
  readonly isUnsteady?: boolean;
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

export function slotOf({ offset, limit, isNumbered }: Slot): Slot {
  return { offset, limit, isNumbered };
}

/** The index of each of the page's ids. */
export function keysOf({ entries }: Page): Map<IdKey, number> {
  return new Map(entries.map(({ id }, index) => [idKey(id), index]));
}

export function isFeaturedAt({ entries, featured }: Page, index: number): boolean {
  const id = entries.at(index)?.id;
  return id !== undefined && featured?.has(id) === true;
}

/** Stands for the end of the list where no reply says so. */
export function endPageAt(offset: number): Page {
  const slot = { offset, limit: 1 };
  const reply = { entries: [], canLoadMore: false };
  return parsePage(reply, { subject: '', paging: 'offset', slot, startedAt: 0 });
}

/** Throws a 'parse' error if the reply has the wrong shape. */
export function parsePage(reply: unknown, context: ReplyContext): Page {
  const { subject, paging, slot, startedAt } = context;
  const refuse = (problem: string): never => {
    throw new ListError('parse', `${subject}: in the page from fetchList, ${problem}`);
  };
  const { entries: given, canLoadMore: anyFlag, total, nextCursor } = fieldsOf(reply);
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

  const canLoadMore = typeof anyFlag === 'boolean' ? anyFlag : undefined;
  const hasCursors = paging === 'cursor' || nextCursor !== undefined;
  const hasMore = canLoadMore ?? (hasCursors ? Boolean(nextCursor) : undefined);
  if (paging === 'cursor' && hasMore && !nextCursor) {
    return refuse('canLoadMore is true without a nextCursor. Pass the cursor on.');
  }

  const count = given.length;
  const statedTotal = isCount(total) && total >= count ? total : undefined;
  // WordPress reports a total of 0 for an offset past the end.
  const leastTotal = slot.offset === 0 ? 0 : paging === 'offset' ? slot.offset + count : 1;
  return {
    ...slot,
    entries: [...entries.values()],
    count,
    span: count,
    canLoadMore,
    hasMore,
    statedTotal,
    exceedsTotal: isCount(total) && total < count,
    total: (statedTotal ?? -1) >= leastTotal ? statedTotal : undefined,
    nextCursor: nextCursor ?? undefined,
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
