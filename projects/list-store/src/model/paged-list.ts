import type { ListRange } from '@angular/cdk/collections';
import type { Signal } from '@angular/core';
import type { ListError } from './list-error';
import type { RemoteId } from './remote-id';

export type RowKey = string | number;

/** An immutable snapshot: the whole length, with only the rows near the range loaded. */
export interface PagedList<T> {
  /** The `uniqueIdentifier` of the list these rows are from: tells a new query from a refresh. */
  readonly listKey: string | undefined;
  readonly length: number;
  /** `length` without headers and end markers. */
  readonly itemCount: number;
  /** These are the last query's rows, kept by `keepPrevious`. */
  readonly isPrevious?: boolean;
  at(index: number): T | undefined;
  slice(start: number, end: number): (T | undefined)[];
  /**
   * Stable across refreshes, and the same before and after the row loads. With `randomAccess`, a row
   * has a provisional key until its id is known.
   */
  keyAt(index: number): RowKey;
  /** -1 if absent. While the state is 'restoring', more stored ids are still to come. */
  indexOfKey(key: RowKey): number;
  /** The header above this row, or -1. The one above the range stays loaded. */
  headerIndexAt(index: number): number;
  /** The row's place among the items, from 1. Undefined for a header or end marker. */
  positionAt(index: number): number | undefined;
}

export type ListState =
  | 'idle'
  | 'restoring'
  | 'needs-refresh'
  | 'fetching-first-page'
  | 'loading-more'
  | 'can-load-more'
  | 'fetched'
  | 'error';

/** One consumer's window on a list. Wrappers of equal descriptors share ids, state and requests. */
export interface PagedListWrapper<T> {
  readonly data: Signal<PagedList<T>>;
  readonly state: Signal<ListState>;
  readonly isFetchingFirstPage: Signal<boolean>;
  readonly isLoadingMore: Signal<boolean>;
  readonly canLoadMore: Signal<boolean>;
  /** True only once the list is known to have no rows: never while restoring or first loading. */
  readonly isEmpty: Signal<boolean>;
  readonly listError: Signal<ListError | null>;
  /** The server's count, if it gives one. */
  readonly total: Signal<number | undefined>;
  /** Says which rows are on screen. Reading items and loading more follow from it. */
  setRange(range: ListRange): void;
  /** Refreshes the ids. Resolves when the work has settled; a failure shows in `listError`. */
  fetchFirstPage(): Promise<void>;
  /** Adds a page. Resolves when the work has settled; a failure shows in `listError`. */
  loadMore(): Promise<void>;
  /** Repeats what failed. Resolves when the work has settled; a failure shows in `listError`. */
  retry(): Promise<void>;
  /** Works out the identifiers again and reloads the rows near the range. Calls in one tick are merged. */
  invalidateData(): void;
}

/** A row of a collection's list. */
export type ListRow<Item, Id extends RemoteId = RemoteId> =
  | { readonly kind: 'item'; readonly id: Id; readonly item: Item; readonly isLocal: boolean }
  | { readonly kind: 'placeholder'; readonly id: Id }
  | { readonly kind: 'failed'; readonly id: Id; readonly error: ListError }
  | { readonly kind: 'header'; readonly section: string }
  | { readonly kind: 'end' };
