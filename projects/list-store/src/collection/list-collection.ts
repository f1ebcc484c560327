import { untracked } from '@angular/core';
import type { Definition } from '../items/collection-definition';
import type { ListCollection } from './collection-api';
import type { CollectionItems } from './collection-items';
import { type CollectionQuery, CollectionRows } from './collection-rows';
import { type OutboxPort, outboxPortOf } from './outbox-port';
import { itemRowKey } from './row-keys';
import { splitPage } from '../items/whole-items';
import { listDescriptor, listKeyOf, listNameOf } from '../model/list-descriptor';
import type { PageRequest } from '../model/list-page';
import type { ListRow } from '../model/paged-list';
import { checkedId, checkedIds, type RemoteId } from '../model/remote-id';
import { firstValue } from '../paging/request';
import { createItemRef } from './item-ref';
import { checkListOptions } from '../wrapper/list-options';
import type { ListPlan } from '../wrapper/list-session';
import { createPagedListWrapper } from '../wrapper/paged-list-wrapper';
import type { ListHost } from '../wrapper/list-host';

/** The public face of a type's items. It checks what it is given, and tracks no signals. */
export function createListCollection(
  host: ListHost,
  items: CollectionItems,
  definition: Definition,
): ListCollection<unknown, unknown, RemoteId, unknown> & { outboxPort(): OutboxPort } {
  const { type, locals, maker } = items;
  return {
    // A function, so that what prints or freezes a collection does not reach into the store.
    outboxPort: () => outboxPortOf(items, host.injector),
    list(given, options = {}) {
      host.configOf(options.config);
      const isFixed = typeof given !== 'function';
      const read = () => {
        const params = isFixed ? given : (given as () => unknown)();
        if (params === undefined && !isFixed) return undefined;
        return planOf(host, items, { definition, params, options });
      };
      checkListOptions(options, definition.paging);
      return createPagedListWrapper(host, { caller: 'list', read, isFixed }, options);
    },
    item: (id, destroyRef) => createItemRef(host, items, id, destroyRef),
    keyOf: (id) => itemRowKey(checkedId(id, 'keyOf'), untracked(locals.promotions)),
    put: (all) => act(() => maker.put(all)),
    update: (id, change, save) => act(() => items.update(checkedId(id, 'update'), change, save)),
    hide(ids) {
      const undo = untracked(() => items.hidden.hide(checkedIds(ids, 'hide')));
      return { undo: () => untracked(undo) };
    },
    remove: (ids) =>
      act(() => items.remove(checkedIds(ids, 'remove').map((id) => locals.resolve(id)))),
    refresh: () => act(() => host.refresh(type)),
    putLocal: (item) => act(() => maker.putLocal(item)),
    removeLocal: (id) => act(() => maker.removeLocal(checkedId(id, 'removeLocal'))),
    promote: (id, saved) => act(() => maker.promote(checkedId(id, 'promote'), saved)),
  };
}

/** Whatever goes wrong becomes a rejection. */
async function act<T>(work: () => Promise<T>): Promise<T> {
  return untracked(work);
}

function planOf(
  host: ListHost,
  items: CollectionItems,
  { definition, params: given, options }: Omit<CollectionQuery, 'key' | 'subject'>,
): ListPlan<ListRow<unknown>> {
  const { typeIdentifier: type, cacheVersion, paging = 'offset' } = definition;
  const descriptor = listDescriptor(type, given);
  const [key, subject] = [listKeyOf(descriptor), listNameOf(descriptor)];
  // A copy, so that the list stays the one that its name says when the caller's object changes.
  const params = structuredClone(given);
  const fetchList = async (request: PageRequest, startedAt: number) => {
    const mark = items.mark();
    const reply = await firstValue(
      definition.fetchList(params, request),
      request.signal,
      'fetchList',
    );
    request.signal.throwIfAborted();
    const { page, copies } = splitPage(definition, reply, subject, startedAt);
    if (copies.length > 0) items.receive(copies, false, mark);
    return page;
  };
  return {
    descriptor,
    identity: { key, type, cacheVersion, query: { params } },
    source: {
      subject,
      paging,
      fetchList,
      config: host.configOf(definition.config, options.config),
    },
    createRows: (inputs) =>
      new CollectionRows(items, { key, subject, definition, params, options }, inputs),
  };
}
