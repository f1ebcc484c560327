import type { DestroyRef } from '@angular/core';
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
  if (!ngDevMode || !randomAccess) return;
  if (paging === 'cursor') {
    const problem =
      'randomAccess needs offset or page paging, as a cursor leads only to the next page.';
    throw new TypeError(
      `${problem} Leave it out: the list then walks to the rows that are asked for.`,
    );
  }
  if (manualPaging) {
    const problem =
      'randomAccess fetches whichever rows are in range, and manualPaging only on loadMore().';
    throw new TypeError(`${problem} Leave one of them out.`);
  }
}
