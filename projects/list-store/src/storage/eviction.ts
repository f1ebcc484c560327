import { evictAll, evictOlderHalf, type Store, sweepItems } from './expiry';
import { DiskFailure } from './storage-errors';

/** After this many evictions a page gives up on a full disk, rather than thrash it. */
const MAX_EVICTIONS = 6;

export interface EvictionHost {
  /** The record keys of the lists on screen, which are spared for as long as can be. */
  openLists(): string[];
  /** Works on the database of each other account. */
  visitOthers(work: (store: Store) => Promise<void>): Promise<void>;
}

/** Makes room on a full disk: first the older half of the closed lists goes, then every account's cache but its downloads. */
export class Eviction {
  #count = 0;
  #underWay: Promise<void> | undefined;

  constructor(
    private readonly disk: Store,
    private readonly host: EvictionHost,
  ) {}

  /** The user's data is always worth an eviction. */
  async withRoom<T>(call: () => Promise<T>, isUsers: boolean): Promise<T> {
    for (let attempt = 0; ; attempt++) {
      try {
        return await call();
      } catch (error) {
        const isFull = error instanceof DiskFailure && error.is === 'full';
        if (!isFull || attempt > 1) throw error;
        if (!isUsers && !this.#underWay && this.#count++ >= MAX_EVICTIONS) throw error;
        // Writes that fail together share one eviction. If it fails too, their next attempt says so.
        await (this.#underWay ??= this.#evict(attempt > 0)
          .catch(() => undefined)
          .then(() => (this.#underWay = undefined)));
      }
    }
  }

  async #evict(isAll: boolean): Promise<void> {
    if (isAll) {
      await Promise.all([evictAll(this.disk), this.host.visitOthers(evictAll)]);
      return;
    }
    await this.disk.write(evictOlderHalf(this.host.openLists()));
    await sweepItems(this.disk);
  }
}
