import type { Change } from '../model/change';
import type { ListError } from '../model/list-error';
import type { Runtime } from '../model/runtime';
import { commit, signOut } from './change-operations';
import { Disk } from './disk';
import { Eviction } from './eviction';
import type { Placed, Read, Reading, Write } from './operation';
import { Repository } from './repository';
import { StandIn } from './stand-in';
import { clearedError, DiskFailure } from './storage-errors';

export interface StorageHost {
  /** The record keys of the lists on screen, which eviction spares for as long as it can. */
  openLists(): string[];
  /** These changes have been stored, by this tab or by another. */
  onNews(news: readonly Placed[]): void;
  onFallback(reason: ListError): void;
  /** The disk takes writes again. Call `returnToDisk` when no change is being stored. */
  onRecovered(): Promise<void>;
}

/** Chooses the place for each call: the disk while it works, and memory while it does not. */
export class ListStorage {
  private readonly persistent: { disk: Disk; repository: Repository; room: Eviction } | undefined;
  private memory: StandIn;
  /** Why the cache is in memory. */
  private failure: DiskFailure | undefined;
  private isProbing = false;
  /** What every later call waits for. */
  private barrier: Promise<unknown> | undefined;
  /** Changes at sign-out, so that no call of the earlier user is repeated afterwards. */
  private user = {};

  /** With no `databaseName`, memory is all that was asked for. */
  constructor(
    readonly databaseName: string | undefined,
    private readonly runtime: Runtime,
    private readonly host: StorageHost,
  ) {
    this.memory = this.newMemory();
    if (databaseName === undefined) return;
    const disk = new Disk(databaseName, runtime, (failure) => this.fallBack(failure));
    const repository = new Repository(disk, runtime.clock, (news) => {
      if (this.failure) this.memory.mirror(news);
      host.onNews(news);
    });
    this.persistent = { disk, repository, room: new Eviction(repository, () => host.openLists()) };
    disk.open();
  }

  /** This tab's place in the log that all tabs share. Undefined until it has first asked. */
  get position(): number | undefined {
    return this.persistent ? this.persistent.repository.position : 0;
  }

  /** Whether other tabs can read what is written now. */
  get isShared(): boolean {
    return this.persistent !== undefined && !this.failure;
  }

  /** The cache is in memory, but the user's data and the log are still read from the disk. */
  get isFull(): boolean {
    return this.failure?.is === 'full';
  }

  /** The disk has failed, and may work again. */
  get isAway(): boolean {
    return this.failure?.is === 'passing';
  }

  /** Memory may not stand in for the disk if what is read `isUsers`, the user's own data. */
  read<T>(read: Read<T>, isUsers = false): Promise<Reading<T>> {
    return this.run((repository) => repository.read(read), isUsers);
  }

  write<T>(write: Write<T>, since = this.position): Promise<T> {
    const isUsers = write.mode === 'durable';
    if (!isUsers) this.tryToReturn();
    const call = (repository: Repository) =>
      repository.write(write, repository === this.persistent?.repository ? since : undefined);
    return this.run(call, isUsers);
  }

  /** Gives the sign-out's position in the log, if it has one. Rejects if something may be left. */
  clear(): Promise<number | undefined> {
    return this.goFirst(Promise.resolve(this.barrier).then(() => this.clearDisk()));
  }

  /** Holds back the calls that are made from now on, until this one has ended. */
  goFirst<T>(call: Promise<T>): Promise<T> {
    const barrier = Promise.allSettled([this.barrier, call]).then(() => {
      if (this.barrier === barrier) this.barrier = undefined;
    });
    this.barrier = barrier;
    return call;
  }

  /** Follows a `clear()`, here or in another tab. */
  forgetUser(position?: number): void {
    this.user = {};
    this.persistent?.repository.forgetUser(position);
    this.memory.repository.forgetUser();
    this.memory = this.newMemory();
  }

  /** If memory stands in for the disk, finds out in the background whether it still has to. */
  tryToReturn(): void {
    const { persistent } = this;
    if (!persistent || !this.isAway || this.isProbing) return;
    this.isProbing = true;
    void persistent.disk
      .works()
      .then((works) => (works ? this.host.onRecovered() : undefined))
      .catch(() => undefined)
      .then(() => (this.isProbing = false));
  }

  /** Gives the changes that the disk has yet to be told of. Rejects if it fails again. */
  async returnToDisk(): Promise<Change[]> {
    await this.barrier;
    // What other tabs have done comes first, so that this one's older changes can yield to it.
    await this.persistent?.repository.write(commit([]));
    if (this.failure && this.failure.is !== 'passing') throw this.failure;
    const { changes } = this.memory;
    this.failure = undefined;
    this.memory = this.newMemory();
    return changes;
  }

  close(): void {
    this.persistent?.disk.close();
  }

  private async run<T>(call: (repository: Repository) => Promise<T>, isUsers: boolean): Promise<T> {
    const { user, persistent } = this;
    const attempt = (repository: Repository) =>
      user === this.user ? call(repository) : Promise.reject(clearedError());
    if (this.barrier) await this.barrier;
    if (!persistent || (this.failure && !isUsers)) return attempt(this.memory.repository);
    try {
      const result = await persistent.room.withRoom(() => attempt(persistent.repository));
      this.tryToReturn();
      return result;
    } catch (error) {
      if (!(error instanceof DiskFailure)) throw error;
      this.fallBack(error);
      if (isUsers) throw error;
      return attempt(this.memory.repository);
    }
  }

  private async clearDisk(): Promise<number | undefined> {
    if (!this.persistent) return undefined;
    const { disk, repository } = this.persistent;
    try {
      return await repository.write(signOut());
    } catch (error) {
      if (error instanceof DiskFailure) this.fallBack(error);
      await disk.delete();
      return undefined;
    }
  }

  private fallBack(failure: DiskFailure): void {
    const isNews = !this.failure || (this.failure.is !== failure.is && failure.is !== 'passing');
    if (!isNews) return;
    this.failure = failure;
    this.host.onFallback(failure);
    this.tryToReturn();
  }

  private newMemory(): StandIn {
    return new StandIn(this.runtime.clock, (news) => this.host.onNews(news));
  }
}
