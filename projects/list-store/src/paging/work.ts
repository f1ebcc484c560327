import type { DevText } from '../model/development';
import type { ListContents } from '../model/list-contents';
import type { ListError } from '../model/list-error';
import type { Runtime } from '../model/runtime';
import { LoadedWalker, loadWalker } from './load-walker';
import type { PagingJob } from './paging-job';
import { isForNewRows, type Need } from './plan/list-needs';
import type { Walker } from './walker';

export type Turn = Need | 'refresh' | 'poll';

/** While no one is waiting for the work, the list shows as it did before. */
interface Quiet {
  readonly error: ListError | null;
  readonly wasComplete: boolean;
}

/** A job under way. It takes turns between refreshes, polls and the needs for pages. */
export class Work {
  /** A refresh is over when the rows in view are checked. One that is 'due' has yet to be sent. */
  refresh: 'due' | 'sent' | 'checking' | undefined;
  refreshReason: DevText = null;
  poll: 'due' | 'sent' | undefined;
  /** What follows from a poll does not keep the application from being stable. */
  isPoll = false;
  isLoadingMore = false;
  /** Ends its hold on the application's stability. */
  #endHold: (() => void) | undefined;
  /** The list's ids after the last refresh. The next one waits until it has more, or needs none. */
  #idsAfterRefresh = -1;
  #walker: Walker | undefined;

  constructor(
    readonly job: PagingJob,
    readonly done: Promise<void>,
    public quiet: Quiet | undefined,
    private readonly runtime: Runtime,
  ) {}

  async walker(): Promise<Walker> {
    return (this.#walker ??= new (LoadedWalker ?? (await this.job.load(loadWalker)))(this.job));
  }

  wantRefresh(reason: DevText): void {
    [this.refresh, this.refreshReason] = ['due', reason];
    this.#speakUp();
  }

  /** Decides whether a need shows as loading. In a list that `isPolled`, only rows that the reader has scrolled to do. */
  heed(list: ListContents, need: Need, isPolled: boolean): void {
    const isAwaited = isForNewRows(list, need) && ('id' in need || !this.quiet?.wasComplete);
    if ('view' in need && need.isBackground) this.#hush();
    else if (isAwaited || !isPolled) this.#speakUp();
    else if (!this.isPoll) this.#hold();
  }

  /** Lets the application be stable. */
  release(): void {
    this.#endHold?.();
    this.#endHold = undefined;
  }

  /** Undefined if there is nothing to do. */
  beginTurn(list: ListContents, need: Need | undefined): Turn | undefined {
    const wantsRows = need !== undefined && isForNewRows(list, need);
    if (this.refresh === 'due' && (!need || list.entries.idCount > this.#idsAfterRefresh)) {
      this.refresh = 'sent';
      this.isLoadingMore &&= wantsRows;
      return 'refresh';
    }
    if (this.poll === 'due' && this.refresh === undefined) {
      this.poll = 'sent';
      return 'poll';
    }
    if (wantsRows && this.refresh === 'checking') this.refresh = undefined;
    this.isLoadingMore = wantsRows || this.refresh === undefined;
    return need;
  }

  endTurn(list: ListContents, turn: Turn, hasFailed: boolean): void {
    if (typeof turn === 'string') this.poll = undefined;
    if (!hasFailed) this.quiet &&= { ...this.quiet, error: null };
    if (hasFailed) this.#idsAfterRefresh = -1;
    else if (turn === 'refresh') this.#idsAfterRefresh = list.entries.idCount;
    if (this.refresh === 'sent') this.refresh = 'checking';
  }

  #speakUp(): void {
    this.quiet = undefined;
    this.#hold();
  }

  /** All that a view or a caller was waiting for is done. */
  #hush(): void {
    if (this.refresh === 'checking') this.refresh = undefined;
    if (this.refresh) return;
    this.quiet ??= { error: null, wasComplete: false };
    this.release();
  }

  #hold(): void {
    this.#endHold ??= this.runtime.hold();
  }
}
