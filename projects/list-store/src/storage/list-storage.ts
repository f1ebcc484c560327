import { ListError } from '../model/list-error';
import { fieldsOf } from '../model/plain-value';
import type { Runtime } from '../model/runtime';
import { ClearedError, DexieRepository } from './dexie-repository';
import { closedLists, sweepItems } from './expiry';
import { createDatabase, type ListDatabase, NewerFormatError } from './list-database';
import type { ListRepository } from './list-repository';
import { MemoryRepository } from './memory-repository';
import { Watchdog } from './watchdog';

export interface StorageHost {
  readonly runtime: Runtime;
  /** The keys of the lists that are on screen, which eviction spares for as long as it can. */
  openLists(): string[];
  onFallback(reason: ListError): void;
  /** Another tab has called `clear()`, and this one had not heard. */
  onClearedElsewhere(): void;
}

type Call<T> = (repository: ListRepository) => Promise<T>;

/** After this many evictions a page gives up on a full disk, rather than thrash it. */
const MAX_EVICTIONS = 6;

/** Chooses the repository for each call: the disk for as long as it works, and then memory. */
export class ListStorage {
  private readonly memory = new MemoryRepository();
  private readonly watchdog: Watchdog;
  private database: ListDatabase | undefined;
  private disk: DexieRepository | undefined;
  /** Why the cache is in memory. A disk that is merely full still serves local items. */
  private failure: ListError | undefined;
  private evictions = 0;
  private eviction: Promise<void> | undefined;
  /** Changes on sign-out, so that no call of the earlier user is repeated afterwards. */
  private user = {};

  /** With no `databaseName`, memory is all that was asked for. */
  constructor(
    private readonly databaseName: string | undefined,
    private readonly host: StorageHost,
  ) {
    this.watchdog = new Watchdog(host.runtime);
    if (databaseName === undefined) return;
    try {
      this.connect(databaseName);
    } catch (error) {
      this.lose(error);
    }
  }

  /** For what can be fetched again. Rejects only if a value cannot be cloned, or on sign-out. */
  async cache<T>(call: Call<T>): Promise<T> {
    if (this.failure || !this.disk) return call(this.memory);
    const { user } = this;
    try {
      return await this.onDisk(call);
    } catch (error) {
      if (isCloneError(error) || user !== this.user) throw error;
      return call(this.memory);
    }
  }

  /** For the user's own data, which memory may not stand in for. */
  durable<T>(call: Call<T>): Promise<T> {
    return this.databaseName === undefined ? call(this.memory) : this.onDisk(call);
  }

  /** Rejects if something may be left on disk. */
  async clear(): Promise<void> {
    this.forgetUser();
    try {
      if (this.disk) await this.watchdog.watch(this.disk.clear());
    } catch (error) {
      this.lose(error);
    }
    if (this.disk || !this.database) return;
    if (this.failure instanceof NewerFormatError) throw this.failure;
    await this.watchdog.watch(this.database.delete()).catch((error: unknown) => {
      if (!hasName(error, 'SecurityError')) throw storageError('cannot be cleared', error);
    });
  }

  /** Follows a `clear()`, here or in another tab. */
  forgetUser(): void {
    this.user = {};
    this.disk?.leaveEra();
    void this.memory.clear();
  }

  /** For a page that may have missed a `clear()`. */
  async checkUser(): Promise<void> {
    const { disk } = this;
    if (disk) await this.onDisk(() => disk.checkEra()).catch(() => undefined);
  }

  close(): void {
    this.database?.close();
    this.disk = undefined;
  }

  private connect(name: string): void {
    const onNewerFormat = () => {
      this.lose(new NewerFormatError(name));
    };
    this.database = createDatabase(name, onNewerFormat);
    this.disk = new DexieRepository(this.database);
    this.database.on('versionchange', ({ newVersion }) => {
      if (newVersion === null) this.lose(new Error('it was deleted. Reload the page.'));
      else onNewerFormat();
      return false; // Skips Dexie's own handler, which would open it again.
    });
  }

  private async onDisk<T>(call: Call<T>): Promise<T> {
    const { user } = this;
    for (let attempt = 0; this.disk && user === this.user; attempt++) {
      try {
        return await this.watchdog.watch(call(this.disk));
      } catch (error) {
        if (isCloneError(error)) throw error;
        if (user !== this.user) break;
        if (error instanceof ClearedError) this.host.onClearedElsewhere();
        else if (!hasName(error, 'QuotaExceededError')) this.lose(error);
        else if (!(await this.makeRoom(attempt))) throw this.fallBack('is full', error);
      }
    }
    const isSameUser = user === this.user;
    if (isSameUser && this.failure) throw this.failure;
    throw new ListError('storage', `The store was ${isSameUser ? 'closed' : 'cleared'} meanwhile.`);
  }

  /** First the older half of the closed lists goes, then the whole cache. */
  private async makeRoom(attempt: number): Promise<boolean> {
    const { disk } = this;
    if (!disk || attempt > 1) return false;
    if (!this.eviction && this.evictions++ >= MAX_EVICTIONS) return false;
    const evict = async () => {
      if (attempt > 0) return disk.dropCache();
      const closed = closedLists(await disk.readLists(), this.host.openLists());
      await disk.deleteLists(closed.slice(closed.length >> 1).map(({ key }) => key));
      await sweepItems(disk);
    };
    // Writes that fail together share one eviction. If it fails too, their next attempt says so.
    this.eviction ??= this.watchdog
      .watch(evict())
      .catch(() => undefined)
      .then(() => (this.eviction = undefined));
    await this.eviction;
    return true;
  }

  private lose(cause: unknown): void {
    if (this.failure && !this.disk) return;
    this.close();
    this.watchdog.giveUp(this.fallBack('cannot be used', cause));
  }

  private fallBack(what: string, cause: unknown): ListError {
    this.failure = cause instanceof NewerFormatError ? cause : storageError(what, cause);
    this.host.onFallback(this.failure);
    return this.failure;
  }
}

export function isCloneError(error: unknown): boolean {
  return hasName(error, 'DataCloneError');
}

function storageError(what: string, cause: unknown): ListError {
  const { name, message } = fieldsOf(cause);
  return new ListError('storage', `IndexedDB ${what}: ${String(message || name)}`, { cause });
}

/** Dexie may wrap the browser's error in one of its own, or in one for a whole batch. */
function hasName(error: unknown, wanted: string): boolean {
  const { name, inner, failures } = fieldsOf(error);
  const causes = [inner, fieldsOf(failures)[0]];
  return name === wanted || causes.some((cause) => cause !== undefined && hasName(cause, wanted));
}
