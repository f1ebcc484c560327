import type { PagerRegistry } from '../paging/pager-registry';
import { claimSweep, expireLists, sweepItems } from '../storage/expiry';
import type { StoreContext } from '../storage/store-context';
import { DAY_MS } from './list-store-options';

const HOUR_MS = DAY_MS / 24;
/** The page's first lists have the disk to themselves for this long. */
const START_DELAY_MS = 1000;
const CLOSES_PER_ROUND = 25;
/** A page that is never idle is still cleaned up after. */
const LONGEST_WAIT_MS = 5000;

/** Removes expired lists, and the items that no list holds. */
export class Housekeeping {
  private closes = 0;
  private isStarted = false;
  private cancelTimer: (() => void) | undefined;
  private cancelRound: (() => void) | undefined;
  private round: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly context: StoreContext,
    private readonly pagers: PagerRegistry,
    private readonly maxAge: number,
    private readonly onSwept: () => void,
  ) {}

  start(): void {
    this.cancelRound = this.context.runtime.after(START_DELAY_MS, () => this.runWhenIdle());
    if (this.context.storage.isShared) this.repeat();
    this.isStarted = true;
  }

  stop(): void {
    this.cancelTimer?.();
    this.cancelRound?.();
  }

  noteClosedList(): void {
    // Until now, a store in memory has had nothing that could expire.
    if (this.isStarted) this.repeat();
    if (++this.closes % CLOSES_PER_ROUND === 0) this.runWhenIdle();
  }

  /** A sweep reads every stored id, so unless `isAskedFor` it waits for a reason. */
  removeExpired(maxAge = this.maxAge, isAskedFor = true): Promise<void> {
    const round = this.round.then(() => this.run(maxAge, isAskedFor));
    this.round = round.catch(() => undefined);
    return round;
  }

  private repeat(): void {
    const interval = Math.max(START_DELAY_MS, Math.min(this.maxAge, HOUR_MS));
    this.cancelTimer ??= this.context.runtime.every(interval, () => this.runWhenIdle());
  }

  private runWhenIdle(): void {
    this.cancelRound?.();
    const run = () => void this.removeExpired(this.maxAge, false).catch(() => undefined);
    /* eslint-disable library/oldest-browsers -- Safari gets a timer. */
    if (typeof requestIdleCallback === 'function') {
      const handle = requestIdleCallback(run, { timeout: LONGEST_WAIT_MS });
      this.cancelRound = () => cancelIdleCallback(handle);
    } else this.cancelRound = this.context.runtime.after(0, run);
    /* eslint-enable library/oldest-browsers */
  }

  private async run(maxAge: number, isAskedFor: boolean): Promise<void> {
    const { storage, log, runtime } = this.context;
    const { pagers } = this;
    // Another tab cannot know that these are open.
    for (const pager of pagers.open()) pager.touch();
    await log.settled();
    await pagers.closedSaved();
    const expired = await storage.write(expireLists(pagers.openRecordKeys(), maxAge));
    pagers.forgetRecords(expired);
    const interval = isAskedFor || expired.length > 0 ? 0 : Math.min(maxAge, DAY_MS);
    // No list that is still stored can need the changes from before that.
    const oldest = runtime.clock.stamp() - Math.max(this.maxAge, HOUR_MS);
    if (!(await storage.write(claimSweep(interval, oldest)))) return;
    await sweepItems(storage);
    this.onSwept();
  }
}
