import type { DestroyRef, Signal } from '@angular/core';
import type { ListConfig } from '../model/list-config';
import type { ListError } from '../model/list-error';
import type { Async, ListEntry } from '../model/list-page';
import type { ListRow, PagedListWrapper, RowKey } from '../model/paged-list';
import type { RemoteId } from '../model/remote-id';

export interface CollectionListOptions<Id extends RemoteId = RemoteId, Meta = undefined> {
  /** A header goes before each run of entries with one section. Signals read here are tracked. */
  sectionOf?(entry: ListEntry<Id, Meta>): string | undefined;
  /** Ends a complete, non-empty list with an 'end' row. Default false. */
  readonly endMarker?: boolean;
  /**
   * For a "Load more" button: only `loadMore()` adds pages, and until `setRange` is called every
   * row is in range. Default false.
   */
  readonly manualPaging?: boolean;
  /**
   * When the query changes, `data` and `total` stay the old query's until the new one has its first
   * rows with their items, is known to be empty, or fails. `state` is the new query's throughout.
   */
  readonly keepPrevious?: boolean;
  /** A changed query waits this long (ms) before its first request. Stored rows show at once. */
  readonly debounce?: number;
  /**
   * The list is as long as the server's `total`, and `setRange` anywhere fetches that place directly.
   * `at` gives `undefined` for a row whose id is not known yet. Offset and page paging only.
   */
  readonly randomAccess?: boolean;
  /** Looks for changes this often (ms), while the page is visible and online. */
  readonly refreshInterval?: number;
  readonly config?: Partial<Pick<ListConfig, 'initialLoadSize' | 'prefetchDistance'>>;
  readonly destroyRef?: DestroyRef;
}

export interface ItemRef<Item> {
  readonly value: Signal<Item | undefined>;
  readonly isLoading: Signal<boolean>;
  readonly error: Signal<ListError | null>;
  /** Fetches the item again, whatever its version. */
  reload(): Promise<void>;
}

export interface ListCollection<
  Item,
  Params = void,
  Id extends RemoteId = RemoteId,
  Meta = undefined,
> {
  /** A function is tracked: the wrapper follows it, and idles while it gives undefined. */
  list(
    params: Params | (() => Params | undefined),
    options?: CollectionListOptions<Id, Meta>,
  ): PagedListWrapper<ListRow<Item, Id>>;
  /** For a detail page: the very item that the lists show, fetched if missing. */
  item(id: Id | (() => Id | undefined), destroyRef?: DestroyRef): ItemRef<Item>;
  /** The item's row key, for `indexOfKey` and `scrollToKey`. */
  keyOf(id: Id): RowKey;

  /** Stores what the server said elsewhere: a save's reply, a push. Fetches no ids. */
  put(items: readonly Item[]): Promise<void>;
  /** Shows the change at once, keeps what `save` returns if anything, and rolls back and rejects if it fails. */
  update(
    id: Id,
    change: (item: Item) => Item,
    save: (item: Item) => Async<Item | null | void>,
  ): Promise<Item>;
  /** Hides the ids in every list until undone or removed. Not stored. */
  hide(ids: readonly Id[]): { undo(): void };
  /** Removes the items from every list, open or closed. Tells the server nothing. */
  remove(ids: readonly Id[]): Promise<void>;
  /** Open lists refresh now, closed ones when next opened. */
  refresh(): Promise<void>;

  /**
   * An item the server does not have yet, under an id that no other has (a UUID, a negative number).
   * The id of a known remote item is refused. Resolves once on disk.
   */
  putLocal(item: Item): Promise<void>;
  removeLocal(id: Id): Promise<void>;
  /** The local item has been saved: its row becomes the remote one, in place, and `item(localId)` follows. */
  promote(localId: Id, saved: Item): Promise<void>;
}
