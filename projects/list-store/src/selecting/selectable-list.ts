import { computed, linkedSignal } from '@angular/core';
import type { CollectionHost, ItemsHost } from '../collection/collection-host';
import type { CollectionItems } from '../collection/collection-items';
import { socketFor } from '../collection/list-collection';
import { ShownEntries } from '../collection/shown-entries';
import { lastGood } from '../model/last-good';
import { ListError } from '../model/list-error';
import type { PagedListWrapper } from '../model/paged-list';
import type { RemoteId } from '../model/remote-id';
import { idOfRow, indexOfId, isLoaded } from '../model/row-source';
import { extrasOf, itemCountOf } from '../model/wrapper-extras';
import type { WrapperSocket } from '../wrapper/paged-list-wrapper';
import type { Listing } from './departures';
import { IdReader, type ListAddress } from './id-reader';

/** What a selection needs to know of a wrapper. An application's fake has only the rows that it was given. */
export class SelectableList {
  /** Another value for another account, and after `clear()`. */
  readonly account = computed(() => this.#parts?.store.current());
  /** Another value for another query, and with `keepPrevious` again when its rows show. Undefined with no query. */
  readonly query = computed(() => {
    const { visit = () => this.#listKey() } = extrasOf(this.list);
    this.#session();
    return visit() === undefined ? undefined : {};
  });

  /** The collection's items. They stay while the wrapper idles. */
  readonly items = linkedSignal({
    source: () => ({ address: this.#address(), account: this.account() }),
    computation: (
      { address, account },
      before?: { source: { account: unknown }; value: CollectionItems | undefined },
    ) =>
      address?.host.itemsOf(address.socket.type) ??
      (before && before.source.account === account ? before.value : undefined),
  }).asReadonly();

  readonly listing = computed(() => this.#listingOfSession()?.());

  /** How many items the whole list has. */
  readonly length = computed(() => {
    const { list } = this;
    const [total, { contents, shown } = {}] = [list.total(), this.listing()];
    if (contents ? contents.isComplete && !shown?.holes.length : !list.canLoadMore()) {
      return itemCountOf(list);
    }
    const ownRows = contents && shown ? shown.idCount - contents.entries.idCount : 0;
    return total === undefined ? undefined : total + ownRows;
  });

  readonly #parts: ReturnType<WrapperSocket<unknown, ItemsHost>['socket']> | undefined;

  readonly #listKey = computed(() => this.list.data().listKey);
  readonly #session = computed(() => this.#parts?.shown());

  readonly #address = computed((): ListAddress | undefined => {
    const session = this.#session();
    const { key = '', type = '', query } = session?.plan.identity ?? {};
    if (!session || !query) return undefined;
    const host = session.host as ItemsHost;
    const socket = socketFor(this.#parts?.store as CollectionHost, host.itemsOf(type).definition);
    return { host, socket, key, params: query.params };
  });

  readonly #listingOfSession = computed(() => {
    const [session, address, items] = [this.#session(), this.#address(), this.items()];
    if (!session || !address || !items) return undefined;
    const { contents } = session.status;
    const entries = new ShownEntries(items, { ...address, definition: items.definition }, contents);
    const now = (): Listing | undefined => ({ contents: contents(), shown: entries.now() });
    return lastGood(now, undefined, session.source.subject).value;
  });

  constructor(private readonly list: PagedListWrapper<unknown>) {
    this.#parts = (list as Partial<WrapperSocket<unknown, ItemsHost>>).socket?.();
  }

  /** The range as it shows, if nothing is to be read for it. The server need not confirm what the user sees. */
  shownBetween(one: RemoteId, other: RemoteId): RemoteId[] | undefined {
    const data = this.list.data();
    const places = [one, other].map((id) => indexOfId(data, id));
    const [first, last] = [Math.min(...places), Math.max(...places)];
    const isAllThereIs = !this.#address() || this.#session()?.isStoodIn;
    const ids: RemoteId[] = [];
    for (let index = first; index <= last; index++) {
      const row = data.at(index);
      if (!(isAllThereIs ? row : isLoaded(row))) return undefined;
      ids.push(...[idOfRow(row) ?? []].flat());
    }
    return ids;
  }

  between(one: RemoteId, other: RemoteId, signal: AbortSignal): Promise<RemoteId[]> {
    return this.#read(signal, (reader) => reader.between(one, other));
  }

  async all(signal: AbortSignal): Promise<RemoteId[]> {
    const data = this.list.data();
    const rows =
      this.#address() || this.list.canLoadMore() ? [undefined] : data.slice(0, data.length);
    if (rows.includes(undefined)) return this.#read(signal, (reader) => reader.all());
    return rows.flatMap((row) => idOfRow(row) ?? []);
  }

  async inOrder(ids: readonly RemoteId[], signal: AbortSignal): Promise<readonly RemoteId[]> {
    if (ids.length < 2) return ids;
    const data = this.list.data();
    const places = new Map(ids.map((id) => [id, indexOfId(data, id)]));
    if (this.#address() && [...places.values()].includes(-1)) {
      return this.#read(signal, (reader) => reader.inOrder(ids));
    }
    return [...ids].sort((a, b) => Number(places.get(a)) - Number(places.get(b)));
  }

  async #read<T>(signal: AbortSignal, work: (reader: IdReader) => Promise<T>): Promise<T> {
    const address = this.#address();
    if (address) return IdReader.use(address, signal, work);
    throw new ListError('generic', 'Only a collection’s list() can read ids that have not loaded.');
  }
}
