import type { ChunkColumns } from '../model/entry-chunk';
import { isLater } from '../model/list-contents';
import type { ItemRecord, ListRecord, LocalRecord } from './records';

/**
 * Where lists and items are kept. Each call is atomic, calls take effect in the order they were
 * made, and a damaged record reads as an absent one.
 */
export interface ListRepository {
  /** A list with its first chunk: all that its first rows need. */
  readList(key: string): Promise<ListOpening | undefined>;
  readLists(): Promise<ListRecord[]>;
  readChunks(list: string, keys: readonly number[]): Promise<(ChunkColumns | undefined)[]>;
  /** Takes all of a list's chunks and writes the new ones. False if a later copy is stored. */
  writeList(record: ListRecord, chunks: readonly ChunkColumns[]): Promise<boolean>;
  touchList(key: string, usedAt: number): Promise<void>;
  markStale(type: string, except: readonly string[]): Promise<void>;
  deleteLists(keys: readonly string[]): Promise<void>;

  readItems(keys: readonly string[]): Promise<(ItemRecord | undefined)[]>;
  /** The next keys in order, to walk all items in small steps. */
  readItemKeys(after: string, limit: number): Promise<string[]>;
  writeItems(records: readonly ItemRecord[]): Promise<void>;
  deleteItems(keys: readonly string[]): Promise<void>;
  /** Notes `now` as the time of the last sweep, unless one was made after `before`: then false. */
  claimSweep(before: number, now: number): Promise<boolean>;

  readLocals(type: string): Promise<LocalRecord[]>;
  writeLocal(record: LocalRecord): Promise<void>;
  deleteLocal(key: string): Promise<void>;

  /** Drops lists and items. Local items stay. */
  dropCache(): Promise<void>;
  /** Drops everything. */
  clear(): Promise<void>;
}

export interface ListOpening {
  readonly record: ListRecord;
  readonly firstChunk: ChunkColumns | undefined;
}

/** What `writeList` has to do, or undefined if the stored copy wins. */
export function planListWrite(
  stored: ListRecord | undefined,
  record: ListRecord,
  chunks: readonly ChunkColumns[],
): { add: ChunkColumns[]; remove: number[] } | undefined {
  const isComparable = stored !== undefined && stored.cacheVersion === record.cacheVersion;
  if (isComparable && !isLater(record.facts, stored.facts)) return undefined;
  const had = new Set(stored?.chunks);
  const has = new Set(record.chunks);
  return {
    add: chunks.filter((chunk) => !had.has(chunk.key)),
    remove: [...had].filter((key) => !has.has(key)),
  };
}
