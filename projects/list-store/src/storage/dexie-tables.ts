import { Dexie, type PromiseExtended, type Table } from 'dexie';
import { MemoryTables } from './memory-tables';
import { isUnreadable } from './storage-errors';
import {
  ALL_TABLES,
  CACHE_TABLES,
  type Key,
  type KeyRange,
  LOG_TABLES,
  type Mode,
  type Steps,
  type TableName,
  type Tables,
  type Transaction,
  waitFor,
} from './tables';

type Work<T> = (transaction: Transaction) => Steps<T>;

/** One connection to IndexedDB. */
export class DexieTables implements Tables {
  /** Until the first write: resolves if the database turns out to be new, and so empty. */
  private created: Promise<void> | undefined;

  constructor(readonly database: Dexie) {
    this.created = new Promise((resolve) => {
      database.on('populate', () => {
        this.created = undefined;
        resolve();
      });
    });
  }

  transact<T>(mode: Mode, work: Work<T>): Promise<T> {
    if (mode !== 'read' || this.database.isOpen()) this.created = undefined;
    const result = this.aroundUnreadable(mode, work, new Set());
    // The first request of a first visit need not wait until the tables are on disk.
    const early = this.created?.then(() => new MemoryTables().transact(mode, work));
    return early ? Promise.race([result, early]) : result;
  }

  /** If a record cannot be read, the work starts over and finds it damaged. */
  private async aroundUnreadable<T>(mode: Mode, work: Work<T>, lost: Set<string>): Promise<T> {
    const transaction = new DexieTransaction(this.database, lost);
    try {
      return await this.run(mode, transaction, work);
    } catch (error) {
      const found = isUnreadable(error) ? await transaction.findUnreadable() : [];
      if (found.every((record) => lost.has(record))) throw error;
      return this.aroundUnreadable(mode, work, new Set([...lost, ...found]));
    }
  }

  private run<T>(mode: Mode, transaction: DexieTransaction, work: Work<T>): Promise<T> {
    const scope = mode === 'write' ? [...CACHE_TABLES, ...LOG_TABLES] : ALL_TABLES;
    return new Promise<T>((resolve, reject) => {
      const advance = (steps: Steps<T>, value?: unknown): T | PromiseLike<T> => {
        const step = steps.next(value);
        if (!step.done) return Dexie.Promise.resolve(step.value).then((it) => advance(steps, it));
        // What was read is final, so the transaction's end is not worth another round trip.
        if (mode === 'read') resolve(step.value);
        return Dexie.Promise.all(transaction.writes).then(() => step.value);
      };
      this.database
        .transaction(mode === 'read' ? 'r' : 'rw', scope, () => advance(work(transaction)))
        .then(resolve, reject);
    });
  }
}

class DexieTransaction implements Transaction {
  /** One that fails must fail the whole transaction. */
  readonly writes: PromiseLike<unknown>[] = [];
  /** For each read so far, a way to find the keys that it covered. */
  private readonly reads: [TableName, () => PromiseLike<readonly Key[]>][] = [];

  constructor(
    private readonly database: Dexie,
    private readonly lost: ReadonlySet<string>,
  ) {}

  get(name: TableName, keys: readonly Key[]): Steps<unknown[]> {
    this.reads.push([name, () => Promise.resolve(keys)]);
    return waitFor(this.records(name, keys));
  }

  getRange(name: TableName, range: KeyRange): Steps<unknown[]> {
    const keys = () => this.within(name, range).primaryKeys();
    this.reads.push([name, keys]);
    if (this.lost.size === 0) return waitFor(this.within(name, range).toArray());
    return waitFor(keys().then((all) => this.records(name, all)));
  }

  getKeys(name: TableName, range: KeyRange, limit: number): Steps<Key[]> {
    return waitFor(this.within(name, range).limit(limit).primaryKeys());
  }

  put(name: TableName, records: readonly object[]): void {
    if (records.length > 0) this.writes.push(this.table(name).bulkPut(records));
  }

  delete(name: TableName, keys: readonly Key[]): void {
    if (keys.length > 0) this.writes.push(this.table(name).bulkDelete([...keys]));
  }

  deleteRange(name: TableName, [from, below]: KeyRange): void {
    // Dexie's own counts the records first, so later writes would overtake it.
    const store = Dexie.currentTransaction.idbtrans.objectStore(name);
    store.delete(IDBKeyRange.bound(from, below, false, true));
  }

  clear(name: TableName): void {
    this.writes.push(this.table(name).clear());
  }

  /** Once the transaction has failed, tries each record that it asked for alone. */
  async findUnreadable(): Promise<string[]> {
    const found: string[] = [];
    for (const [name, keys] of this.reads) {
      const read = (key: Key) =>
        this.table(name)
          .get(key)
          .catch((error: unknown) => isUnreadable(error) && found.push(nameOf(name, key)));
      await Promise.all((await keys()).map(read));
    }
    return found;
  }

  private records(name: TableName, keys: readonly Key[]): PromiseExtended<unknown[]> {
    const table = this.table(name);
    if (this.lost.size === 0) return table.bulkGet([...keys]);
    const read = (key: Key) =>
      this.lost.has(nameOf(name, key)) ? Dexie.Promise.resolve({ key }) : table.get(key);
    return Dexie.Promise.all(keys.map(read));
  }

  private within(name: TableName, [from, below]: KeyRange) {
    return this.table(name).where(':id').between(from, below);
  }

  private table(name: TableName): Table<unknown, Key> {
    return this.database.table(name);
  }
}

function nameOf(table: TableName, key: Key): string {
  return `${table} ${String(key)}`;
}
