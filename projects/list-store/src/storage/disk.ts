import { ListError } from '../model/list-error';
import type { Runtime } from '../model/runtime';
import { DexieTables } from './dexie-tables';
import { createDatabase } from './list-database';
import type { Read } from './operation';
import {
  clearedError,
  DiskFailure,
  diskFailure,
  hasName,
  isCloneError,
  storageError,
} from './storage-errors';
import { type Mode, type Tables, type Transaction, waitFor } from './tables';
import { Watchdog } from './watchdog';

/**
 * IndexedDB, with each failure kept as small as its cause: a transaction, then a connection. Only
 * a `DiskFailure` says that the database as a whole is at fault.
 */
export class Disk implements Tables {
  private readonly watchdog: Watchdog;
  private connection: DexieTables | undefined;
  /** Why there will be no other connection. */
  private end: DiskFailure | undefined;

  constructor(
    private readonly name: string,
    runtime: Runtime,
    private readonly onEnd: (failure: DiskFailure) => void,
  ) {
    this.watchdog = new Watchdog(runtime, () => {
      this.disconnect();
      return diskFailure(
        'passing',
        new Error('it does not answer. Another tab may be blocking it.'),
      );
    });
  }

  /** Reports a browser that has no IndexedDB at once. */
  open(): void {
    try {
      this.connect();
    } catch {
      // `onEnd` has been told.
    }
  }

  async transact<T>(mode: Mode, work: Read<T>): Promise<T> {
    for (let attempt = 1; ; attempt++) {
      const connection = this.connect();
      let isGivenUp = false;
      // The caller is told that it failed, so it must not take effect when the database wakes up.
      const guarded: Read<T> = function* (transaction) {
        const result = yield* work(transaction);
        if (isGivenUp) throw clearedError();
        return result;
      };
      try {
        return await this.watchdog.watch(connection.transact(mode, guarded));
      } catch (error) {
        isGivenUp = true;
        this.throwIfHopeless(error);
        // The same again, then on a new connection, then once more if the database takes others.
        if (attempt === 2 && connection === this.connection) this.disconnect();
        if (attempt === 3 && !(await this.watchdog.watch(this.works()))) {
          throw this.end ?? diskFailure('passing', error);
        }
        if (attempt === 4) throw storageError('refuses a record', error);
      }
    }
  }

  /** Whether it takes a write. If the database is blocked, the answer comes when it is free. */
  async works(): Promise<boolean> {
    try {
      await this.connect().transact('write', probe);
      return true;
    } catch {
      this.disconnect();
      return false;
    }
  }

  /** The last resort of a sign-out. */
  async delete(): Promise<void> {
    if (this.end?.is === 'not-ours') throw this.end;
    this.disconnect();
    if (!(globalThis.indexedDB as IDBFactory | undefined)) return;
    try {
      await this.watchdog.watch(createDatabase(this.name, () => undefined).delete());
    } catch (error) {
      if (!hasName(error, 'SecurityError')) throw storageError('cannot be cleared', error);
    }
  }

  close(): void {
    this.end ??= new DiskFailure('final', 'The store was closed meanwhile.');
    this.disconnect();
  }

  private connect(): DexieTables {
    if (this.end) throw this.end;
    try {
      this.connection ??= new DexieTables(createDatabase(this.name, (it) => void this.lose(it)));
      return this.connection;
    } catch (error) {
      throw this.lose(diskFailure('final', error));
    }
  }

  private disconnect(): void {
    this.connection?.database.close();
    this.connection = undefined;
  }

  private throwIfHopeless(error: unknown): void {
    if (this.end) throw this.end;
    if (error instanceof ListError || isCloneError(error)) throw error;
    if (hasName(error, 'QuotaExceededError')) throw diskFailure('full', error);
    if (hasName(error, 'SecurityError')) throw this.lose(diskFailure('final', error));
  }

  private lose(failure: DiskFailure): DiskFailure {
    if (this.end) return this.end;
    this.end = failure;
    this.disconnect();
    this.onEnd(failure);
    this.watchdog.giveUp(failure);
    return failure;
  }
}

function probe(transaction: Transaction) {
  transaction.put('meta', [{ key: 'probe' }]);
  transaction.delete('meta', ['probe']);
  return waitFor(undefined);
}
