import type { Dexie } from 'dexie';
import { MemoryTables } from './memory-tables';
import { peek, readNatively } from './native-database';
import type { Read } from './operation';
import { type DiskFailure, diskFailure, isUnreadable, lossBy } from './storage-errors';
import type { Mode, Tables } from './tables';

interface Opened {
  readonly database: Dexie;
  readonly transactIn: typeof import('./list-database').transactIn;
}

/**
 * One database. Until something is written, it is read on a connection that needs no Dexie. Once it is
 * closed, as for the back/forward cache, every call fails.
 */
export class DexieTables implements Tables {
  /** Asked for at once, as the network may be gone when it is needed. */
  readonly #code = import('./list-database');
  #peeked: ReturnType<typeof peek> | undefined;
  #opened: Promise<Opened> | undefined;
  #lastBegun: Promise<void> | undefined;
  #isWrittenTo = false;
  #early: IDBDatabase | undefined;
  #database: Dexie | undefined;
  #isClosed = false;

  constructor(
    readonly name: string,
    private readonly onLost: (failure: DiskFailure) => void,
  ) {
    // A transaction reports it.
    this.#code.catch(() => undefined);
  }

  get isOpen(): boolean {
    return this.#database?.isOpen() ?? (this.#early !== undefined && !this.#opened);
  }

  async transact<T>(mode: Mode, work: Read<T>): Promise<T> {
    const isEarly = !(this.#isWrittenTo ||= mode !== 'read') && !this.#database?.isOpen();
    const found = isEarly && (await this.#peek());
    if (typeof found === 'object' && !this.#database?.isOpen()) return this.#read(found, work);
    if (found === 'absent' && !this.#database?.isOpen()) {
      // The first request of a first visit need not wait until the tables are on disk.
      this.#open().catch(() => undefined);
      return new MemoryTables().transact(mode, work);
    }
    return this.#inTurn(mode, work);
  }

  static async exists(name: string): Promise<boolean> {
    const found = await peek(name);
    if (typeof found === 'object') found.close();
    return found !== 'absent';
  }

  close(): void {
    this.#isClosed = true;
    this.#early?.close();
    this.#database?.close();
  }

  #peek(): ReturnType<typeof peek> {
    return (this.#peeked ??= peek(this.name).then((found) => {
      if (typeof found === 'string') return found;
      if (this.#isClosed) found.close();
      found.onversionchange = ({ newVersion }) => {
        this.close();
        this.onLost(lossBy(newVersion, this.name));
      };
      return (this.#early = found);
    }));
  }

  /** Dexie begins a transaction a moment after the call, and a read must not overtake it. */
  async #inTurn<T>(mode: Mode, work: Read<T>): Promise<T> {
    const earlier = this.#lastBegun;
    let onBegun = () => undefined as void;
    this.#lastBegun = new Promise((resolve) => (onBegun = resolve));
    const noted: Read<T> = (transaction) => (onBegun(), work(transaction));
    try {
      const [{ database, transactIn }] = await Promise.all([this.#open(), earlier]);
      return await (mode === 'read'
        ? this.#read(database.backendDB(), noted)
        : transactIn(database, mode, noted));
    } finally {
      onBegun();
    }
  }

  /** Dexie can go on past a record that cannot be read. */
  async #read<T>(connection: IDBDatabase, work: Read<T>): Promise<T> {
    try {
      return await readNatively(connection, work);
    } catch (error) {
      if (!isUnreadable(error)) throw error;
      const { database, transactIn } = await this.#open();
      return transactIn(database, 'read', work);
    }
  }

  #open(): Promise<Opened> {
    return (this.#opened ??= (async () => {
      const { createDatabase, transactIn } = await this.#code.catch((cause: unknown) => {
        throw diskFailure('passing', cause);
      });
      await this.#peek();
      if (this.#isClosed) throw new Error('the connection was closed.');
      const database = (this.#database = createDatabase(this.name, this.onLost));
      await database.open();
      this.#early?.close();
      return { database, transactIn };
    })());
  }
}
