import { untracked } from '@angular/core';
import {
  checkDefinition,
  type Definition,
  type ListCollection,
} from '../items/collection-definition';
import type { CollectionItems } from './collection-items';
import { type CollectionQuery, CollectionRows } from './collection-rows';
import { itemRowKey } from './row-keys';
import { splitPage } from '../items/whole-items';
import { listDescriptor, listKeyOf, listNameOf } from '../model/list-descriptor';
import type { PageRequest } from '../model/list-page';
import type { ListRow } from '../model/paged-list';
import { checkedId, checkedIds, type RemoteId } from '../model/remote-id';
import { firstValue } from '../paging/request';
import { createItemRef } from './item-ref';
import type { ListPlan } from '../wrapper/list-session';
import { createPagedListWrapper } from '../wrapper/paged-list-wrapper';
import type { StoreEngine } from '../store/store-engine';

/** The public face of a type's items. It checks what it is given, and tracks no signals. */
export function createListCollection(
  engine: StoreEngine,
  definition: Definition,
): ListCollection<unknown, unknown, RemoteId, unknown> {
  checkDefinition(definition);
  const items = engine.itemsOf(definition);
  const { type, locals } = items;
  return {
    list(given, options = {}) {
      engine.configOf(options.config);
      const isFixed = typeof given !== 'function';
      const read = () => {
        const params = isFixed ? given : (given as () => unknown)();
        if (params === undefined && !isFixed) return undefined;
        return planOf(engine, items, { definition, params, options });
      };
      const { destroyRef } = options;
      return createPagedListWrapper(engine, { caller: 'list', read, isFixed, destroyRef });
    },
    item: (id, destroyRef) => createItemRef(engine, items, id, destroyRef),
    keyOf: (id) => itemRowKey(checkedId(id, 'keyOf'), untracked(locals.promotions)),
    put: (all) => act(() => items.put(all)),
    update: (id, change, save) => act(() => items.update(checkedId(id, 'update'), change, save)),
    hide(ids) {
      const undo = untracked(() => items.hidden.hide(checkedIds(ids, 'hide')));
      return { undo: () => untracked(undo) };
    },
    remove: (ids) =>
      act(() =>
        engine.remove(
          type,
          checkedIds(ids, 'remove').map((id) => locals.resolve(id)),
        ),
      ),
    refresh: () => act(() => engine.refresh(type)),
    putLocal: (item) => act(() => items.putLocal(item)),
    removeLocal: (id) => act(() => items.removeLocal(checkedId(id, 'removeLocal'))),
    promote: (id, saved) => act(() => items.promote(checkedId(id, 'promote'), saved)),
  };
}

/** Whatever goes wrong becomes a rejection. */
async function act<T>(work: () => Promise<T>): Promise<T> {
  return untracked(work);
}

function planOf(
  engine: StoreEngine,
  items: CollectionItems,
  { definition, params: given, options }: Omit<CollectionQuery, 'subject'>,
): ListPlan<ListRow<unknown>> {
  const { typeIdentifier: type, cacheVersion, paging = 'offset' } = definition;
  const descriptor = listDescriptor(type, given);
  const subject = listNameOf(descriptor);
  // A copy, so that the list stays the one that its name says when the caller's object changes.
  const params = structuredClone(given);
  const fetchList = async (request: PageRequest, startedAt: number) => {
    const reply = await firstValue(
      definition.fetchList(params, request),
      request.signal,
      'fetchList',
    );
    request.signal.throwIfAborted();
    const { page, copies } = splitPage(definition, reply, subject, startedAt);
    if (copies.length > 0) items.receive(copies, false);
    return page;
  };
  return {
    descriptor,
    manualPaging: options.manualPaging ?? false,
    identity: { key: listKeyOf(descriptor), type, cacheVersion, query: { params } },
    source: {
      subject,
      paging,
      fetchList,
      config: engine.configOf(definition.config, options.config),
    },
    createRows: (inputs) =>
      new CollectionRows(items, { subject, definition, params, options }, inputs),
  };
}
