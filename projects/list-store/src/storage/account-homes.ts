import { isSignedIn, NO_ACCOUNT } from '../model/account';
import type { Runtime } from '../model/runtime';
import { isInFirstDatabase, noteTurnOf, type Place, readAccounts } from './account-directory';
import { signOut } from './change-operations';
import { Disk } from './disk';
import type { Store } from './expiry';
import { MemoryTables } from './memory-tables';
import { Repository } from './repository';

/** Where each account's data is, and the work on it that needs no account to be in force. */
export class AccountHomes {
  readonly #memories = new Map<string, MemoryTables>();
  readonly #work = new Map<string, Promise<unknown>>();
  readonly #wipedAt = new Map<string, number>();
  readonly #visits = new Set<Disk>();

  /** With no `databaseName`, memory is all that was asked for. */
  constructor(
    private readonly databaseName: string | undefined,
    private readonly runtime: Runtime,
  ) {}

  of(account: string): Place | MemoryTables {
    const { databaseName } = this;
    const memories = this.#memories;
    if (databaseName !== undefined) return { databaseName, account };
    const tables = memories.get(account) ?? new MemoryTables();
    memories.set(account, tables);
    return tables;
  }

  /** What has to end before the account's data is used again. It never rejects. */
  workOn(account: string): Promise<unknown> | undefined {
    return this.#work.get(account);
  }

  waitFor(account: string, work: Promise<unknown>): void {
    const all = Promise.allSettled([this.workOn(account), work]).then(() => undefined);
    this.#work.set(account, all);
  }

  /** Notes the account's turn. If it is the first to sign in, it gets what was stored with none. */
  enter(account: string): void {
    this.#visit(undefined, async (directory, databaseName) => {
      await isInFirstDatabase(directory, { databaseName, account });
      const [latest] = await directory.transact('read', readAccounts);
      if (latest !== account) await directory.transact('durable', noteTurnOf(account));
    }).catch(() => undefined);
  }

  /** Before anyone has signed in, it is whoever stored something with no account. */
  async lastSignedIn(): Promise<string> {
    return (await this.#all()).find(isSignedIn) ?? NO_ACCOUNT;
  }

  /** One account's failure does not keep the others from their turn. */
  async visitAllBut(own: string, work: (store: Store) => Promise<void>): Promise<void> {
    for (const account of own === NO_ACCOUNT ? [] : await this.#all()) {
      if (account === own) continue;
      await this.#visit(account, (disk) => work(this.#storeOn(disk))).catch(() => undefined);
    }
  }

  /** Gives the wipe's position in the log, if it has one. Rejects if something may be left. */
  wipe(account: string): Promise<number | undefined> {
    this.#memories.delete(account);
    const wiped = Promise.resolve(this.workOn(account)).then(() => this.#wipeDisk(account));
    this.waitFor(account, wiped);
    return wiped;
  }

  /** A tab has wiped the account's database at that position. False if that is no news. */
  noteWiped(account: string, position: number): boolean {
    if (position <= (this.#wipedAt.get(account) ?? 0)) return false;
    this.#wipedAt.set(account, position);
    this.#memories.delete(account);
    return true;
  }

  /** A wipe goes on. */
  close(): void {
    for (const disk of this.#visits) disk.close();
  }

  async #wipeDisk(account: string): Promise<number | undefined> {
    const { databaseName } = this;
    if (databaseName === undefined) return undefined;
    const disk = new Disk({ databaseName, account }, this.runtime, () => undefined);
    try {
      const position = await this.#storeOn(disk).write(signOut());
      this.noteWiped(account, position);
      return position;
    } catch (error) {
      await disk.delete(error);
      return undefined;
    } finally {
      disk.close();
    }
  }

  async #all(): Promise<string[]> {
    const read = this.#visit(undefined, (directory) => directory.transact('read', readAccounts));
    return (await read.catch(() => undefined)) ?? [];
  }

  /** With no `account`, it connects to the directory. */
  async #visit<T>(
    account: string | undefined,
    work: (disk: Disk, databaseName: string) => Promise<T>,
  ): Promise<T | undefined> {
    const { databaseName } = this;
    if (databaseName === undefined) return undefined;
    const disk = new Disk({ databaseName, account }, this.runtime, () => undefined);
    this.#visits.add(disk);
    try {
      return await work(disk, databaseName);
    } finally {
      this.#visits.delete(disk);
      disk.close();
    }
  }

  #storeOn(disk: Disk): Store {
    return new Repository(disk, this.runtime.clock, () => undefined);
  }
}
