import { type DBCoreRangeType, Dexie, type Table, type Transaction as Scope } from 'dexie';
import { fieldsOf } from '../model/plain-value';
import type { Read } from './operation';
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
  type Transaction,
  waitFor,
} from './tables';

// eslint-disable-next-line @typescript-eslint/no-unsafe-enum-assignment -- The enum is not there at run time.
const RANGE = 2 as DBCoreRangeType;

/** Runs work on Dexie's tables. If it fails, it rejects with the first cause, once the writes have been undone. */
export function transactIn<T>(database: Dexie, mode: Mode, work: Read<T>): Promise<T> {
  const tables = mode === 'write' ? [...CACHE_TABLES, ...LOG_TABLES] : [...ALL_TABLES];
  const run = (scope: Scope) => {
    const transaction = new DexieTransaction(scope);
    const steps = work(transaction);
    // No `await`: only Dexie's own promises keep its transaction alive under zone.js.
    const advance = (given: unknown): unknown => {
      const { done, value } = steps.next(given);
      return done
        ? transaction.written().then(() => value)
        : Dexie.Promise.resolve(value).then(advance);
    };
    return advance(undefined) as Promise<T>;
  };
  return Promise.resolve(database.transaction(mode === 'read' ? 'r!' : 'rw!', tables, run));
}

/** A record that cannot be read is given as a damaged one. */
class DexieTransaction implements Transaction {
  readonly #writes: PromiseLike<unknown>[] = [];

  constructor(private readonly scope: Scope) {}

  get(name: TableName, keys: readonly Key[]): Steps<unknown[]> {
    return waitFor(this.#recordsAt(name, keys));
  }

  getRange(name: TableName, range: KeyRange): Steps<unknown[]> {
    const oneByOne = (error: unknown) =>
      isUnreadable(error)
        ? this.#within(name, range)
            .primaryKeys()
            .then((keys) => this.#recordsAt(name, keys))
        : fail(error);
    return waitFor(this.#within(name, range).toArray().catch(oneByOne));
  }

  getKeys(name: TableName, range: KeyRange, limit: number): Steps<Key[]> {
    return waitFor(this.#within(name, range).limit(limit).primaryKeys());
  }

  put(name: TableName, records: readonly object[]): void {
    if (records.length > 0) this.#write(this.#table(name).bulkPut(records));
  }

  delete(name: TableName, keys: readonly Key[]): void {
    if (keys.length > 0) this.#write(this.#table(name).bulkDelete([...keys]));
  }

  /** A collection's `delete` counts first, and later requests would overtake it. */
  deleteRange(name: TableName, [lower, upper]: KeyRange): void {
    const range = { type: RANGE, lower, upper, upperOpen: true };
    const trans = this.scope.idbtrans;
    this.#write(this.#table(name).core.mutate({ type: 'deleteRange', trans, range }));
  }

  clear(name: TableName): void {
    this.#write(this.#table(name).clear());
  }

  written(): PromiseLike<unknown> {
    return Dexie.Promise.all(this.#writes).catch((error: unknown) => {
      // A bulk call wraps the browser's errors, whose names say whether the disk is full.
      const [cause = error] = Object.values(fieldsOf(fieldsOf(error)['failures']));
      throw cause;
    });
  }

  #write(call: Promise<unknown>): void {
    // `written` reports it.
    call.catch(() => undefined);
    this.#writes.push(call);
  }

  #recordsAt(name: TableName, keys: readonly Key[]): PromiseLike<unknown[]> {
    const read = (key: Key) =>
      this.#table(name)
        .get(key)
        .catch((error: unknown) => (isUnreadable(error) ? { key } : fail(error)));
    return Dexie.Promise.all(keys.map(read));
  }

  #within(name: TableName, [from, below]: KeyRange) {
    return this.#table(name).where(':id').between(from, below);
  }

  #table(name: TableName): Table<unknown, Key> {
    return this.scope.table<unknown, Key>(name);
  }
}

function fail(error: unknown): never {
  throw error;
}
