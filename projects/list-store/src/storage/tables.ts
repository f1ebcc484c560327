export const CACHE_TABLES = ['lists', 'chunks', 'items'] as const;
export const LOG_TABLES = ['changes', 'meta'] as const;
/** What only this browser has. It is written with strict durability. */
const USER_TABLES = ['locals', 'outbox', 'promotions'] as const;
/** All that belongs to one account. */
export const ACCOUNT_TABLES = [...CACHE_TABLES, ...LOG_TABLES, ...USER_TABLES] as const;
export const ALL_TABLES = [...ACCOUNT_TABLES, 'accounts'] as const;

export type TableName = (typeof ALL_TABLES)[number];

/** A chunk's key is its `[list, key]`. Every other record has its own in `key`. */
export type Key = string | number | readonly [string, number];

export type KeyRange = readonly [from: Key, below: Key];

/**
 * Work in a transaction. `yield*` waits as `await` would, but `await` lets IndexedDB commit early
 * under zone.js, and would let two transactions in memory interleave.
 */
export type Steps<T> = Generator<unknown, T, unknown>;

/** Requests are sent when they are made, and take effect in that order. */
export interface Transaction {
  /** Records are `unknown` until they have been checked. */
  get(table: TableName, keys: readonly Key[]): Steps<unknown[]>;
  getRange(table: TableName, range: KeyRange): Steps<unknown[]>;
  getKeys(table: TableName, range: KeyRange, limit: number): Steps<Key[]>;
  put(table: TableName, records: readonly object[]): void;
  delete(table: TableName, keys: readonly Key[]): void;
  deleteRange(table: TableName, range: KeyRange): void;
  clear(table: TableName): void;
}

/** Only 'durable' may write the user's tables, and `accounts`. */
export type Mode = 'read' | 'write' | 'durable';

/** IndexedDB or memory. Transactions are atomic, and take effect in the order they were started. */
export interface Tables {
  transact<T>(mode: Mode, work: (transaction: Transaction) => Steps<T>): Promise<T>;
}

/** Later than any string key. */
export const LAST_KEY: Key = ['', 0];

export const EVERY_KEY: KeyRange = ['', LAST_KEY];

export function startingWith(prefix: string): KeyRange {
  const next = String.fromCharCode(prefix.charCodeAt(prefix.length - 1) + 1);
  return [prefix, prefix.slice(0, -1) + next];
}

/** A result as a step of a transaction. Only Dexie's may be promises. */
export function* waitFor<T>(result: T | PromiseLike<T>): Steps<T> {
  return (yield result) as T;
}
