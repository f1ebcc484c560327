import type { Change } from '../model/change';
import type { ChunkColumns } from '../model/entry-chunk';
import { isLater, type ListFacts } from '../model/list-contents';
import { fieldsOf } from '../model/plain-value';
import { readLog } from './log-table';
import type { Read, Write } from './operation';
import {
  checked,
  DOWNLOAD,
  isChunk,
  isListRecord,
  type ListIdentity,
  type ListRecord,
  unversionedKey,
  versionedKey,
} from './records';
import { EVERY_KEY, startingWith, type Steps, type Transaction } from './tables';

/** All that a list's first rows need. */
export interface ListOpening {
  readonly record: ListRecord;
  readonly firstChunk: ChunkColumns | undefined;
  /** The changes that were made since it was stored. */
  readonly missed: readonly Change[];
}

export function recordKeyOf({ key, cacheVersion }: ListIdentity): string {
  return versionedKey(key, cacheVersion);
}

export function readList(list: ListIdentity): Read<ListOpening | undefined> {
  return function* (transaction) {
    const [record] = yield* transaction.get('lists', [recordKeyOf(list)]);
    if (!isListRecord(record) || record.cacheVersion !== list.cacheVersion) return undefined;
    const log = readLog(transaction, list.type, record.position);
    const [firstChunk] = yield* readChunks(list.key, record.chunks.slice(0, 1))(transaction);
    return { record, firstChunk, missed: (yield* log).map(({ change }) => change) };
  };
}

export function readChunks(
  list: string,
  keys: readonly number[],
): Read<(ChunkColumns | undefined)[]> {
  return function* (transaction) {
    const found = yield* transaction.get('chunks', chunkKeys(list, keys));
    return found.map((chunk) => checked(chunk, isChunk));
  };
}

/** Takes all of a list's chunks and writes the new ones. False if a later copy is stored. */
export function writeList(
  list: ListIdentity,
  facts: ListFacts,
  columns: readonly ChunkColumns[],
): Write<boolean> {
  const key = recordKeyOf(list);
  const chunks = columns.map((chunk) => chunk.key);
  return {
    mode: 'write',
    *run(transaction, { since = 0, missed }) {
      const [found] = yield* transaction.get('lists', [key]);
      const stored = checked(found, isListRecord);
      if (stored && isLater(stored.facts, facts)) return false;
      if (missed.some(({ kind }) => kind === 'drop-cache')) return false;
      if (found !== stored) deleteList(transaction, key, undefined);
      const had = new Set(stored?.chunks);
      const added = columns.filter((chunk) => !had.delete(chunk.key) && chunk.ids.length > 0);
      transaction.delete('chunks', chunkKeys(list.key, [...had]));
      transaction.put(
        'chunks',
        added.map((chunk) => ({ ...chunk, list: list.key })),
      );
      const record: ListRecord = {
        ...list,
        key,
        facts,
        chunks,
        position: since,
        usedAt: Date.now(),
      };
      // `getList` cannot apply a put to a collection's list, so those are still to be applied.
      const lacksPuts =
        !list.query && stored?.query && stored.facts.refreshedAt === facts.refreshedAt;
      const { query, position } = lacksPuts ? stored : record;
      transaction.put('lists', [{ ...record, query, position }]);
      return true;
    },
  };
}

/** The record keys of the lists that are downloaded. */
export function* readDownloaded(transaction: Transaction): Steps<Set<unknown>> {
  const records = yield* transaction.getRange('meta', startingWith(DOWNLOAD));
  return new Set(records.map((it) => fieldsOf(it)['list']));
}

/** Of the lists that are not downloaded, deletes those that `choose` returns, and damaged ones, which nothing else would find. */
export function deleteLists(choose: (all: ListRecord[]) => ListRecord[]): Write<string[]> {
  return {
    mode: 'delete',
    *run(transaction) {
      const all = yield* transaction.getRange('lists', EVERY_KEY);
      for (const damaged of all.filter((it) => !isListRecord(it))) {
        deleteList(transaction, String(fieldsOf(damaged)['key']), undefined);
      }
      const downloaded = yield* readDownloaded(transaction);
      const chosen = choose(all.filter(isListRecord).filter(({ key }) => !downloaded.has(key)));
      for (const { key, chunks } of chosen) deleteList(transaction, key, chunks);
      return chosen.map(({ key }) => key);
    },
  };
}

function deleteList(transaction: Transaction, key: string, chunks: readonly number[] | undefined) {
  const list = unversionedKey(key);
  transaction.delete('lists', [key]);
  if (chunks) transaction.delete('chunks', chunkKeys(list, chunks));
  else {
    transaction.deleteRange('chunks', [
      [list, -1],
      [list, Infinity],
    ]);
  }
}

function chunkKeys(list: string, keys: readonly number[]) {
  return keys.map((key) => [list, key] as const);
}
