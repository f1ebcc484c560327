import type { ListConfig, PagedListWrapper, PageRequest } from 'ngx-list-store';
import type { BenchList } from '../contender';
import { until } from '../waiting';

/** A stored list is shown without a refresh, as in the other contenders. */
export const CONFIG: Partial<ListConfig> = { staleTime: Infinity };

export function controlsOf(list: PagedListWrapper<unknown>): Omit<BenchList, 'view' | 'postAt'> {
  return {
    length: () => list.data().length,
    isBusy: () => !['can-load-more', 'fetched', 'error'].includes(list.state()),
    want: (rows) => list.setRange({ start: 0, end: rows }),
    loadMore: () => list.loadMore(),
    refresh: () => list.fetchFirstPage(),
  };
}

/** Large pages fill a list sooner. */
export function fillConfig(hasWholePages = false): Partial<ListConfig> {
  return { ...CONFIG, networkPageSize: hasWholePages ? 2000 : 100_000, timeout: 300_000 };
}

export function limitWithin(count: number, { offset, limit }: PageRequest): number {
  return Math.min(limit, count - offset);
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
