import type { ChunkColumns } from '../model/entry-chunk';
import type { ListFacts } from '../model/list-contents';
import { fieldsOf, isArray } from '../model/plain-value';
import { isRemoteId, type RemoteId } from '../model/remote-id';

// The stored format. A change here needs a new FORMAT_VERSION and a migration: see docs/storage.md.

export const FORMAT_VERSION = 1;

export type CacheVersion = string | number | undefined;

/** Which list a record is of. */
export interface ListIdentity {
  readonly key: string;
  readonly type: string;
  readonly cacheVersion: CacheVersion;
  /** A collection's parameters, so that `belongsTo` can be asked about a closed list. */
  readonly query: { readonly params: unknown } | undefined;
}

export interface ListRecord extends ListIdentity {
  readonly facts: ListFacts;
  /** The keys of the list's chunks, in order. */
  readonly chunks: readonly number[];
  /** The list must refresh when it is next opened, however young it is. */
  readonly isStale: boolean;
  readonly usedAt: number;
}

export interface ItemRecord {
  readonly key: string;
  readonly cacheVersion: CacheVersion;
  readonly item: unknown;
  readonly version: string | number | undefined;
  /** When the request that brought the item began, or when it was put. */
  readonly asOf: number;
}

export interface LocalRecord {
  readonly key: string;
  readonly type: string;
  readonly id: RemoteId;
  readonly item: unknown;
  readonly createdAt: number;
}

/** The key of an item or a local item. The quotes keep the type and the id apart. */
export function itemKeyOf(type: string, id: RemoteId): string {
  return `${JSON.stringify(type)}${id}`;
}

export function isListRecord(value: unknown): value is ListRecord {
  const { type, chunks, usedAt, facts } = fieldsOf(value);
  const { runs, pinned, isComplete, pageSize, refreshedAt, generation, revision } = fieldsOf(facts);
  return (
    typeof type === 'string' &&
    typeof isComplete === 'boolean' &&
    [usedAt, pageSize, refreshedAt, generation, revision].every(Number.isFinite) &&
    isArrayOf(chunks, Number.isFinite) &&
    isArrayOf(pinned, (entry) => isRemoteId(fieldsOf(entry)['id'])) &&
    isArrayOf(runs, isRun) &&
    fieldsOf(runs[0])['start'] === 0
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

function isRun(value: unknown): boolean {
  const { start, end, offset } = fieldsOf(value);
  return [start, end, offset].every(Number.isInteger);
}

function isArrayOf(value: unknown, isPart: (part: unknown) => boolean): value is unknown[] {
  return isArray(value) && value.every(isPart);
}
