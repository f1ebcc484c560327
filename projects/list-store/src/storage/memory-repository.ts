import type { ChunkColumns } from '../model/entry-chunk';
import { type ListOpening, type ListRepository, planListWrite } from './list-repository';
import type { ItemRecord, ListRecord, LocalRecord } from './records';

/** Keeps copies, as IndexedDB does, so that both accept and refuse the same values. */
export class MemoryRepository implements ListRepository {
  private readonly lists = new Map<string, ListRecord>();
  private readonly chunks = new Map<string, Map<number, ChunkColumns>>();
  private readonly items = new Map<string, ItemRecord>();
  private readonly locals = new Map<string, LocalRecord>();
  private sweptAt = 0;

  readList(key: string): Promise<ListOpening | undefined> {
    return promised(() => {
      const record = this.lists.get(key);
      return record && { record, firstChunk: this.chunks.get(key)?.get(record.chunks[0] ?? -1) };
    });
  }

  readLists(): Promise<ListRecord[]> {
    return promised(() => [...this.lists.values()]);
  }

  readChunks(list: string, keys: readonly number[]): Promise<(ChunkColumns | undefined)[]> {
    return promised(() => keys.map((key) => this.chunks.get(list)?.get(key)));
  }

  writeList(record: ListRecord, chunks: readonly ChunkColumns[]): Promise<boolean> {
    return promised(() => {
      const plan = planListWrite(this.lists.get(record.key), record, chunks);
      if (!plan) return false;
      const copy = structuredClone({ record, added: plan.add });
      const stored = this.chunks.get(record.key) ?? new Map<number, ChunkColumns>();
      for (const key of plan.remove) stored.delete(key);
      for (const chunk of copy.added) stored.set(chunk.key, chunk);
      this.chunks.set(record.key, stored);
      this.lists.set(record.key, copy.record);
      return true;
    });
  }

  touchList(key: string, usedAt: number): Promise<void> {
    return promised(() => {
      const record = this.lists.get(key);
      if (record) this.lists.set(key, { ...record, usedAt });
    });
  }

  markStale(type: string, except: readonly string[]): Promise<void> {
    return promised(() => {
      for (const [key, record] of this.lists) {
        if (record.type !== type || except.includes(key)) continue;
        this.lists.set(key, { ...record, isStale: true });
      }
    });
  }

  deleteLists(keys: readonly string[]): Promise<void> {
    return promised(() => {
      for (const key of keys) {
        this.lists.delete(key);
        this.chunks.delete(key);
      }
    });
  }

  readItems(keys: readonly string[]): Promise<(ItemRecord | undefined)[]> {
    return promised(() => keys.map((key) => this.items.get(key)));
  }

  readItemKeys(after: string, limit: number): Promise<string[]> {
    return promised(() =>
      [...this.items.keys()]
        .filter((key) => key > after)
        .sort()
        .slice(0, limit),
    );
  }

  writeItems(records: readonly ItemRecord[]): Promise<void> {
    return promised(() => {
      for (const record of structuredClone(records)) this.items.set(record.key, record);
    });
  }

  deleteItems(keys: readonly string[]): Promise<void> {
    return promised(() => {
      for (const key of keys) this.items.delete(key);
    });
  }

  claimSweep(before: number, now: number): Promise<boolean> {
    const isDue = this.sweptAt <= before;
    if (isDue) this.sweptAt = now;
    return Promise.resolve(isDue);
  }

  readLocals(type: string): Promise<LocalRecord[]> {
    return promised(() => [...this.locals.values()].filter((record) => record.type === type));
  }

  writeLocal(record: LocalRecord): Promise<void> {
    return promised(() => void this.locals.set(record.key, structuredClone(record)));
  }

  deleteLocal(key: string): Promise<void> {
    return promised(() => void this.locals.delete(key));
  }

  dropCache(): Promise<void> {
    return promised(() => {
      for (const table of [this.lists, this.chunks, this.items]) table.clear();
    });
  }

  clear(): Promise<void> {
    this.locals.clear();
    return this.dropCache();
  }
}

/** Does the work at once, and turns a throw into a rejection. */
function promised<T>(work: () => T): Promise<T> {
  return new Promise((resolve) => {
    resolve(work());
  });
}
