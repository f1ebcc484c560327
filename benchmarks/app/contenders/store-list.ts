// The store loads Dexie lazily. Every contender's code is loaded before the clock starts.
import 'dexie';
import type { ListConfig, PagedListWrapper, PageRequest } from 'ngx-list-store';
import type { BenchList } from '../contender';
import { until } from '../waiting';

export interface Pages {
  readonly config: Partial<ListConfig>;
  limitOf(request: PageRequest): number;
}

/** A stored list is shown without a refresh, as in the other contenders. */
export const USUAL_PAGES: Pages = {
  config: { staleTime: Infinity },
  limitOf: ({ limit }) => limit,
};

/** Large pages fill a list sooner, and ids alone come in a single one. */
export function fillingPages(count: number, hasWholePages = false): Pages {
  return {
    config: { ...USUAL_PAGES.config, networkPageSize: 2000, timeout: 300_000 },
    limitOf: ({ offset, limit }) => Math.min(hasWholePages ? limit : Infinity, count - offset),
  };
}

export function controlsOf(list: PagedListWrapper<unknown>): Omit<BenchList, 'view' | 'postAt'> {
  return {
    length: () => list.data().length,
    isBusy: () => !['can-load-more', 'fetched', 'error'].includes(list.state()),
    want: (rows) => list.setRange({ start: 0, end: rows }),
    loadMore: () => list.loadMore(),
    refresh: () => list.fetchFirstPage(),
  };
}

export async function loadUpTo(list: PagedListWrapper<unknown>, count: number): Promise<void> {
  const controls = controlsOf(list);
  await until(() => !controls.isBusy());
  while (controls.length() < count) {
    await list.loadMore();
    const error = list.listError();
    if (error) throw error;
  }
}
