import { Dexie, type PromiseExtended, type Transaction } from 'dexie';
import type { CacheVersion } from '../model/change';
import { type Entry, EntryChunk } from '../model/entry-chunk';
import { END } from '../model/list-contents';
import { fieldsOf, isArray } from '../model/plain-value';
import { ALL_TYPES } from './log-table';
import { unversionedKey, versionedKey } from './records';
import type { TableName } from './tables';

const FORMAT_1_TABLES = ['lists', 'chunks', 'items', 'locals', 'meta'];

/** Rows that were put showed below all local ones, whenever they came. This stamp keeps them there. */
const LONG_AGO = 1;

/** `version` is IndexedDB's, which is ten times the format's. */
export function isEarlierFormat(database: IDBDatabase, version: number): boolean {
  const hasTables = FORMAT_1_TABLES.every((table) => database.objectStoreNames.contains(table));
  return hasTables && (version === 10 || version === 20);
}

/**
 * It runs in the upgrade's transaction, so a page that is killed leaves the old format whole. Only the
 * lists' own records and the log are rewritten, which are both bounded. Chunks, items and local items
 * are read as they are.
 */
export function migrate(upgrade: Transaction, version: number): PromiseExtended<unknown> {
  const now = Date.now();
  if (version === 10) void upgrade.table('meta').put({ key: 'head', position: now, logs: [] });
  return Dexie.Promise.all([
    rewrite(upgrade, 'lists', (old, key) => {
      const list = listOfFormat3(version === 10 ? listOfFormat2(key as string, old, now) : old);
      return old && withPinnedPlaced(list, upgrade);
    }),
    rewrite(upgrade, 'changes', (old, key) => {
      const change = fieldsOf(fieldsOf(old)['change']);
      const { type, items } = change;
      const puts = isArray(items) && {
        items: items.map((it) => ({ ...fieldsOf(it), madeAt: LONG_AGO })),
      };
      return {
        key: [typeof type === 'string' ? type : ALL_TYPES, key],
        change: { ...change, ...puts },
      };
    }),
  ]);
}

/** A record that cannot be read is given as undefined, so as not to keep the local items from opening. */
function rewrite(
  upgrade: Transaction,
  name: TableName,
  convert: (old: unknown, key: string | number) => unknown,
): PromiseExtended<unknown> {
  const table = upgrade.table<unknown, string | number>(name);
  const replace = (key: string | number) =>
    table
      .get(key)
      .catch(() => undefined)
      .then((old) => {
        const record = convert(old, key);
        void table.delete(key);
        if (record) void table.put(record);
      });
  return table
    .toCollection()
    .primaryKeys()
    .then((keys) => Dexie.Promise.all(keys.map(replace)));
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
  const added = isArray(facts['pinned']) ? facts['pinned'].length : 0;
  const runs = (isArray(given) ? given : [undefined]).map((run, index, { length }) => {
    const { start, end, offset } = fieldsOf(run) as Record<'start' | 'end' | 'offset', number>;
    const next = token
      ? { is: 'cursor', token }
      : { is: 'offset', at: added + offset + end - start };
    // If unchecked entries follow the last run, the list finds that out when it is opened.
    const after = facts['isComplete'] && index === length - 1 ? END : next;
    return index === 0
      ? { start, end: end + added, before: END, after }
      : {
          start: start + added,
          end: end + added,
          before: { is: 'offset', at: offset + added },
          after,
        };
  });
  return { ...fieldsOf(old), facts: { ...facts, runs } };
}

/** The entries that the application had added were `pinned` in the record. They become its first chunk. */
function withPinnedPlaced(old: object, upgrade: Transaction): object {
  const { key, chunks, facts: given } = fieldsOf(old);
  const { pinned, ...facts } = fieldsOf(given);
  if (!isArray(pinned) || pinned.length === 0 || !isArray(chunks)) return { ...old, facts };
  const entries = pinned.map((it) => ({ ...(it as Entry), seenAt: 0, placedAt: LONG_AGO }));
  const { columns } = EntryChunk.of(entries);
  void upgrade.table('chunks').put({ ...columns, list: unversionedKey(String(key)) });
  return { ...old, facts, chunks: [columns.key, ...chunks] };
}
