import type { ListError } from '../model/list-error';
import type { ListState } from '../model/paged-list';
import type { PagingJob } from './paging-job';
import type { StoredList } from './stored-list';

/** A job under way. It goes on from a refresh to the pages that are needed, and back. */
export interface Work {
  readonly job: PagingJob;
  readonly done: Promise<void>;
}

export type PagerState =
  | { readonly is: 'resting'; readonly work?: undefined }
  /** After `clear()`, nothing is fetched until someone asks for it. */
  | { readonly is: 'suspended'; readonly work?: undefined }
  /** Nothing is fetched until a retry or a refresh. */
  | { readonly is: 'failed'; readonly error: ListError; readonly work?: undefined }
  /** The first page is the job's next request. It may be finishing an earlier refresh. */
  | { readonly is: 'refresh-due'; readonly work: Work }
  | { readonly is: 'refreshing'; readonly work: Work }
  | { readonly is: 'paging'; readonly work: Work };

/** The state as an application sees it. */
export function listStateOf(state: PagerState, { phase, contents }: StoredList): ListState {
  if (state.is === 'suspended') return 'idle';
  if (state.is === 'failed') return 'error';
  if (phase !== 'ready') return 'restoring';
  if (state.is === 'paging') return 'loading-more';
  if (state.is !== 'resting') return 'fetching-first-page';
  if (contents.denial) return 'error';
  if (contents.isStale || contents.refreshedAt === 0) return 'needs-refresh';
  return contents.isComplete ? 'fetched' : 'can-load-more';
}
