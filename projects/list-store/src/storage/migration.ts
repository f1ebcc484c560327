import { Dexie, type PromiseExtended, type Transaction } from 'dexie';
import type { CacheVersion } from '../model/change';
import { fieldsOf } from '../model/plain-value';
import { versionedKey } from './records';

const FORMAT_1_TABLES = ['lists', 'chunks', 'items', 'locals', 'meta'];

/** `version` is IndexedDB's, which is ten times the format's. */
export function isEarlierFormat(database: IDBDatabase, version: number): boolean {
  const hasTables = FORMAT_1_TABLES.every((table) => database.objectStoreNames.contains(table));
  return hasTables && (version === 10 || version === 20);
}

/**
 * It runs in the upgrade's transaction, so a page that is killed leaves format 1 whole. Only the
 * lists' own records are rewritten, of which there are about 200 at most. Chunks, items and local
 * items are read as they are.
 */
export function migrateFromFormat1(upgrade: Transaction): PromiseExtended<unknown> {
  const lists = upgrade.table<unknown, string>('lists');
  const now = Date.now();
  const migrate = (key: string) =>
    lists
      .get(key)
      // A record that cannot be read must not keep the local items from opening.
      .catch(() => undefined)
      .then((old) => {
        void lists.delete(key);
        if (old) void lists.put(listOfFormat2(key, old, now));
      });
  void upgrade.table('meta').put({ key: 'head', position: now, growth: 0 });
  return lists
    .toCollection()
    .primaryKeys()
    .then((keys) => Dexie.Promise.all(keys.map(migrate)));
}

function listOfFormat2(key: string, old: unknown, now: number): object {
  const { type, cacheVersion, query, chunks, usedAt, isStale, facts } = fieldsOf(old);
  const others = { ...fieldsOf(facts) };
  const refreshTime = others['refreshedAt'];
  delete others['generation'];
  return {
    key: versionedKey(key, cacheVersion as CacheVersion),
    ...{ type, cacheVersion, query, chunks, usedAt, position: now },
    facts: { ...others, isStale, refreshTime, refreshedAt: Math.min(Number(refreshTime), now) },
  };
}
