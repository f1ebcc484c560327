import type { Dexie } from 'dexie';
import { DiskTransaction } from './disk-transaction';
import { MemoryTables } from './memory-tables';
import type { Read } from './operation';
import { isUnreadable } from './storage-errors';
import type { Mode, Tables } from './tables';

/** One connection to IndexedDB. Once it is closed, as for the back/forward cache, every call fails. */
export class DexieTables implements Tables {
  /** Until it is open or written to: resolves if the database turns out to be new, and so empty. */
  private created: Promise<void> | undefined;
  /** Every transaction waits for this one promise, so that none overtakes another. */
  private opened: Promise<IDBDatabase> | undefined;

  constructor(readonly database: Dexie) {
    this.created = new Promise((resolve) => {
      database.on('populate', () => resolve());
    });
  }

  transact<T>(mode: Mode, work: Read<T>): Promise<T> {
    if (mode !== 'read') this.created = undefined;
    const result = this.aroundUnreadable(mode, work);
    // The first request of a first visit need not wait until the tables are on disk.
    const early = this.created?.then(() => new MemoryTables().transact(mode, work));
    return early ? Promise.race([result, early]) : result;
  }

  /** If a record cannot be read, the work starts over and finds it damaged. */
  private async aroundUnreadable<T>(mode: Mode, work: Read<T>, lost?: Set<string>): Promise<T> {
    this.opened ??= Promise.resolve(this.database.open())
      .then((it) => it.backendDB())
      .finally(() => (this.created = undefined));
    const transaction = new DiskTransaction(await this.opened, mode, lost);
    try {
      return await transaction.run(work);
    } catch (error) {
      const found = isUnreadable(error) ? await transaction.findUnreadable() : [];
      if (found.every((record) => lost?.has(record))) throw error;
      return this.aroundUnreadable(mode, work, new Set([...(lost ?? []), ...found]));
    }
  }
}
