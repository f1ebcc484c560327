import type { Change } from '../model/change';
import type { Runtime } from '../model/runtime';
import type { Place } from './account-directory';
import { commit } from './change-operations';
import { Disk } from './disk';
import { Eviction, type EvictionHost } from './eviction';
import { MemoryTables } from './memory-tables';
import type { Placed, Read, Reading, Write } from './operation';
import { Repository } from './repository';
import { StandIn } from './stand-in';
import { clearedError, DiskFailure } from './storage-errors';

/** A disk that was full is used again once it has this much room. */
const ROOM_TO_RETURN = 1_000_000;

export interface StorageHost extends EvictionHost {
  /** These changes have been stored, by this tab or by another. */
  onNews(news: readonly Placed[]): void;
  onFallback(reason: DiskFailure): void;
  /** The disk takes writes again. Call `returnToDisk` when no change is being stored. */
  onRecovered(): Promise<void>;
}

/** Chooses the place for each call: the disk while it works, and memory while it does not. */
export class ListStorage {
  /** Undefined if memory is all that was asked for. */
  readonly place: Place | undefined;
  readonly #persistent: { disk: Disk; repository: Repository; room: Eviction } | undefined;
  #memory: StandIn;
  /** Why the cache is in memory. */
  failure: DiskFailure | undefined;
  /** The calls of `tryToReturn` since the probe under way began, its own included. */
  #probesWanted = 0;
  /** What every later call waits for. */
  #barrier: Promise<unknown> | undefined;
  isClosed = false;

  constructor(
    home: Place | MemoryTables,
    private readonly runtime: Runtime,
    private readonly host: StorageHost,
  ) {
    this.#memory = this.#newMemory(home instanceof MemoryTables ? home : undefined);
    if (home instanceof MemoryTables) return;
    this.place = home;
    const disk = new Disk(home, runtime, (failure) => this.#fallBack(failure));
    const repository = new Repository(disk, runtime.clock, (news) => {
      if (this.failure) this.#memory.mirror(news);
      host.onNews(news);
    });
    this.#persistent = { disk, repository, room: new Eviction(repository, host) };
    disk.open();
  }

  /** This tab's place in the log that all tabs share. Undefined until it has first asked. */
  get position(): number | undefined {
    return this.#persistent ? this.#persistent.repository.position : 0;
  }

  /** Whether other tabs can read what is written now. */
  get isShared(): boolean {
    return this.#persistent !== undefined && !this.failure;
  }

  /** The cache is in memory, but the user's data and the log are still read from the disk. */
  get isFull(): boolean {
    return this.failure?.is === 'full';
  }

  /** The disk has failed, and may work again. */
  get isAway(): boolean {
    return this.failure?.is === 'passing';
  }

  /** The browser has no disk for this site, and so holds nothing from an earlier visit. */
  get isGone(): boolean {
    return this.failure?.is === 'final' || this.failure?.is === 'wiped';
  }

  /** Memory may not stand in for the disk if what is read `isUsers`, the user's own data. */
  read<T>(read: Read<T>, isUsers = false): Promise<Reading<T>> {
    return this.#run((repository) => repository.read(read), isUsers);
  }

  write<T>(write: Write<T>, since = this.position): Promise<T> {
    const isUsers = write.mode === 'durable';
    if (!isUsers && this.isAway) this.tryToReturn();
    const call = (repository: Repository) =>
      repository.write(write, repository === this.#persistent?.repository ? since : undefined);
    return this.#run(call, isUsers);
  }

  /** Holds back the calls that are made from now on, until this one has ended. */
  goFirst<T>(call: Promise<T>): Promise<T> {
    const barrier = Promise.allSettled([this.#barrier, call]).then(() => {
      if (this.#barrier === barrier) this.#barrier = undefined;
    });
    this.#barrier = barrier;
    return call;
  }

  /** If memory stands in for the disk, finds out in the background whether it still has to. */
  tryToReturn(): void {
    const persistent = this.#persistent;
    if (!persistent || !(this.isAway || this.isFull) || this.#probesWanted++ > 0) return;
    void persistent.disk.works(this.isFull ? ROOM_TO_RETURN : 0).then(async (works) => {
      if (works) await this.host.onRecovered().catch(() => undefined);
      // A probe that began before a call says nothing of the disk at that call.
      const isOutdated = !works && this.#probesWanted > 1;
      this.#probesWanted = 0;
      if (isOutdated) this.tryToReturn();
    });
  }

  /** Gives the changes that the disk has yet to be told of. Rejects if it fails again. */
  async returnToDisk(): Promise<Change[]> {
    await this.#barrier;
    // What other tabs have done comes first, so that this one's older changes can yield to it.
    await this.#persistent?.repository.write(commit([]));
    if (this.failure && !this.isAway && !this.isFull) throw this.failure;
    const { changes } = this.#memory;
    this.failure = undefined;
    this.#memory = this.#newMemory();
    return changes;
  }

  /** Every later call rejects. */
  close(): void {
    this.isClosed = true;
    this.#persistent?.disk.close();
  }

  async #run<T>(call: (repository: Repository) => Promise<T>, isUsers: boolean): Promise<T> {
    const persistent = this.#persistent;
    const attempt = (repository: Repository) =>
      this.isClosed ? Promise.reject(clearedError()) : call(repository);
    if (this.#barrier) await this.#barrier;
    if (!persistent || (this.failure && !isUsers)) return attempt(this.#memory.repository);
    try {
      const result = await persistent.room.withRoom(() => attempt(persistent.repository), isUsers);
      this.tryToReturn();
      return result;
    } catch (error) {
      if (!(error instanceof DiskFailure)) throw error;
      this.#fallBack(error);
      if (isUsers) throw error;
      return attempt(this.#memory.repository);
    }
  }

  #fallBack(failure: DiskFailure): void {
    const isNews = !this.failure || (this.failure.is !== failure.is && failure.is !== 'passing');
    if (!isNews || this.isClosed) return;
    this.failure = failure;
    this.host.onFallback(failure);
    if (this.isAway) this.tryToReturn();
  }

  #newMemory(tables?: MemoryTables): StandIn {
    return new StandIn(this.runtime.clock, (news) => this.host.onNews(news), tables);
  }
}
