import { Dexie, type PromiseExtended, type Transaction } from 'dexie';
import type { CacheVersion } from '../model/change';
import { END } from '../model/list-contents';
import { fieldsOf, isArray } from '../model/plain-value';
import { versionedKey } from './records';

const FORMAT_1_TABLES = ['lists', 'chunks', 'items', 'locals', 'meta'];

/** `version` is IndexedDB's, which is ten times the format's. */
export function isEarlierFormat(database: IDBDatabase, version: number): boolean {
  const hasTables = FORMAT_1_TABLES.every((table) => database.objectStoreNames.contains(table));
  return hasTables && (version === 10 || version === 20);
}

/**
 * It runs in the upgrade's transaction, so a page that is killed leaves the old format whole. Only the
 * lists' own records are rewritten, of which there are about 200 at most. Chunks, items and local
 * items are read as they are.
 */
export function migrate(upgrade: Transaction, version: number): PromiseExtended<unknown> {
  const lists = upgrade.table<unknown, string>('lists');
  const now = Date.now();
  const rewrite = (key: string) =>
    lists
      .get(key)
      // A record that cannot be read must not keep the local items from opening.
      .catch(() => undefined)
      .then((old) => {
        void lists.delete(key);
        if (old) void lists.put(listOfFormat3(version === 10 ? listOfFormat2(key, old, now) : old));
      });
  if (version === 10) void upgrade.table('meta').put({ key: 'head', position: now, growth: 0 });
  return lists
    .toCollection()
    .primaryKeys()
    .then((keys) => Dexie.Promise.all(keys.map(rewrite)));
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

/** A run had one offset, and the list one cursor, which went on from its first run. */
function listOfFormat3(old: unknown): object {
  const { runs: given, cursor: token, ...facts } = fieldsOf(fieldsOf(old)['facts']);
  const runs = (isArray(given) ? given : [undefined]).map((run, index, { length }) => {
    const { start, end, offset } = fieldsOf(run) as Record<'start' | 'end' | 'offset', number>;
    const next = token ? { is: 'cursor', token } : { is: 'offset', at: offset + end - start };
    // If unchecked entries follow the last run, the list finds that out when it is opened.
    const after = facts['isComplete'] && index === length - 1 ? END : next;
    return { start, end, before: index === 0 ? END : { is: 'offset', at: offset }, after };
  });
  return { ...fieldsOf(old), facts: { ...facts, runs } };
}
