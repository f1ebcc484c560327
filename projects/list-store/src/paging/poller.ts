import type { ErrorFacts, ListError } from '../model/list-error';
import type { StoreContext } from '../storage/store-context';
import type { PollNotice } from '../storage/tab-channel';
import { factsOf, refreshErrorOf } from './denial';

/** No failure puts a poll off for longer than this, unless the interval or the server does. */
const LONGEST_BACKOFF_MS = 60_000;
/** How many of its turns a tab leaves to another that has said that it polls. */
const TURNS_TO_YIELD = 2;

interface PolledList {
  poll(): Promise<ListError | null>;
  followPoll(error: ListError | null): Promise<void>;
}

/**
 * Times one list's polls. A tab that polls says so at every turn, and the others then skip theirs and await its outcome.
 * So one of them takes over when it is hidden or closed, and no lock is held.
 */
export class Poller {
  #interval = Infinity;
  #cancel: (() => void) | undefined;
  /** Decides between two tabs that poll equally often. */
  readonly #rank = Math.random();
  #role: 'leads' | 'follows' | 'away' = 'follows';
  #yieldedTurns = 0;
  #failures = 0;
  /** The turns to skip. Infinity while a poll is under way. */
  #pause = 0;

  constructor(
    private readonly key: string,
    private readonly context: Pick<StoreContext, 'runtime' | 'line' | 'tellTabs'>,
    private readonly list: PolledList,
  ) {}

  get isOn(): boolean {
    return this.#cancel !== undefined;
  }

  /** `Infinity` stops it. */
  setInterval(interval: number): void {
    const { runtime, line } = this.context;
    if (interval === this.#interval || !line.mayWait) return;
    this.#interval = interval;
    this.#cancel?.();
    this.#cancel = interval < Infinity ? runtime.every(interval, () => this.#turn()) : undefined;
  }

  /** The page may be visible or online again. */
  wake(): void {
    if (this.isOn && this.#role === 'away') this.#turn();
  }

  hear({ interval, rank, outcome }: PollNotice): void {
    if (outcome) {
      this.#follow(outcome.error);
      return;
    }
    const isBetter = interval < this.#interval || this.#role !== 'leads' || rank > this.#rank;
    if (interval > this.#interval || !isBetter) return;
    this.#role = 'follows';
    this.#yieldedTurns = TURNS_TO_YIELD;
  }

  #follow(error: ErrorFacts | undefined): void {
    if (this.#role === 'leads' || !this.isOn || this.context.line.isHidden()) return;
    void this.list.followPoll(error ? refreshErrorOf(error) : null);
  }

  #turn(): void {
    const { context, key } = this;
    const interval = this.#interval;
    const rank = this.#rank;
    const { line } = context;
    if (line.isHidden() || line.isOffline() || !line.isOurs()) this.#role = 'away';
    else if (this.#yieldedTurns-- > 0) this.#role = 'follows';
    else this.#role = 'leads';
    if (this.#role !== 'leads') return;
    const notice = { kind: 'polling', list: key, interval, rank } as const;
    context.tellTabs(notice);
    if (this.#pause-- > 0) return;
    this.#pause = Infinity;
    void this.list.poll().then((error) => {
      context.tellTabs({ ...notice, outcome: error ? { error: factsOf(error) } : {} });
      this.#failures = error ? this.#failures + 1 : 0;
      const backoff = Math.min(2 ** this.#failures - 1, LONGEST_BACKOFF_MS / interval - 1);
      this.#pause = Math.max(backoff, (error?.retryAfter ?? 0) / interval);
    });
  }
}
