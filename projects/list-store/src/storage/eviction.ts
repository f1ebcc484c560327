import { emptyCache } from './change-operations';
import { evictOlderHalf, type Store, sweepItems } from './expiry';
import { DiskFailure } from './storage-errors';

/** After this many evictions a page gives up on a full disk, rather than thrash it. */
const MAX_EVICTIONS = 6;

/** Makes room on a full disk: first the older half of the closed lists goes, then the whole cache. */
export class Eviction {
  private count = 0;
  private underWay: Promise<void> | undefined;

  constructor(
    private readonly disk: Store,
    private readonly openLists: () => string[],
  ) {}

  async withRoom<T>(call: () => Promise<T>): Promise<T> {
    for (let attempt = 0; ; attempt++) {
      try {
        return await call();
      } catch (error) {
        const isFull = error instanceof DiskFailure && error.is === 'full';
        if (!isFull || attempt > 1 || (!this.underWay && this.count++ >= MAX_EVICTIONS))
          throw error;
        // Writes that fail together share one eviction. If it fails too, their next attempt says so.
        await (this.underWay ??= this.evict(attempt > 0)
          .catch(() => undefined)
          .then(() => (this.underWay = undefined)));
      }
    }
  }

  private async evict(isAll: boolean): Promise<void> {
    if (isAll) return this.disk.write({ mode: 'delete', run: emptyCache });
    await this.disk.write(evictOlderHalf(this.openLists()));
    await sweepItems(this.disk);
  }
}
