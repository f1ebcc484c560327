import type { PagerRegistry } from '../paging/pager-registry';
import type { EvictionHost } from '../storage/eviction';
import { claimSweep, expireLists, type Store, sweepItems } from '../storage/expiry';
import type { StoreContext } from '../storage/store-context';
import { DAY_MS } from './list-store-options';

const HOUR_MS = DAY_MS / 24;
/** The page's first lists have the disk to themselves for this long. */
const START_DELAY_MS = 1000;
const CLOSES_PER_ROUND = 25;
/** A page that is never idle is still cleaned up after. */
const LONGEST_WAIT_MS = 5000;

export interface HousekeepingHost extends Pick<EvictionHost, 'visitOthers'> {
  readonly maxAge: number;
  onSwept(): void;
}

/** Removes expired lists, and the items that no list holds, for every account. */
export class Housekeeping {
  #closes = 0;
  #isStarted = false;
  #cancelTimer: (() => void) | undefined;
  #cancelRound: (() => void) | undefined;
  #isWaitingForIdle = false;
  #round: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly context: StoreContext,
    private readonly pagers: PagerRegistry,
    private readonly host: HousekeepingHost,
  ) {}

  start(): void {
    this.#cancelRound = this.context.runtime.after(START_DELAY_MS, () => this.#runWhenIdle());
    if (this.context.storage.isShared) this.#repeat();
    this.#isStarted = true;
  }

  stop(): void {
    this.#isStarted = false;
    this.#cancelTimer?.();
    this.#cancelRound?.();
  }

  noteClosedList(): void {
    // Until now, a store in memory has had nothing that could expire.
    if (this.#isStarted) this.#repeat();
    if (++this.#closes % CLOSES_PER_ROUND === 0) this.#runWhenIdle();
  }

  /** A sweep reads every stored id, so unless `isAskedFor` it waits for a reason. */
  removeExpired(maxAge = this.host.maxAge, isAskedFor = true): Promise<void> {
    const round = this.#round
      .then(() => this.#run(maxAge, isAskedFor))
      .catch((error: unknown) => {
        // The next engine has rounds of its own.
        if (!this.context.lifetime.aborted) throw error;
      });
    this.#round = round.catch(() => undefined);
    return round;
  }

  #repeat(): void {
    const interval = Math.max(START_DELAY_MS, Math.min(this.host.maxAge, HOUR_MS));
    this.#cancelTimer ??= this.context.runtime.every(interval, () => this.#runWhenIdle());
  }

  #runWhenIdle(): void {
    // To ask again would put off the deadline, and a busy page would never reach it.
    if (this.#isWaitingForIdle) return;
    this.#isWaitingForIdle = true;
    this.#cancelRound?.();
    const run = () => {
      this.#isWaitingForIdle = false;
      this.removeExpired(undefined, false).catch(() => undefined);
    };
    /* eslint-disable library/oldest-browsers -- Safari gets a timer. */
    if (typeof requestIdleCallback === 'function') {
      const handle = requestIdleCallback(run, { timeout: LONGEST_WAIT_MS });
      this.#cancelRound = () => cancelIdleCallback(handle);
    } else this.#cancelRound = this.context.runtime.after(0, run);
    /* eslint-enable library/oldest-browsers */
  }

  async #run(maxAge: number, isAskedFor: boolean): Promise<void> {
    const { storage, log } = this.context;
    const { pagers } = this;
    // Another tab cannot know that these are open.
    for (const pager of pagers.open()) pager.touch();
    await log.settled();
    await pagers.closedSaved();
    const expired = await storage.write(expireLists(pagers.openRecordKeys(), maxAge));
    pagers.forgetRecords(expired);
    const isSwept = await this.#sweep(storage, maxAge, isAskedFor || expired.length > 0);
    if (!isSwept) return;
    this.host.onSwept();
    await this.host.visitOthers(async (store) => {
      const theirs = await store.write(expireLists([], maxAge));
      await this.#sweep(store, maxAge, isAskedFor || theirs.length > 0);
    });
  }

  /** False if it was not due. */
  async #sweep(store: Store, maxAge: number, isDue: boolean): Promise<boolean> {
    const interval = isDue ? 0 : Math.min(maxAge, DAY_MS);
    // No list that is still stored can need the changes from before that.
    const oldest = this.context.runtime.clock.stamp() - Math.max(this.host.maxAge, HOUR_MS);
    if (!(await store.write(claimSweep(interval, oldest)))) return false;
    await sweepItems(store);
    return true;
  }
}
