import type { PagerRegistry, StoreContext } from '../paging/pager-registry';
import { closedLists, expiredLists, sweepItems } from '../storage/expiry';
import { DAY_MS } from './list-store-options';

export interface HousekeepingHost extends StoreContext {
  readonly pagers: PagerRegistry;
  onSwept(): void;
}

/** The page's first lists have the disk to themselves for this long. */
const START_DELAY_MS = 1000;
const CLOSES_PER_ROUND = 25;
/** A page that is never idle is still cleaned up after. */
const LONGEST_WAIT_MS = 5000;

/** Removes expired lists, and the items that no list holds. */
export class Housekeeping {
  private closes = 0;
  private cancel: (() => void) | undefined;
  private round: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly host: HousekeepingHost,
    private readonly maxAge: number,
  ) {}

  start(): void {
    this.cancel = this.host.runtime.after(START_DELAY_MS, () => this.runWhenIdle());
  }

  stop(): void {
    this.cancel?.();
    this.cancel = undefined;
  }

  noteClosedList(): void {
    if (++this.closes % CLOSES_PER_ROUND === 0) this.runWhenIdle();
  }

  /** A sweep reads every stored id, so unless `isAskedFor` it waits for a reason. */
  removeExpired(maxAge = this.maxAge, isAskedFor = true): Promise<void> {
    const round = this.round.then(() => this.run(maxAge, isAskedFor));
    this.round = round.catch(() => undefined);
    return round;
  }

  private runWhenIdle(): void {
    this.stop();
    const run = () => void this.removeExpired(this.maxAge, false).catch(() => undefined);
    if (typeof requestIdleCallback === 'function') {
      const handle = requestIdleCallback(run, { timeout: LONGEST_WAIT_MS });
      this.cancel = () => cancelIdleCallback(handle);
    } else this.cancel = this.host.runtime.after(0, run);
  }

  private async run(maxAge: number, isAskedFor: boolean): Promise<void> {
    const { storage, pagers } = this.host;
    await pagers.closedSaved();
    const stored = await storage.cache((lists) => lists.readLists());
    const now = Date.now();
    const closed = closedLists(stored, pagers.openKeys());
    const expired = expiredLists(closed, now - maxAge).map(({ key }) => key);
    if (expired.length > 0) {
      pagers.forgetClosed(expired);
      await storage.cache((lists) => lists.deleteLists(expired));
    }
    const dueSince = isAskedFor || expired.length > 0 ? Infinity : now - Math.min(maxAge, DAY_MS);
    if (!(await storage.cache((items) => items.claimSweep(dueSince, now)))) return;
    await storage.cache(sweepItems);
    this.host.onSwept();
  }
}
