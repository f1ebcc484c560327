import type { ListError } from '../model/list-error';
import type { ListState } from '../model/paged-list';
import type { StoredList } from './stored-list';
import type { Work } from './work';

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
