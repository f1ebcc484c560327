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

const NO_LIMIT = 0;

/**
 * One transaction on the connection that Dexie has opened. Requests are answered in order, so it
 * listens to the last of a batch alone, where Dexie's tables would run a callback for each.
 */
export class DiskTransaction implements Transaction {
  private readonly native: IDBTransaction;
  /** For each read so far, a way to find the keys that it covered. */
  private readonly reads: [TableName, Read<readonly Key[]>][] = [];
  private cause: Error | undefined;

  /** `lost` names the records that cannot be read. They are given as damaged ones. */
  constructor(
    private readonly connection: IDBDatabase,
    private readonly mode: Mode,
    private readonly lost?: ReadonlySet<string>,
  ) {
    this.native = connection.transaction(
      mode === 'write' ? [...CACHE_TABLES, ...LOG_TABLES] : ALL_TABLES,
      mode === 'read' ? 'readonly' : 'readwrite',
      { durability: mode === 'durable' ? 'strict' : 'default' },
    );
  }

  /** If it fails, it rejects with the first cause, once the writes have been undone. */
  run<T>(work: Read<T>): Promise<T> {
    const { native } = this;
    return new Promise<T>((resolve, reject) => {
      let steps: Steps<T> | undefined;
      const advance = () => {
        try {
          let step = (steps ??= work(this)).next();
          while (!step.done && !isPending(step.value)) step = steps.next(step.value);
          const { done, value } = step;
          if (!done) (value as IDBRequest).onsuccess = advance;
          // What was read is final, so the transaction's end is not worth another round trip.
          else if (this.mode === 'read') resolve(value);
          else native.oncomplete = () => resolve(value);
        } catch (error) {
          this.fail(error);
        }
      };
      const onError = (event: Event) => {
        // Firefox would report it to the window too.
        event.preventDefault();
        this.fail((event.target as IDBRequest).error);
      };
      native.addEventListener('error', onError, { capture: true });
      native.onabort = () => reject(native.error ?? this.cause ?? new Error('it was aborted.'));
      advance();
    });
  }

  get(name: TableName, keys: readonly Key[]): Steps<unknown[]> {
    const table = this.native.objectStore(name);
    const isLost = (key: Key) => this.lost?.has(nameOf(name, key));
    this.reads.push([name, () => waitFor(keys)]);
    return resultsOf(
      keys.map((key) => (isLost(key) ? { result: { key } } : table.get(key as IDBValidKey))),
    );
  }

  getRange(name: TableName, range: KeyRange): Steps<unknown[]> {
    const keys: Read<Key[]> = (it) => it.getKeys(name, range, NO_LIMIT);
    this.reads.push([name, keys]);
    if (!this.lost) return resultOf(this.native.objectStore(name).getAll(within(range)));
    return this.getFound(name, keys(this));
  }

  getKeys(name: TableName, range: KeyRange, limit: number): Steps<Key[]> {
    return resultOf(
      this.native.objectStore(name).getAllKeys(within(range), limit) as IDBRequest<Key[]>,
    );
  }

  put(name: TableName, records: readonly object[]): void {
    for (const record of records) this.native.objectStore(name).put(record);
  }

  delete(name: TableName, keys: readonly Key[]): void {
    for (const key of keys) this.native.objectStore(name).delete(key as IDBValidKey);
  }

  deleteRange(name: TableName, range: KeyRange): void {
    this.native.objectStore(name).delete(within(range));
  }

  clear(name: TableName): void {
    this.native.objectStore(name).clear();
  }

  /** Once the transaction has failed, tries each record that it asked for alone. */
  async findUnreadable(): Promise<string[]> {
    const alone = <T>(work: Read<T>) => new DiskTransaction(this.connection, 'read').run(work);
    const found: string[] = [];
    for (const [name, keys] of this.reads) {
      const read = (key: Key) =>
        alone((it) => it.get(name, [key])).catch(
          (error: unknown) => isUnreadable(error) && found.push(nameOf(name, key)),
        );
      await Promise.all((await alone(keys)).map(read));
    }
    return found;
  }

  private fail(error: unknown): void {
    this.cause ??= error as Error;
    try {
      this.native.abort();
    } catch {
      // It is being aborted already.
    }
  }

  private *getFound(name: TableName, keys: Steps<Key[]>): Steps<unknown[]> {
    return yield* this.get(name, yield* keys);
  }
}

function* resultOf<T>(request: IDBRequest<T>): Steps<T> {
  yield request;
  return request.result;
}

function* resultsOf(requests: readonly { result: unknown }[]): Steps<unknown[]> {
  yield requests.findLast(isPending);
  return requests.map(({ result }) => result);
}

function isPending(value: unknown): boolean {
  return fieldsOf(value)['readyState'] === 'pending';
}

function within([from, below]: KeyRange): IDBKeyRange {
  return IDBKeyRange.bound(from, below, false, true);
}

function nameOf(table: TableName, key: Key): string {
  return `${table} ${String(key)}`;
}
