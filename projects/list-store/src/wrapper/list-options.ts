import type { DestroyRef } from '@angular/core';
import { advised } from '../model/development';
import { checkBounds, LONGEST_TIMER } from '../model/list-config';
import type { Paging } from '../model/list-page';

/** The options that a wrapper heeds, whatever makes its rows. */
export interface ListOptions {
  readonly manualPaging?: boolean;
  readonly keepPrevious?: boolean;
  readonly debounce?: number;
  readonly randomAccess?: boolean;
  readonly refreshInterval?: number;
  readonly destroyRef?: DestroyRef;
}

export function checkListOptions(options: ListOptions, paging: Paging | undefined): void {
  const { debounce = 0, refreshInterval = Infinity, randomAccess, manualPaging } = options;
  checkBounds('debounce', debounce, 0, LONGEST_TIMER);
  if (refreshInterval !== Infinity)
    checkBounds('refreshInterval', refreshInterval, 1, LONGEST_TIMER);
  if (randomAccess && paging === 'cursor') {
    throw new TypeError(
      advised(
        'randomAccess needs offset or page paging, as a cursor leads only to the next page.',
        ngDevMode && 'Leave it out: the list then walks to the rows that are asked for.',
      ),
    );
  }
  if (randomAccess && manualPaging) {
    throw new TypeError(
      advised(
        'randomAccess fetches whichever rows are in range, and manualPaging only on loadMore().',
        ngDevMode && 'Leave one of them out.',
      ),
    );
  }
}
