import type { CacheVersion, Change } from '../model/change';
import type { ChunkColumns } from '../model/entry-chunk';
import type { ListFacts, ListVersion } from '../model/list-contents';
import { fieldsOf, isArray } from '../model/plain-value';
import { isRemoteId, type RemoteId } from '../model/remote-id';

// The stored format. A change here needs a new FORMAT_VERSION and a migration: see docs/storage.md.

export const FORMAT_VERSION = 3;

/** Which list a record is of. */
export interface ListIdentity {
  readonly key: string;
  readonly type: string;
  readonly cacheVersion: CacheVersion;
  /** A collection's parameters. */
  readonly query: { readonly params: unknown } | undefined;
}

/** Its `key` is the list's, with the `cacheVersion`. */
export interface ListRecord extends ListIdentity {
  readonly facts: ListFacts;
  /** The keys of the list's chunks, in order. A negative one is a hole of that length. */
  readonly chunks: readonly number[];
  /** It has the changes up to this place in the log. */
  readonly position: number;
  readonly usedAt: number;
}

export interface ItemRecord {
  readonly key: string;
  readonly cacheVersion: CacheVersion;
  readonly item: unknown;
  readonly version: string | number | undefined;
  readonly asOf: number;
  readonly wholeAt?: number | undefined;
}

/** In `meta`. It keeps a list, and so its items, from expiry and eviction. */
export interface DownloadRecord {
  readonly key: string;
  /** The key of the list's record. */
  readonly list: string;
  readonly params: unknown;
  /** The list has yet to be refreshed, or to be read to its end. */
  readonly due?: 'refresh' | 'ids' | undefined;
  /** The copy of the list whose items were all found on disk. */
  readonly whole?: ListVersion | undefined;
  readonly stored: number;
  readonly total?: number | undefined;
  readonly checkedAt?: number | undefined;
}

/** What the key of a download's record begins with. The list's key follows. */
export const DOWNLOAD = 'download:';

export interface LocalRecord {
  readonly key: string;
  readonly type: string;
  readonly id: RemoteId;
  readonly item: unknown;
  readonly cacheVersion?: CacheVersion;
  readonly createdAt: number;
  /** The position of the change that wrote it, which the next one replaces in the log. */
  readonly position?: number;
}

/** What is left of one type's old changes. */
export interface Summary {
  readonly kind: 'summary';
  readonly type: string;
  /** Oldest first. */
  readonly removed: readonly (readonly [id: RemoteId, position: number])[];
  /** The position of the last removal that is not even here. */
  readonly lostAt: number;
}

export interface LogRecord {
  readonly key: readonly [type: string, position: number];
  readonly change: Change | Summary;
}

export interface LogHead {
  readonly type: string;
  /** Of its latest change. */
  readonly position: number;
  /** The size that it has gained since it was last compacted. */
  readonly growth: number;
}

export interface Head {
  /** No stored stamp is later, and the next change will be. */
  readonly position: number;
  readonly logs: readonly LogHead[];
  /** The stamp of the first write, which tells this database from one that replaces it. */
  readonly bornAt?: number;
}

/** The key of an item or a local item. The quotes keep the type and the id apart. */
export function itemKeyOf(type: string, id: RemoteId): string {
  return `${JSON.stringify(type)}${id}`;
}

/** Each `cacheVersion` has records of its own, so that an old tab leaves a new one's alone. */
export function versionedKey(key: string, cacheVersion: CacheVersion): string {
  return cacheVersion === undefined ? key : JSON.stringify([key, cacheVersion]);
}

export function unversionedKey(key: string): string {
  const [, plain] = /^\[("(?:[^"\\]|\\.)*"),/.exec(key) ?? [];
  return plain === undefined ? key : (JSON.parse(plain) as string);
}

/** What all of a key's versioned forms begin with. */
export function versionedPrefix(key: string): string {
  return `[${JSON.stringify(key)},`;
}

export function isListRecord(value: unknown): value is ListRecord {
  const { type, chunks, position, usedAt, facts } = fieldsOf(value);
  const {
    runs,
    moved = [],
    isComplete,
    pageSize,
    refreshedAt,
    refreshTime,
    revision,
  } = fieldsOf(facts);
  return (
    typeof type === 'string' &&
    typeof isComplete === 'boolean' &&
    [position, usedAt, pageSize, refreshedAt, refreshTime, revision].every(Number.isFinite) &&
    isArrayOf(chunks, Number.isFinite) &&
    isArrayOf(moved, isArray) &&
    isArrayOf(runs, isRun)
  );
}

export function isChunk(value: unknown): value is ChunkColumns {
  const { ids, versions, metas, seenAt } = fieldsOf(value);
  return isArrayOf(ids, isRemoteId) && ids.length > 0 && [versions, metas, seenAt].every(isArray);
}

export function isItemRecord(value: unknown): value is ItemRecord {
  const { item, asOf } = fieldsOf(value);
  return item !== undefined && Number.isFinite(asOf);
}

export function isLocalRecord(value: unknown): value is LocalRecord {
  const { id, item, createdAt } = fieldsOf(value);
  return isRemoteId(id) && item !== undefined && Number.isFinite(createdAt);
}

type KindWithType = Extract<LogRecord['change'], { type: string }>['kind'];

const IS_SOUND: Record<KindWithType, (change: ReturnType<typeof fieldsOf>) => boolean> = {
  put: ({ items }) => isArrayOf(items, (it) => hasId(it) && isItemRecord(it)),
  local: hasId,
  remove: ({ ids }) => isArrayOf(ids, isRemoteId),
  denied: ({ ids }) => isArrayOf(ids, isRemoteId),
  stale: ({ except = [] }) => isArray(except),
  writes: ({ writes, removed }) => isArrayOf(writes, hasId) && isArrayOf(removed, hasId),
  gap: () => true,
  download: () => true,
  summary: ({ removed, lostAt }) => isArrayOf(removed, isArray) && Number.isFinite(lostAt),
};

export function isLogRecord(value: unknown): value is LogRecord {
  const change = fieldsOf(fieldsOf(value)['change']);
  const kind = String(change['kind']);
  if (typeof change['type'] !== 'string') return kind === 'clear' || kind === 'drop-cache';
  return Object.hasOwn(IS_SOUND, kind) && IS_SOUND[kind as KindWithType](change);
}

export function isHead(value: unknown): value is Head {
  return Number.isFinite(fieldsOf(value)['position']);
}

/** A damaged record reads as an absent one. */
export function checked<T>(value: unknown, isSound: (value: unknown) => value is T): T | undefined {
  return isSound(value) ? value : undefined;
}

function hasId(value: unknown): boolean {
  return isRemoteId(fieldsOf(value)['id']);
}

function isRun(value: unknown): boolean {
  const { start, end, before, after } = fieldsOf(value);
  return [start, end].every(Number.isInteger) && [before, after].every(isEdge);
}

function isEdge(value: unknown): boolean {
  const { is, at, token } = fieldsOf(value);
  if (is === 'offset') return Number.isInteger(at);
  return is === 'cursor' ? typeof token === 'string' : is === 'end' || is === 'unknown';
}

function isArrayOf(value: unknown, isPart: (part: unknown) => boolean): value is unknown[] {
  return isArray(value) && value.every(isPart);
}
