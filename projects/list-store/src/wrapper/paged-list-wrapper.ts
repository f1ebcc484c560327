import { computed, type DestroyRef, type Injector } from '@angular/core';
import type { ListState, PagedListWrapper } from '../model/paged-list';
import { NO_ROWS, pagedListOf } from '../model/row-source';
import type { Span } from '../model/span';
import { follow } from './follow';
import type { SessionHost } from './list-host';
import { type ListPlan, ListSession } from './list-session';
import { checkRange } from './row-window';

export interface WrapperOptions<T> {
  readonly caller: string;
  /** Tracked. */
  readonly read: () => ListPlan<T> | undefined;
  readonly isFixed: boolean;
  readonly destroyRef: DestroyRef | undefined;
}

export function createPagedListWrapper<T>(
  host: SessionHost & { readonly injector: Injector },
  options: WrapperOptions<T>,
): PagedListWrapper<T> & { readonly injector: Injector } {
  const noList = pagedListOf<T>(undefined, NO_ROWS, () => undefined);
  let range: Span | undefined;
  let isFirstList = true;
  const follower = follow({
    ...options,
    storeInjector: host.injector,
    keyOf: (plan) => plan.identity.key,
    create: (plan) => {
      // A new query starts at the top. Left at row 5,000, it would fetch that far.
      if (range && !isFirstList) range = { start: 0, end: range.end - range.start };
      isFirstList = false;
      return new ListSession(host, plan, range);
    },
  });
  const { current, error } = follower;
  const state = computed((): ListState => current()?.state() ?? (error() ? 'error' : 'idle'));

  return {
    // For `PagedListDataSource`, whose effect needs one outside an injection context too.
    injector: host.injector,
    data: computed(() => current()?.data() ?? noList),
    state,
    isFetchingFirstPage: computed(() => state() === 'fetching-first-page'),
    isLoadingMore: computed(() => state() === 'loading-more'),
    canLoadMore: computed(() => current()?.canLoadMore() ?? false),
    isEmpty: computed(() => current()?.isEmpty() ?? false),
    listError: computed(() => current()?.listError() ?? error()),
    total: computed(() => current()?.total()),
    setRange(given) {
      const checked = checkRange(given);
      follower.use((session) => session.setRange(checked));
      range = checked;
    },
    fetchFirstPage: async () => follower.use((session) => session.refresh()),
    loadMore: async () => follower.use((session) => session.loadMore()),
    retry: async () => follower.use((session) => session.retry()),
    invalidateData: () => follower.use((session) => session.invalidate()),
  };
}
