import type { DevText } from '../model/development';
import type { ListContents } from '../model/list-contents';
import type { ListError } from '../model/list-error';
import type { ListState } from '../model/paged-list';
import type { PagingJob } from './paging-job';
import { isForNewRows, type Need } from './plan/list-needs';
import type { StoredList } from './stored-list';

export type Turn = Need | 'refresh' | 'poll';

/** A job under way. It takes turns between refreshes, polls and the needs for pages. */
export class Work {
  /** A refresh is over when the rows in view are checked. One that is 'due' has yet to be sent. */
  refresh: 'due' | 'sent' | 'checking' | undefined;
  refreshReason: DevText = null;
  poll: 'due' | 'sent' | undefined;
  /** What follows from a poll does not keep the application from being stable. */
  isPoll = false;
  isLoadingMore = false;
  /** While no one is waiting for the work, the list shows as it did before, with its error. */
  quiet: { readonly error: ListError | null; readonly wasComplete: boolean } | undefined;
  /** Ends its hold on the application's stability. */
  release: (() => void) | undefined;
  /** The list's ids after the last refresh. The next one waits until it has more, or needs none. */
  #idsAfterRefresh = -1;

  constructor(
    readonly job: PagingJob,
    readonly done: Promise<void>,
  ) {}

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
}

export type PagerState =
  | { readonly is: 'resting'; readonly work?: undefined }
  /** After `clear()`, nothing is fetched until someone asks for it. */
  | { readonly is: 'suspended'; readonly work?: undefined }
  /** Nothing is fetched until a retry or a refresh. */
  | { readonly is: 'failed'; readonly error: ListError; readonly work?: undefined }
  | { readonly is: 'working'; readonly work: Work };

/** The state as an application sees it. */
export function listStateOf(state: PagerState, { phase, contents }: StoredList): ListState {
  if (state.is === 'suspended') return 'idle';
  if (state.is === 'failed') return 'error';
  if (phase !== 'ready') return 'restoring';
  const { work } = state;
  if (work && !work.quiet) return work.isLoadingMore ? 'loading-more' : 'fetching-first-page';
  if (contents.denial ?? work?.quiet?.error) return 'error';
  if (contents.isStale || contents.refreshedAt === 0) return 'needs-refresh';
  return contents.isComplete ? 'fetched' : 'can-load-more';
}
