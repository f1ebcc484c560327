import { isInFirstDatabase, ownDatabaseOf, type Place } from './account-directory';
import { DexieTables } from './dexie-tables';
import { hasIndexedDb } from './native-database';
import type { Read } from './operation';
import type { DiskFailure } from './storage-errors';
import type { Mode, Tables } from './tables';

/** With no `account`, it is the directory's. */
export type Address = Place | { readonly databaseName: string; readonly account?: undefined };

/** A connection to one account's database, which it finds through the directory. */
export class Connection implements Tables {
  #tables: DexieTables;
  /** Every transaction waits for this one promise, so that none overtakes another. */
  #found: Promise<void> | undefined;
  #isClosed = false;

  /** Throws if the browser has no IndexedDB. `onFound` is given the database's name. */
  constructor(
    private readonly address: Address,
    private readonly onFound: (name: string) => void,
    private readonly onLost: (failure: DiskFailure) => void,
  ) {
    if (!hasIndexedDb()) throw new Error('this browser has no IndexedDB.');
    this.#tables = new DexieTables(address.databaseName, onLost);
    // The first read leaves before anything else is set up. A transaction reports its failure.
    this.#found = this.#find();
    this.#found.catch(() => undefined);
  }

  async transact<T>(mode: Mode, work: Read<T>): Promise<T> {
    await (this.#found ??= this.#find());
    if (this.#isClosed) throw new Error('the connection was closed.');
    return this.#tables.transact(mode, work);
  }

  get isOpen(): boolean {
    return this.#tables.isOpen;
  }

  close(): void {
    this.#isClosed = true;
    this.#tables.close();
  }

  async #find(): Promise<void> {
    const { address } = this;
    if (address.account === undefined) return;
    const isFirst = await isInFirstDatabase(this.#tables, address).catch((error: unknown) => {
      this.#found = undefined;
      throw error;
    });
    if (!isFirst && !this.#isClosed) {
      this.#tables.close();
      this.#tables = new DexieTables(ownDatabaseOf(address), this.onLost);
    }
    if (!this.#isClosed) this.onFound(this.#tables.name);
  }
}
