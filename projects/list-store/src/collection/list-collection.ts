import { untracked } from '@angular/core';
import { type Definition, orderOf } from '../items/collection-definition';
import { splitPage } from '../items/whole-items';
import { listDescriptor, listKeyOf, listNameOf } from '../model/list-descriptor';
import type { ListRow } from '../model/paged-list';
import { Promotions } from '../model/promotions';
import { checkedId, checkedIds, type RemoteId } from '../model/remote-id';
import type { PageSource } from '../paging/read/page-reader';
import { firstValue } from '../requests/request';
import { checkListOptions } from '../wrapper/list-options';
import { createPagedListWrapper, type Query } from '../wrapper/paged-list-wrapper';
import type { ListCollection } from './collection-api';
import type { CollectionHost, ItemsHost } from './collection-host';
import type { CollectionItems } from './collection-items';
import { type CollectionQuery, CollectionRows } from './collection-rows';
import type { CollectionSocket } from './collection-socket';
import { createItemRef } from './item-ref';
import { portOf } from './outbox-port';
import { itemRowKey } from './row-keys';

/** The public face of a type's items, whoever is signed in. It checks what it is given, and tracks no signals. */
export function createListCollection(
  store: CollectionHost,
  definition: Definition,
): ListCollection<unknown, unknown, RemoteId, unknown> & { socket(): CollectionSocket } {
  const type = definition.typeIdentifier;
  const itemsIfKnown = () => store.inForce()?.itemsOf(type);
  /** Whatever goes wrong becomes a rejection. */
  const act = async <T>(work: (items: CollectionItems) => Promise<T>) =>
    untracked(() => work(store.required().itemsOf(type)));
  return {
    // A function, so that what prints or freezes a collection does not reach into the store.
    socket: () => socketFor(store, definition),
    list(given, options = {}) {
      store.configOf(options.config);
      const isFixed = typeof given !== 'function';
      const read = () => {
        const params = isFixed ? given : (given as () => unknown)();
        if (params === undefined && !isFixed) return undefined;
        return queryOf(store, { definition, params, options });
      };
      checkListOptions(options, definition.paging);
      return createPagedListWrapper(store, { caller: 'list', read, isFixed }, options);
    },
    item: (id, destroyRef) => createItemRef(store, type, id, destroyRef),
    keyOf(id) {
      const promotions = untracked(() => store.current()?.itemsOf(type).locals.promotions());
      return itemRowKey(checkedId(id, 'keyOf'), promotions ?? new Promotions());
    },
    put: (all) => act(({ maker }) => maker.put(all)),
    update: (id, change, save) =>
      act((items) => items.update(checkedId(id, 'update'), change, save)),
    hide(given) {
      const ids = checkedIds(given, 'hide');
      const undo = untracked(() => itemsIfKnown()?.hides.hide(ids));
      return { undo: () => untracked(() => undo?.()) };
    },
    remove: (ids) =>
      act((items) => items.remove(checkedIds(ids, 'remove').map((id) => items.locals.resolve(id)))),
    refresh: async () => untracked(() => store.inForce()?.refresh(type)),
    putLocal: (item) => act(({ maker }) => maker.putLocal(item)),
    removeLocal: (id) => act(({ maker }) => maker.removeLocal(checkedId(id, 'removeLocal'))),
    promote: (id, saved) => act(({ maker }) => maker.promote(checkedId(id, 'promote'), saved)),
  };
}

export function socketFor(store: CollectionHost, definition: Definition): CollectionSocket {
  const type = definition.typeIdentifier;
  return {
    store,
    type,
    definition,
    portOf: (host) => portOf(host.itemsOf(type)),
    queryOf: (params, latest) => queryOf(store, { definition: latest, params, options: {} }),
  };
}

function queryOf(
  store: CollectionHost,
  { definition, params: given, options }: Omit<CollectionQuery, 'key' | 'subject'>,
): Query<ListRow<unknown>, ItemsHost> {
  const { typeIdentifier: type, cacheVersion, paging = 'offset' } = definition;
  const descriptor = listDescriptor(type, given);
  const [key, subject] = [listKeyOf(descriptor), listNameOf(descriptor)];
  // A copy, so that the list stays the one that its name says when the caller's object changes.
  const params = structuredClone(given);
  const config = store.configOf(definition.config, options.config);
  const sourceOf = (items: CollectionItems): PageSource => {
    /** Hands a page's items to the collection, and gives its entries. */
    const read = async (
      ask: () => unknown,
      signal: AbortSignal,
      origin: string,
      startedAt: number,
    ) => {
      const mark = items.context.log.mark();
      const reply = await firstValue(ask(), signal, origin);
      signal.throwIfAborted();
      items.context.line.check();
      if (!reply && origin === 'fetchAround') return undefined;
      const { page, copies } = splitPage(definition, reply, subject, startedAt);
      if (copies.length > 0) void items.receive(copies, false, mark);
      return page;
    };
    return {
      subject,
      paging,
      config,
      order: orderOf(definition, params),
      lagging: (...page) => items.acknowledged.undoneBy(...page),
      fetchList: (request, startedAt) =>
        read(() => definition.fetchList(params, request), request.signal, 'fetchList', startedAt),
      fetchAround:
        definition.fetchAround &&
        ((id, request, startedAt) =>
          read(
            () => definition.fetchAround?.(params, id, request),
            request.signal,
            'fetchAround',
            startedAt,
          )),
      positionOf:
        definition.positionOf && ((id, request) => definition.positionOf?.(params, id, request)),
    };
  };
  return {
    key,
    planIn(host) {
      const items = host.itemsOf(type);
      return {
        descriptor,
        identity: { key, type, cacheVersion, query: { params } },
        source: sourceOf(items),
        standInFor: (status, view) => items.standIns?.statusOf(view, { key, params }, status),
        createRows: (inputs) =>
          new CollectionRows(items, { key, subject, definition, params, options }, inputs),
      };
    },
  };
}
