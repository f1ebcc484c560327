import { Dexie, type PromiseExtended, type Table } from 'dexie';
import type { ChunkColumns } from '../model/entry-chunk';
import { fieldsOf } from '../model/plain-value';
import type { ListDatabase } from './list-database';
import { type ListOpening, type ListRepository, planListWrite } from './list-repository';
import {
  isChunk,
  isItemRecord,
  isListRecord,
  isLocalRecord,
  type ItemRecord,
  type ListRecord,
  type LocalRecord,
} from './records';

/** Refuses a write that belongs to the user from before another tab's `clear()`. */
export class ClearedError extends Error {
  override readonly name = 'ClearedError';
}

const ERA = 'era';
const SWEPT_AT = 'sweptAt';

/** Transactions chain Dexie's own promises: under zone.js, `await` would let them commit early. */
export class DexieRepository implements ListRepository {
  /** Each `clear()` stores a new random era. A write is valid only in the era it was made in. */
  private era: { value?: unknown } | undefined;
  /** Until the first write: resolves if the database turns out to be new, and so empty. */
  private created: Promise<undefined> | undefined;

  constructor(private readonly db: ListDatabase) {
    this.created = new Promise((resolve) => {
      db.on('populate', () => resolve((this.created = undefined)));
    });
  }

  readList(key: string): Promise<ListOpening | undefined> {
    const { lists, chunks } = this.db;
    const opening = this.read([lists, chunks], () =>
      lists.get(key).then((record) => {
        if (!isListRecord(record)) return undefined;
        return chunks
          .get([key, record.chunks[0] ?? -1])
          .then((chunk) => ({ record, firstChunk: checked(chunk, isChunk) }));
      }),
    );
    // The first request of a first visit need not wait until the tables are on disk.
    return this.created && !this.db.isOpen() ? Promise.race([opening, this.created]) : opening;
  }

  async readLists(): Promise<ListRecord[]> {
    const { lists } = this.db;
    const records = await this.read([lists], () => lists.toArray());
    // Nothing else would ever find a damaged list again, to expire it.
    const damaged = records.filter((record) => !isListRecord(record));
    if (damaged.length > 0) {
      await this.deleteLists(damaged.map((record) => fieldsOf(record)['key'] as string));
    }
    return records.filter(isListRecord);
  }

  readChunks(list: string, keys: readonly number[]): Promise<(ChunkColumns | undefined)[]> {
    const { chunks } = this.db;
    return this.read([chunks], () => chunks.bulkGet(keys.map((key) => [list, key]))).then((found) =>
      found.map((chunk) => checked(chunk, isChunk)),
    );
  }

  writeList(record: ListRecord, columns: readonly ChunkColumns[]): Promise<boolean> {
    const { lists, chunks } = this.db;
    const list = record.key;
    return this.write([lists, chunks], () =>
      lists.get(list).then((found) => {
        const stored = checked(found, isListRecord);
        const plan = planListWrite(stored, record, columns);
        if (!plan) return false;
        if (found !== stored) void this.deleteChunksOf(list);
        void chunks.bulkDelete(plan.remove.map((key) => [list, key]));
        const added = chunks.bulkPut(plan.add.map((chunk) => ({ ...chunk, list })));
        return Dexie.Promise.all([added, lists.put(record)]).then(() => true);
      }),
    );
  }

  async touchList(key: string, usedAt: number): Promise<void> {
    const { lists } = this.db;
    await this.write([lists], () =>
      lists.get(key).then((record) => {
        if (isListRecord(record)) void lists.put({ ...record, usedAt });
      }),
    );
  }

  async markStale(type: string, except: readonly string[]): Promise<void> {
    const { lists } = this.db;
    const outdate = (records: unknown[]) =>
      records
        .filter(isListRecord)
        .filter((record) => record.type === type && !record.isStale && !except.includes(record.key))
        .map((record) => ({ ...record, isStale: true }));
    await this.write([lists], () => lists.toArray().then((all) => lists.bulkPut(outdate(all))));
  }

  deleteLists(keys: readonly string[]): Promise<void> {
    const { lists, chunks } = this.db;
    return this.write([lists, chunks], () => {
      for (const key of keys) void this.deleteChunksOf(key);
      return lists.bulkDelete([...keys]);
    });
  }

  readItems(keys: readonly string[]): Promise<(ItemRecord | undefined)[]> {
    const { items } = this.db;
    return this.read([items], () => items.bulkGet([...keys])).then((found) =>
      found.map((record) => checked(record, isItemRecord)),
    );
  }

  readItemKeys(after: string, limit: number): Promise<string[]> {
    const { items } = this.db;
    return this.read([items], () => items.where('key').above(after).limit(limit).primaryKeys());
  }

  async writeItems(records: readonly ItemRecord[]): Promise<void> {
    const { items } = this.db;
    await this.write([items], () => items.bulkPut(records));
  }

  deleteItems(keys: readonly string[]): Promise<void> {
    const { items } = this.db;
    return this.write([items], () => items.bulkDelete([...keys]));
  }

  claimSweep(before: number, now: number): Promise<boolean> {
    const { meta } = this.db;
    return this.write([], () =>
      meta.get(SWEPT_AT).then((stored) => {
        const isDue = !(Number(fieldsOf(stored)['value']) > before);
        if (isDue) void meta.put({ key: SWEPT_AT, value: now });
        return isDue;
      }),
    );
  }

  readLocals(type: string): Promise<LocalRecord[]> {
    const { locals } = this.db;
    return this.read([locals], () => locals.where({ type }).toArray()).then((records) =>
      records.filter(isLocalRecord),
    );
  }

  async writeLocal(record: LocalRecord): Promise<void> {
    const { locals } = this.db;
    await this.write([locals], () => locals.put(record));
  }

  deleteLocal(key: string): Promise<void> {
    const { locals } = this.db;
    return this.write([locals], () => locals.delete(key));
  }

  dropCache(): Promise<void> {
    const { lists, chunks, items } = this.db;
    return this.write([lists, chunks, items], () => {
      void lists.clear();
      void chunks.clear();
      return items.clear();
    });
  }

  async clear(): Promise<void> {
    const { tables, meta } = this.db;
    const value = Math.random();
    this.era = { value };
    await this.db.transaction('rw', tables, () => {
      for (const table of tables) void table.clear();
      return meta.put({ key: ERA, value });
    });
  }

  /** Rejects with a `ClearedError` if another tab has cleared the database. */
  async checkEra(): Promise<void> {
    await this.write([], () => this.db.meta.count());
  }

  /** Makes later writes belong to whichever era is stored now. */
  leaveEra(): void {
    this.era = undefined;
  }

  private read<T>(tables: Table[], work: () => PromiseExtended<T>): Promise<T> {
    // What was read is final, so the transaction's end is not worth another round trip.
    const result = new Promise<T>((resolve, reject) => {
      this.db.transaction('r', tables, () => work().then(resolve)).catch(reject);
    });
    this.currentEra();
    return result;
  }

  private write<T>(tables: Table[], work: () => PromiseExtended<T>): Promise<T> {
    const { meta } = this.db;
    const era = this.currentEra();
    this.created = undefined;
    return this.db.transaction('rw', [...tables, meta], () => {
      // The work need not wait for the check: a throw rolls all of it back.
      const checked = meta.get(ERA).then((stored) => {
        if (fieldsOf(stored)['value'] !== era.value) throw new ClearedError();
      });
      const result = work();
      result.catch(() => undefined);
      return checked.then(() => result);
    });
  }

  /** IndexedDB finishes this read before it starts a later write, so no one has to wait for it. */
  private currentEra(): { value?: unknown } {
    if (this.era) return this.era;
    const { meta } = this.db;
    const era: { value?: unknown } = {};
    this.db
      .transaction('r', meta, () =>
        meta.get(ERA).then((stored) => (era.value = fieldsOf(stored)['value'])),
      )
      // The call that came with this one fails in the same way, and reports it.
      .catch(() => undefined);
    return (this.era = era);
  }

  private deleteChunksOf(list: string): PromiseExtended<number> {
    return this.db.chunks.where('[list+key]').between([list, -1], [list, Infinity]).delete();
  }
}

function checked<T>(value: unknown, isSound: (value: unknown) => value is T): T | undefined {
  return isSound(value) ? value : undefined;
}
