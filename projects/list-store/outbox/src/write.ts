import type { ListErrorType } from 'ngx-list-store';
import type { CacheVersion, Change, WritesStep } from '../../src/model/change';
import { fieldsOf } from '../../src/model/plain-value';
import { isRemoteId, type RemoteId } from '../../src/model/remote-id';

// The stored format: see docs/storage.md. Every time here is a stamp of the store's clock.

export interface Write {
  readonly key: string;
  /** What the server is given as the key, once it has refused the first. */
  readonly requestKey?: string;
  readonly kind: 'create' | 'update' | 'delete';
  readonly id: RemoteId;
  /** The new item, or the patch. */
  readonly data?: object;
  /** Of `data`. */
  readonly cacheVersion?: CacheVersion;
  readonly madeAt: number;
  /** Where the log stood when it was first stored, which orders the writes of all tabs. */
  readonly order?: number;
  readonly base?: Base;
  /** For an update, the keys of the lists that had the item. They keep its row while it waits. */
  readonly lists?: readonly string[];
  /** The server's item when the user chose to overwrite it. It is sent in the place of the base. */
  readonly overwrites?: unknown;
  /** The item that the application's form began with. It is sent in the place of the base. */
  readonly formBase?: unknown;
  /** It is not sent before then: it has a delay, or it has broken the server. */
  readonly dueAt?: number;
  /** The delete of an item that the server has never had. When it is due, nothing is sent. */
  readonly isLocal?: boolean;
  /** When its first attempt began. From then on, the server may have it. */
  readonly triedAt?: number;
  readonly attempts?: number;
  /** How many attempts the server may have applied. Read it with `doubtsOf`. */
  readonly doubts?: number;
  /** How many attempts have broken the server. */
  readonly breaks?: number;
  /** A new visit has given it its one more try after a 403. */
  readonly isSecondTry?: boolean;
  readonly claim?: Claim;
  readonly failure?: Failure;
  readonly hold?: Hold;
  readonly isRefused?: boolean;
}

export interface Base {
  readonly item: unknown;
  readonly cacheVersion: CacheVersion;
  /** It is what an earlier write has made of the item. */
  readonly isOwn?: boolean;
}

/** A tab is sending the write. After `until`, that tab must have closed or frozen. */
export interface Claim {
  readonly attempt: string;
  readonly until: number;
}

/** What a `ListError` is made of. */
export interface Failure {
  readonly type: ListErrorType;
  readonly message: string;
  readonly status?: number;
  readonly retryAfter?: number;
  /** The `error` of an `HttpErrorResponse`, which is the body of the reply. */
  readonly body?: unknown;
  /** How many attempts have failed in a row. */
  readonly count: number;
  readonly at?: number;
}

/** After a failure, no write is sent for a while. A `retry` after `since` ends that early. */
export interface Hold {
  readonly since: number;
  /** `Infinity` if the session has ended. */
  readonly until: number;
  /** False for a `Retry-After`, and for a session that has ended. */
  readonly endsOnReconnect: boolean;
}

/** What has become of a create. With no `id`, it was taken back. */
export interface Fate {
  readonly localId: RemoteId;
  readonly id?: RemoteId;
  readonly createdAt: number;
}

/** One step of the outbox, as the log has it. */
export interface WritesChange extends WritesStep {
  /** New ones, or ones that replace those with their keys. */
  readonly writes: readonly Write[];
  readonly removed: readonly Pick<Write, 'key' | 'id'>[];
  readonly fate?: Fate;
}

export function writesChangesOf(changes: readonly Change[], type: string): WritesChange[] {
  return changes.filter((it): it is WritesChange => it.kind === 'writes' && it.type === type);
}

/** Format 2 did not count them. There, a tried write is in doubt unless its only attempt was refused. */
export function doubtsOf({ doubts, triedAt, attempts, isRefused, failure }: Write): number {
  const isUnapplied = attempts === 1 && isRefused && failure?.type !== 'parse';
  return doubts ?? (triedAt === undefined || isUnapplied ? 0 : 1);
}

/** The server itself has refused it, and cannot have applied an earlier attempt. */
export function isDefinitelyRefused(write: Write): boolean {
  return Boolean(write.isRefused) && write.failure?.status !== undefined && doubtsOf(write) === 0;
}

/** What `request.base` gives. */
export function sentBaseOf({ overwrites, formBase, base }: Write): unknown {
  return overwrites ?? formBase ?? base?.item;
}

export function byOrder(a: Write, b: Write): number {
  return Number(a.order) - Number(b.order);
}

export function isWrite(value: unknown): value is Write {
  const { key, kind, id, madeAt, order } = fieldsOf(value);
  const isKind = kind === 'create' || kind === 'update' || kind === 'delete';
  return (
    isKind && typeof key === 'string' && isRemoteId(id) && [madeAt, order].every(Number.isFinite)
  );
}

export function isFate(value: unknown): value is Fate {
  const { localId, id = localId, createdAt } = fieldsOf(value);
  return isRemoteId(localId) && isRemoteId(id) && Number.isFinite(createdAt);
}

/** A version 4 UUID. `crypto.randomUUID` is missing on plain http. */
export function newKey(): string {
  const digits = crypto.getRandomValues(new Uint8Array(36));
  return 'xxxxxxxx-xxxx-4xxx-yxxx-xxxxxxxxxxxx'.replace(/[xy]/g, (letter, at: number) => {
    const digit = (digits[at] ?? 0) % 16;
    return (letter === 'x' ? digit : 8 + (digit % 4)).toString(16);
  });
}

const copies = new WeakMap<object, object>();

/** For the application, which must not be able to alter what the next attempt sends. */
export function shownDataOf({ data }: Pick<Write, 'data'>): object | undefined {
  if (data && !copies.has(data)) copies.set(data, structuredClone(data));
  return data && copies.get(data);
}
