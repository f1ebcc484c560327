import { DestroyRef, inject, Injectable, NgZone, type Signal, untracked } from '@angular/core';
import type { CollectionListOptions, ListCollection } from '../collection/collection-api';
import type { CollectionDefinition } from '../items/collection-definition';
import { assertName, type ListDescriptor, listKeyOf, listNameOf } from '../model/list-descriptor';
import { type ListError, toListError } from '../model/list-error';
import type { PagedListWrapper } from '../model/paged-list';
import { checkedIds, type RemoteId } from '../model/remote-id';
import { DataSourceLists } from '../data-source/data-source-lists';
import { createListCollection } from '../collection/list-collection';
import type {
  FetchedListItems,
  ItemSource,
  ListItemDataSourceInterface,
} from '../data-source/list-item-data-source';
import { checkMaxAge } from './list-store-options';
import { routeEvents } from './route-events';
import { StoreEngine } from './store-engine';

/** Opens lists and collections, and carries out the list actions. */
@Injectable({ providedIn: 'root' })
export class ListStoreService {
  private readonly engine = inject(NgZone).runOutsideAngular(() => new StoreEngine());
  private readonly lists = new DataSourceLists(this.engine);

  /** 'memory' when IndexedDB cannot be used, with the reason. */
  readonly storage: Signal<{ readonly mode: 'persistent' | 'memory'; readonly error?: ListError }> =
    this.engine.status.asReadonly();

  constructor() {
    routeEvents(this);
    inject(DestroyRef).onDestroy(() => untracked(() => this.engine.close()));
  }

  /**
   * Shows what is stored at once and refreshes it if stale. A function descriptor is tracked: the
   * wrapper follows it, and idles while it is undefined. `destroyRef` defaults to the caller's.
   */
  getList<
    Descriptor extends ListDescriptor,
    Identifier,
    Item,
    Id extends RemoteId,
    Meta = undefined,
  >(
    descriptor: Descriptor | (() => Descriptor | undefined),
    dataSource: ListItemDataSourceInterface<Descriptor, Identifier, Item, Id, Meta>,
    options?:
      | DestroyRef
      | Pick<CollectionListOptions, 'destroyRef' | 'manualPaging' | 'keepPrevious' | 'debounce'>,
  ): PagedListWrapper<Item> {
    return this.lists.open(descriptor, dataSource as ItemSource<Item>, options ?? {});
  }

  /** The ready-made data source: the store keeps the items too. */
  collection<Item, Params = void, Id extends RemoteId = RemoteId, Meta = undefined>(
    definition: CollectionDefinition<Item, Params, Id, Meta>,
  ): ListCollection<Item, Params, Id, Meta> {
    const collection = untracked(() =>
      createListCollection(this.engine, this.engine.itemsOf(definition), definition),
    );
    return collection as ListCollection<Item, Params, Id, Meta>;
  }

  /** Answers a `fetchList` that returned nothing, or pushes a page that no one asked for. */
  async fetchedListItems(payload: FetchedListItems): Promise<void> {
    const { descriptor, remoteItemIds, loadedMore, error, request, ...hints } = payload;
    const key = listKeyOf(descriptor);
    const type = descriptor.typeIdentifier;
    const page = { ...hints, entries: remoteItemIds };
    await untracked(() =>
      this.engine.pagers.use({ key, type, cacheVersion: undefined, query: undefined }, (pager) =>
        pager.receive({ page, error, isFirstPage: !loadedMore, request }, listNameOf(descriptor)),
      ),
    );
  }

  /** Removes the ids from every list of the type, open or closed. */
  async listItemsRemoved(
    typeIdentifier: string,
    remoteItemIds: readonly RemoteId[],
  ): Promise<void> {
    const ids = checkedIds(remoteItemIds, 'listItemsRemoved');
    await this.onType(typeIdentifier, () => this.engine.remove(typeIdentifier, ids));
  }

  /** Open lists of the type refresh now, closed ones when next opened. */
  async listRequiresRefresh(typeIdentifier: string): Promise<void> {
    await this.onType(typeIdentifier, () => this.engine.refresh(typeIdentifier));
  }

  /** Calls `invalidateData` on the type's open lists. */
  listDataInvalidated(typeIdentifier: string): void {
    this.onType(typeIdentifier, () => {
      for (const view of this.engine.views.all(typeIdentifier)) view.invalidate?.();
    });
  }

  /** For a data source that fetches items in the background: shows its failure in the type's open lists. */
  listDataFailure(typeIdentifier: string, error: ListError): void {
    const failure = toListError(error, `Items of "${typeIdentifier}"`);
    this.onType(typeIdentifier, () => {
      for (const view of this.engine.views.all(typeIdentifier)) view.fail?.(failure);
    });
  }

  /** Removes closed lists unused for `maxAge` ms, and the items that only they held. */
  async removeExpiredLists(maxAge?: number): Promise<void> {
    await this.engine.housekeeping.removeExpired(
      maxAge === undefined ? maxAge : checkMaxAge(maxAge),
    );
  }

  /** Drops everything that can be fetched again. Local items stay. */
  removeAllLists(): Promise<void> {
    return untracked(() => this.engine.dropCache());
  }

  /** For sign-out: drops everything, local items too, in every tab. Open lists idle until refreshed. */
  clear(): Promise<void> {
    return untracked(() => this.engine.clear());
  }

  private onType<T>(typeIdentifier: string, action: () => T): T {
    assertName('typeIdentifier', typeIdentifier);
    return untracked(action);
  }
}
