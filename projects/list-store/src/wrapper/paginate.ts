import {
  computed,
  type DestroyRef,
  linkedSignal,
  type Signal,
  signal,
  untracked,
} from '@angular/core';
import { checkBounds } from '../model/list-config';
import type { ListRow, PagedList, PagedListWrapper } from '../model/paged-list';
import type { RemoteId } from '../model/remote-id';
import { nameSignals } from '../model/signal-names';
import { countUpTo } from '../model/sorted';
import { extrasOf, itemCountOf, watchWrapper } from '../model/wrapper-extras';

export interface ListPaginator<Item> {
  /** The page's items. Those of the previous page stay until all of these have loaded or failed. */
  readonly items: Signal<readonly Item[]>;
  /** From 0. A new query goes to 0, and a list that shrinks goes to its last page. */
  readonly pageIndex: Signal<number>;
  /** Default 25. It has nothing to do with `networkPageSize`. */
  readonly pageSize: Signal<number>;
  /** The total, or where there is none, the items so far and one more while there may be more. */
  readonly length: Signal<number>;
  readonly isLoading: Signal<boolean>;
  /** Takes Material's `PageEvent` as it is. */
  goTo(page: { readonly pageIndex: number; readonly pageSize?: number }): void;
}

const MAX_PAGE_SIZE = 100_000;
/** A literal, since a bundler keeps `2 ** 32` in applications that never call `paginate`. */
const MAX_PAGE_INDEX = 4_294_967_296;

/** One page at a time, in the shape that `mat-table` and `mat-paginator` take. It owns the list's range. */
export function paginate<Item, Id extends RemoteId>(
  list: PagedListWrapper<ListRow<Item, Id>>,
  options: {
    readonly pageSize?: number;
    readonly pageIndex?: number;
    readonly destroyRef?: DestroyRef;
  } = {},
): ListPaginator<Item> {
  const { visit = computed(() => list.data().listKey) } = extrasOf(list);
  const first = checkedPage({
    pageIndex: options.pageIndex ?? 0,
    pageSize: options.pageSize ?? 25,
  });
  const pageSize = signal(first.pageSize);
  const length = computed(() => lengthOf(list));
  const lastPage = computed(() =>
    isLengthSure(list) ? Math.max(0, Math.ceil(length() / pageSize()) - 1) : Infinity,
  );

  const pageIndex = linkedSignal({
    source: () => ({ visit: visit(), lastPage: lastPage() }),
    computation(now, before?: { source: { visit: unknown }; value: number }): number {
      // The first query may come late, from an input, and is no reason to leave the page.
      const isSameQuery = (before?.source.visit ?? now.visit) === now.visit;
      return isSameQuery ? Math.min(before?.value ?? first.pageIndex, now.lastPage) : 0;
    },
  });

  const range = computed(() => {
    const rows = list.data();
    const skipped = pageIndex() * pageSize();
    return { start: rowAfter(rows, skipped), end: rowAfter(rows, skipped + pageSize()) };
  });

  /** Undefined while some are on their way. */
  const arrived = computed(() => {
    if (list.state() === 'idle' || list.isEmpty()) return [];
    const all = list.data();
    const rows = all.slice(range().start, range().end);
    if (all.isPrevious || rows.some((row) => row?.kind === 'placeholder')) return undefined;
    const known = rows.filter((row) => row?.kind === 'item' || row?.kind === 'failed').length;
    const isWhole = known > 0 && known >= Math.min(pageSize(), length() - pageIndex() * pageSize());
    const hasFailed = list.state() === 'error' && list.listError()?.operation !== 'items';
    if (!isWhole && !hasFailed) return undefined;
    return rows.flatMap((row) => (row?.kind === 'item' ? [row.item] : []));
  });

  const items = linkedSignal({
    source: () => ({ arrived: arrived(), visit: visit(), isPrevious: list.data().isPrevious }),
    computation(now, before?: { source: { visit: unknown }; value: readonly Item[] }) {
      const mayStay = now.isPrevious === true || now.visit === before?.source.visit;
      return now.arrived ?? (before && mayStay ? before.value : []);
    },
    equal: (a, b) => a.length === b.length && a.every((item, at) => item === b[at]),
  });

  watchWrapper(list, { caller: 'paginate', destroyRef: options.destroyRef }, () => {
    const rows = range();
    // A page is held whether or not anyone has looked at it.
    items();
    visit();
    untracked(() => list.setRange(rows));
  });

  const face: ListPaginator<Item> = {
    items: items.asReadonly(),
    pageIndex: pageIndex.asReadonly(),
    pageSize: pageSize.asReadonly(),
    length,
    isLoading: computed(() => arrived() === undefined),
    goTo: (given) =>
      untracked(() => {
        const page = checkedPage({ ...given, pageSize: given.pageSize ?? pageSize() });
        const isOther = page.pageIndex !== pageIndex() || page.pageSize !== pageSize();
        pageSize.set(page.pageSize);
        pageIndex.set(Math.min(page.pageIndex, lastPage()));
        // A failure of one page says nothing of another, unless the server has asked for a pause.
        const error = list.listError();
        if (!isOther || !error || error.retryAfter) return;
        list.setRange(range());
        void list.retry();
      }),
  };
  if (ngDevMode) nameSignals('paginate', face);
  return face;
}

function checkedPage({ pageIndex, pageSize }: { pageIndex: number; pageSize: number }) {
  return {
    pageIndex: checkBounds('pageIndex', pageIndex, 0, MAX_PAGE_INDEX),
    pageSize: checkBounds('pageSize', pageSize, 1, MAX_PAGE_SIZE),
  };
}

function lengthOf(list: PagedListWrapper<unknown>): number {
  const [itemCount, { isPrevious }] = [itemCountOf(list), list.data()];
  const total = list.total();
  const hasAll = !list.canLoadMore() && !isPrevious && list.state() !== 'restoring';
  if (hasAll) return itemCount;
  return total === undefined ? itemCount + Number(list.canLoadMore()) : Math.max(total, itemCount);
}

/** A stored length that is being refreshed must not move the reader to another page. */
function isLengthSure(list: PagedListWrapper<unknown>): boolean {
  const state = list.state();
  const isPaging = ['can-load-more', 'loading-more', 'error'].includes(state);
  const isSure = state === 'fetched' || (isPaging && list.total() !== undefined);
  return isSure && !list.data().isPrevious;
}

/** The first row after so many items, passing over headers. It may lie past the rows so far. */
function rowAfter(rows: PagedList<unknown>, items: number): number {
  if (items >= rows.itemCount) return rows.length + items - rows.itemCount;
  return countUpTo(items, rows.length, (row) => rows.positionAt(row) ?? rows.positionAt(row + 1));
}
