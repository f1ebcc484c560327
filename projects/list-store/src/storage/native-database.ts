import { fieldsOf } from '../model/plain-value';
import type { Read } from './operation';
import { FORMAT_VERSION } from './records';
import {
  ALL_TABLES,
  type Key,
  type KeyRange,
  type Steps,
  type TableName,
  type Transaction,
} from './tables';

/* eslint-disable @typescript-eslint/prefer-promise-reject-errors -- They pass on what the browser threw. */

// Reading without Dexie: a page's first rows need not wait for its code, and a scroll's are spared its callbacks.

/** Dexie multiplies its version numbers by ten. */
export const NATIVE_VERSION = FORMAT_VERSION * 10;

export function hasIndexedDb(): boolean {
  return Boolean(globalThis.indexedDB as IDBFactory | undefined);
}

/** A connection, if the database is there in today's format. It makes none and changes none. */
export function peek(name: string): Promise<IDBDatabase | 'absent' | 'other'> {
  return new Promise((resolve, reject) => {
    const request = indexedDB.open(name);
    request.onupgradeneeded = () => {
      resolve('absent');
      request.transaction?.abort();
    };
    request.onerror = (event) => {
      // Firefox would report it to the window too.
      event.preventDefault();
      reject(request.error);
    };
    request.onsuccess = () => {
      const { result } = request;
      const hasTables = ALL_TABLES.every((table) => result.objectStoreNames.contains(table));
      const isOurs = result.version === NATIVE_VERSION && hasTables;
      if (!isOurs) result.close();
      resolve(isOurs ? result : 'other');
    };
  });
}

export function deleteDatabase(name: string): Promise<unknown> {
  return new Promise((resolve, reject) => {
    const request = indexedDB.deleteDatabase(name);
    request.onsuccess = resolve;
    request.onerror = () => reject(request.error);
  });
}

/** Requests are answered in order, so it listens to the last of a batch alone. */
export function readNatively<T>(connection: IDBDatabase, work: Read<T>): Promise<T> {
  return new Promise<T>((resolve, reject) => {
    const native = connection.transaction(ALL_TABLES, 'readonly');
    const steps = work(new NativeReads(native) as Partial<Transaction> as Transaction);
    const advance = () => {
      try {
        let step = steps.next();
        while (!step.done && !isPending(step.value)) step = steps.next(step.value);
        // What was read is final, so the transaction's end is not worth another round trip.
        if (step.done) resolve(step.value);
        else (step.value as IDBRequest).onsuccess = advance;
      } catch (error) {
        reject(error);
      }
    };
    const onError = (event: Event) => {
      event.preventDefault();
      reject(native.error ?? (event.target as IDBRequest).error);
      steps.return(undefined as T);
    };
    native.addEventListener('error', onError, { capture: true });
    native.onabort = () => reject(native.error ?? new Error('it was aborted.'));
    advance();
  });
}

class NativeReads implements Pick<Transaction, 'get' | 'getRange' | 'getKeys'> {
  constructor(private readonly native: IDBTransaction) {}

  get(name: TableName, keys: readonly Key[]): Steps<unknown[]> {
    const table = this.native.objectStore(name);
    return resultsOf(keys.map((key) => table.get(key as IDBValidKey)));
  }

  getRange(name: TableName, range: KeyRange): Steps<unknown[]> {
    return resultOf(this.native.objectStore(name).getAll(within(range)));
  }

  getKeys(name: TableName, range: KeyRange, limit: number): Steps<Key[]> {
    const request = this.native.objectStore(name).getAllKeys(within(range), limit);
    return resultOf(request as IDBRequest<Key[]>);
  }
}

function* resultOf<T>(request: IDBRequest<T>): Steps<T> {
  yield request;
  return request.result;
}

function* resultsOf(requests: readonly IDBRequest<unknown>[]): Steps<unknown[]> {
  yield requests.at(-1);
  return requests.map(({ result }) => result);
}

function isPending(value: unknown): boolean {
  return fieldsOf(value)['readyState'] === 'pending';
}

function within([from, below]: KeyRange): IDBKeyRange {
  return IDBKeyRange.bound(from, below, false, true);
}
