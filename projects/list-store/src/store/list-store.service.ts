import {
  computed,
  type DestroyRef,
  inject,
  Injectable,
  type Signal,
  untracked,
} from '@angular/core';
import type { CollectionListOptions, ListCollection } from '../collection/collection-api';
import { createListCollection } from '../collection/list-collection';
import { DataSourceLists } from '../data-source/data-source-lists';
import type {
  FetchedListItems,
  ItemSource,
  ListItemDataSourceInterface,
} from '../data-source/list-item-data-source';
import type { CollectionDefinition } from '../items/collection-definition';
import { assertName, type ListDescriptor, listKeyOf, listNameOf } from '../model/list-descriptor';
import { type ListError, toListError } from '../model/list-error';
import { forgetMistakes } from '../model/mistakes';
import type { PagedListWrapper } from '../model/paged-list';
import { isArray } from '../model/plain-value';
import { checkedIds, type RemoteId } from '../model/remote-id';
import { nameSignals } from '../model/signal-names';
import { receive } from '../paging/pushed-page';
import { countUnsaved } from '../storage/item-operations';
import { Accounts } from './accounts';
import { checkMaxAge } from './list-store-options';
import { routeEvents } from './route-events';
import type { StoreEngine } from './store-engine';

/** Opens lists and collections, and carries out the list actions. */
@Injectable({ providedIn: 'root' })
export class ListStoreService {
  /** @internal For `inspect`. */
  readonly accounts = inject(Accounts);
  readonly #lists = new DataSourceLists(this.accounts);

  /** 'memory' when IndexedDB cannot be used, with the reason. */
  readonly storage: Signal<{ readonly mode: 'persistent' | 'memory'; readonly error?: ListError }> =
    computed(() => {
      const { current, isPersistent } = this.accounts;
      return current()?.status() ?? { mode: isPersistent ? 'persistent' : 'memory' };
    });

  /** Another tab has signed out, or in as someone else, so this one neither fetches nor sends. */
  readonly isSuperseded: Signal<boolean> = this.accounts.isSuperseded;

  constructor() {
    routeEvents(this);
    if (ngDevMode) {
      nameSignals('store', this);
      forgetMistakes();
    }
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
      | Pick<
          CollectionListOptions,
          'destroyRef' | 'manualPaging' | 'keepPrevious' | 'debounce' | 'refreshInterval'
        >,
  ): PagedListWrapper<Item> {
    return this.#lists.open(descriptor, dataSource as ItemSource<Item>, options ?? {});
  }

  /** The ready-made data source: the store keeps the items too. */
  collection<Item, Params = void, Id extends RemoteId = RemoteId, Meta = undefined>(
    definition: CollectionDefinition<Item, Params, Id, Meta>,
  ): ListCollection<Item, Params, Id, Meta> {
    untracked(() => this.accounts.define(definition));
    const collection = createListCollection(this.accounts, definition);
    return collection as ListCollection<Item, Params, Id, Meta>;
  }

  /** Answers a `fetchList` that returned nothing, or pushes a page that no one asked for. */
  async fetchedListItems(payload: FetchedListItems): Promise<void> {
    const { descriptor, remoteItemIds, loadedMore, error, request, ...hints } = payload;
    const key = listKeyOf(descriptor);
    const type = descriptor.typeIdentifier;
    const page = { ...hints, entries: copyOfEntries(remoteItemIds) };
    if (request?.signal.aborted) return;
    const { pagers, context } = this.accounts.required();
    await untracked(() =>
      pagers.use({ key, type, cacheVersion: undefined, query: undefined }, (pager) =>
        receive(
          pager,
          { page, error, isFirstPage: !loadedMore, request },
          listNameOf(descriptor),
          context.runtime.clock,
        ),
      ),
    );
  }

  /** Removes the ids from every list of the type, open or closed. */
  async listItemsRemoved(
    typeIdentifier: string,
    remoteItemIds: readonly RemoteId[],
  ): Promise<void> {
    const ids = checkedIds(remoteItemIds, 'listItemsRemoved');
    await this.#onType(typeIdentifier, () => this.accounts.required().remove(typeIdentifier, ids));
  }

  /** Open lists of the type refresh now, closed ones when next opened. */
  async listRequiresRefresh(typeIdentifier: string): Promise<void> {
    await this.#onType(typeIdentifier, (engine) => engine?.refresh(typeIdentifier));
  }

  /** Calls `invalidateData` on the type's open lists. */
  listDataInvalidated(typeIdentifier: string): void {
    this.#onType(typeIdentifier, (engine) => {
      for (const view of engine?.views.all(typeIdentifier) ?? []) view.invalidate?.();
    });
  }

  /** For a data source that fetches items in the background: shows its failure in the type's open lists. */
  listDataFailure(typeIdentifier: string, error: ListError): void {
    const failure = toListError(error, `Items of "${typeIdentifier}"`);
    this.#onType(typeIdentifier, (engine) => {
      for (const view of engine?.views.all(typeIdentifier) ?? []) view.fail?.(failure);
    });
  }

  /** Removes closed lists unused for `maxAge` ms, and the items that only they held. */
  async removeExpiredLists(maxAge?: number): Promise<void> {
    if (maxAge !== undefined) checkMaxAge(maxAge);
    await this.accounts.inForce()?.housekeeping.removeExpired(maxAge);
  }

  /** Drops everything that can be fetched again. Local items stay. */
  async removeAllLists(): Promise<void> {
    await untracked(() => this.accounts.required().dropCache());
  }

  /** The account's drafts and waiting writes, of every type, opened or not. Ask before `clear()`. */
  async unsavedCount(): Promise<number> {
    const { log, storage } = this.accounts.required().context;
    await log.settled();
    return storage.isGone ? 0 : (await storage.read(countUnsaved, true)).found;
  }

  /**
   * For sign-out: drops all of the account's data, in every tab, and for a visitor the last signed-in
   * account's too. Open lists idle until they are refreshed or the account changes.
   */
  clear(): Promise<void> {
    return untracked(() => this.accounts.clear());
  }

  #onType<T>(typeIdentifier: string, action: (engine: StoreEngine | undefined) => T): T {
    assertName('typeIdentifier', typeIdentifier);
    return untracked(() => action(this.accounts.inForce()));
  }
}

/** A later page waits until the list is read, and the caller may use its array again by then. */
function copyOfEntries(entries: unknown): unknown {
  const copyOf = (entry: unknown) => (entry && typeof entry === 'object' ? { ...entry } : entry);
  return isArray(entries) ? entries.map(copyOf) : entries;
}
