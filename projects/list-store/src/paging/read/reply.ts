import { advised, shapeOf } from '../../model/development';
import type { Entry } from '../../model/entry-chunk';
import { MAX_IDS_PER_LIST } from '../../model/list-config';
import { ListError } from '../../model/list-error';
import type { PageRequest } from '../../model/list-page';
import { fieldsOf, isArray } from '../../model/plain-value';
import { describeBadId, type IdKey, idKey, isRemoteId, type RemoteId } from '../../model/remote-id';

/** What a request asks for. With `around`, it goes to `fetchAround`. */
export interface Slot extends Omit<PageRequest, 'signal' | 'cursor'> {
  readonly cursor?: string | undefined;
  readonly around?: RemoteId;
}

/** What the server said, with its shape checked and nothing guessed. */
export interface Reply {
  readonly slot: Slot;
  readonly startedAt: number;
  /** Each id once. */
  readonly entries: readonly Entry[];
  readonly canLoadMore?: boolean | undefined;
  readonly total?: number | undefined;
  readonly nextCursor?: string | null | undefined;
  readonly previousCursor?: string | null | undefined;
  /** The server has refused the position, with this error. */
  readonly refusal?: ListError;
  /** It answered with a page from elsewhere, whose ids have been taken out. */
  readonly isRepeat?: boolean;
}

export function topSlot(limit: number): Slot {
  return { offset: 0, limit, page: 1 };
}

export function isTop({ offset, cursor, around }: Slot): boolean {
  return offset === 0 && cursor === undefined && around === undefined;
}

export function aboutPage(subject: string, { around }: Slot, problem: string): string {
  return `${subject}: in the page from ${around === undefined ? 'fetchList' : 'fetchAround'}, ${problem}`;
}

/** Throws a 'parse' error if the reply has the wrong shape. */
export function parseReply(given: unknown, slot: Slot, startedAt: number, subject: string): Reply {
  const refuse = (problem: string): never => {
    throw new ListError('parse', aboutPage(subject, slot, problem));
  };
  const fields = fieldsOf(given);
  const { entries: sent, canLoadMore, total } = fields;
  if (!isArray(sent))
    return refuse(
      advised(
        'entries is not an array.',
        ngDevMode && `It gave ${shapeOf(given)}. Return { entries: [...] }.`,
      ),
    );
  checkLength(sent.length, subject);
  const cursorAt = (name: string) => {
    const cursor = fields[name];
    if (cursor === undefined || cursor === null || typeof cursor === 'string') return cursor;
    return refuse(
      advised(`${name} is a ${typeof cursor}.`, ngDevMode && 'Pass a string, or null at the end.'),
    );
  };

  const entries = new Map<IdKey, Entry>();
  for (const entry of sent) {
    const { id, version, meta } =
      entry && typeof entry === 'object' ? fieldsOf(entry) : { id: entry };
    if (!isRemoteId(id)) return refuse(describeBadId(id));
    if (!isVersion(version)) return refuse(`the version of ${id} is no string or number.`);
    if (entries.has(idKey(id))) continue;
    entries.set(idKey(id), { id, version: version ?? undefined, meta, seenAt: startedAt });
  }
  return {
    slot,
    startedAt,
    entries: [...entries.values()],
    canLoadMore: typeof canLoadMore === 'boolean' ? canLoadMore : undefined,
    total: isCount(total) ? total : undefined,
    nextCursor: cursorAt('nextCursor'),
    previousCursor: cursorAt('previousCursor'),
  };
}

/** Whether the reply says outright that the list goes on, or that it does not. */
export function saysMore({ canLoadMore, nextCursor }: Reply): boolean | undefined {
  return canLoadMore ?? (nextCursor === undefined ? undefined : Boolean(nextCursor));
}

export function checkLength(ids: number, subject: string): void {
  if (ids <= MAX_IDS_PER_LIST) return;
  const problem = advised(
    `a list holds at most ${MAX_IDS_PER_LIST} ids.`,
    ngDevMode && 'Narrow it with a filter.',
  );
  throw new ListError('generic', `${subject}: ${problem}`);
}

export function isCount(value: unknown): value is number {
  return Number.isSafeInteger(value) && (value as number) >= 0;
}

function isVersion(value: unknown): value is Entry['version'] | null {
  return value === undefined || value === null || ['string', 'number'].includes(typeof value);
}
