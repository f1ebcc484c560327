import { NO_ACCOUNT } from '../model/account';
import { advised } from '../model/development';
import { ListError } from '../model/list-error';
import type { Runtime } from '../model/runtime';
import { type Address, Connection } from './connection';
import { deleteDatabase, hasIndexedDb } from './native-database';
import type { Read } from './operation';
import {
  clearedError,
  DiskFailure,
  diskFailure,
  hasName,
  isCloneError,
  storageError,
} from './storage-errors';
import { type Mode, type Tables, waitFor } from './tables';
import { Watchdog } from './watchdog';

/**
 * IndexedDB, with each failure kept as small as its cause: a transaction, then a connection. Only
 * a `DiskFailure` says that the database as a whole is at fault.
 */
export class Disk implements Tables {
  private readonly watchdog: Watchdog;
  #connection: Connection | undefined;
  /** Known once a connection has found the account's database. */
  #name: string | undefined;
  /** Why there will be no other connection. */
  #end: DiskFailure | undefined;

  constructor(
    private readonly address: Address,
    runtime: Runtime,
    private readonly onEnd: (failure: DiskFailure) => void,
  ) {
    this.watchdog = new Watchdog(runtime, () => {
      this.#disconnect();
      return diskFailure(
        'passing',
        new Error(advised('it does not answer.', ngDevMode && 'Another tab may be blocking it.')),
      );
    });
  }

  /** Reports a browser that has no IndexedDB at once. */
  open(): void {
    try {
      this.#connect();
    } catch {
      // `onEnd` has been told.
    }
  }

  async transact<T>(mode: Mode, work: Read<T>): Promise<T> {
    for (let attempt = 1; ; attempt++) {
      const connection = this.#connect();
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
        this.#throwIfHopeless(error);
        // The same again, then on a new connection, then once more if the database takes others.
        if (attempt === 2 && connection === this.#connection) this.#disconnect();
        if (attempt === 3 && !(await this.watchdog.watch(this.works()))) {
          throw this.#end ?? diskFailure('passing', error);
        }
        if (attempt === 4) throw storageError('refuses a record', error);
      }
    }
  }

  /** Whether it takes a write of so many bytes. If it is blocked, the answer comes when it is free. */
  async works(bytes = 0): Promise<boolean> {
    try {
      await this.#connect().transact('write', probe(bytes));
      return true;
    } catch (error) {
      if (!isFull(error) || !this.#connection?.isOpen) this.#disconnect();
      return false;
    }
  }

  /** The last resort of a sign-out. */
  async delete(cause: unknown): Promise<void> {
    if (this.#end?.is === 'not-ours') throw this.#end;
    this.#disconnect();
    if (!hasIndexedDb() || isDenied(cause)) return;
    const { databaseName, account } = this.address;
    // Only the directory can say whose the first database is.
    const name = this.#name ?? (account === NO_ACCOUNT ? databaseName : undefined);
    if (name === undefined) throw storageError('cannot be cleared', cause);
    try {
      await this.watchdog.watch(deleteDatabase(name));
    } catch (error) {
      if (!isDenied(error)) throw storageError('cannot be cleared', error);
    }
  }

  close(): void {
    this.#end ??= new DiskFailure('final', clearedError().message);
    this.#disconnect();
  }

  #connect(): Connection {
    if (this.#end) throw this.#end;
    try {
      return (this.#connection ??= new Connection(
        this.address,
        (name) => (this.#name = name),
        (failure) => void this.#lose(failure),
      ));
    } catch (error) {
      throw this.#lose(diskFailure('final', error));
    }
  }

  #disconnect(): void {
    this.#connection?.close();
    this.#connection = undefined;
  }

  #throwIfHopeless(error: unknown): void {
    if (this.#end) throw this.#end;
    if (error instanceof DiskFailure && error.is === 'wiped') throw this.#lose(error);
    if (error instanceof ListError || isCloneError(error)) throw error;
    if (isDenied(error)) throw this.#lose(diskFailure('final', error));
    if (!isFull(error)) return;
    // A connection that has failed to open never will.
    if (!this.#connection?.isOpen) this.#disconnect();
    throw diskFailure('full', error);
  }

  #lose(failure: DiskFailure): DiskFailure {
    if (this.#end) return this.#end;
    this.#end = failure;
    this.#disconnect();
    this.onEnd(failure);
    this.watchdog.giveUp(failure);
    return failure;
  }
}

function probe(bytes: number): Read<undefined> {
  return (transaction) => {
    transaction.put('lists', [{ key: 'probe', padding: new Uint8Array(bytes) }]);
    transaction.delete('lists', ['probe']);
    return waitFor(undefined);
  };
}

function isFull(error: unknown): boolean {
  return hasName(error, 'QuotaExceededError');
}

function isDenied(error: unknown): boolean {
  return hasName(error, 'SecurityError') || (error instanceof DiskFailure && isDenied(error.cause));
}
