import { advised } from '../model/development';
import type { ListDescriptor } from '../model/list-descriptor';
import type { ListError } from '../model/list-error';
import type {
  Async,
  ItemRequest,
  ListEntry,
  ListPage,
  PageRequest,
  Paging,
} from '../model/list-page';
import type { RowKey } from '../model/paged-list';
import { fieldsOf } from '../model/plain-value';
import type { RemoteId } from '../model/remote-id';

/** Full control: the application keeps the items and decides what every row is. */
export interface ListItemDataSourceInterface<
  Descriptor extends ListDescriptor,
  Identifier,
  Item,
  Id extends RemoteId = RemoteId,
  Meta = undefined,
> {
  /** Default 'offset'. */
  readonly paging?: Paging;
  /** Returns the page, or returns nothing and hands it to `fetchedListItems` later. */
  fetchList(descriptor: Descriptor, request: PageRequest): Async<ListPage<Id, Meta>> | void;
  /** Adds headers, local rows or an end marker, and hides ids. Signals read here are tracked. */
  getItemIdentifiers(
    descriptor: Descriptor,
    remoteItemIds: readonly Id[],
    isListFullyFetched: boolean,
    entryOf: (id: Id) => ListEntry<Id, Meta>,
  ): readonly Identifier[];
  /** Called for rows near the range only. One item per identifier, in the same order. */
  getItemsAndFetchIfNecessary(
    descriptor: Descriptor,
    identifiers: readonly Identifier[],
    request: ItemRequest,
  ): readonly Item[] | Async<readonly Item[]>;
  /** Default: derived from the identifier's value. */
  keyOf?(identifier: Identifier): RowKey;
  /** Default 'item'. */
  kindOf?(identifier: Identifier): 'item' | 'header' | 'end';
}

export interface FetchedListItems {
  readonly descriptor: ListDescriptor;
  readonly remoteItemIds: readonly (RemoteId | ListEntry<RemoteId, unknown>)[];
  readonly loadedMore: boolean;
  readonly canLoadMore: boolean;
  readonly total?: number;
  readonly nextCursor?: string | null;
  readonly error?: ListError;
  /**
   * The request this answers; the reply is dropped if it was aborted. Without it, the reply answers
   * the waiting request of its kind, or else is a push, and a stale one cannot be recognised.
   */
  readonly request?: PageRequest;
}

/** The engine never looks inside identifiers or metas, so it needs none of their types. */
export type ItemSource<Item> = ListItemDataSourceInterface<
  ListDescriptor,
  unknown,
  Item,
  RemoteId,
  unknown
>;

export function checkDataSource(source: unknown): void {
  for (const name of ['fetchList', 'getItemIdentifiers', 'getItemsAndFetchIfNecessary']) {
    if (typeof fieldsOf(source)[name] !== 'function') {
      throw new TypeError(
        advised(`The data source has no ${name}.`, ngDevMode && 'Add that method.'),
      );
    }
  }
}
