import type { ListErrorType } from 'ngx-list-store';
import type { CacheVersion, Change } from '../../src/model/change';
import { fieldsOf } from '../../src/model/plain-value';
import { isRemoteId, type RemoteId } from '../../src/model/remote-id';

// The stored format: see docs/storage.md. Every time here is a stamp of the store's clock.

export interface Write {
  readonly key: string;
  readonly kind: 'create' | 'update' | 'delete';
  readonly id: RemoteId;
  /** The new item, or the patch. */
  readonly data?: object;
  readonly madeAt: number;
  /** Where the log stood when it was first stored, which orders the writes of all tabs. */
  readonly order?: number;
  readonly base?: Base;
  /** For an update, the keys of the lists that had the item. They keep its row while it waits. */
  readonly lists?: readonly string[];
  /** The server's item when the user chose to overwrite it. It is sent in the place of the base. */
  readonly overwrites?: unknown;
  /** A delete is not sent before then. */
  readonly dueAt?: number;
  /** The delete of an item that the server has never had. When it is due, nothing is sent. */
  readonly isLocal?: boolean;
  /** When its first attempt began. From then on, the server may have it. */
  readonly triedAt?: number;
  readonly attempts?: number;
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
}

/** After a failure, no write is sent for a while. `retry` and a new visit end that early. */
export interface Hold {
  readonly since: number;
  readonly until: number;
  readonly endsOnReconnect: boolean;
}

/** What has become of a create. With no `id`, it was taken back. */
export interface Fate {
  readonly localId: RemoteId;
  readonly id?: RemoteId;
  readonly createdAt: number;
}

/** One step of the outbox, as the log has it. */
export interface WritesChange {
  readonly kind: 'writes';
  readonly type: string;
  /** New ones, or ones that replace those with their keys. */
  readonly writes: readonly Write[];
  readonly removed: readonly Pick<Write, 'key' | 'id'>[];
  readonly fate?: Fate;
}

export function writesChangesOf(changes: readonly Change[], type: string): WritesChange[] {
  return changes.filter((it): it is WritesChange => it.kind === 'writes' && it.type === type);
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
