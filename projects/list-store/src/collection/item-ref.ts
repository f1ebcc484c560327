import { computed, type DestroyRef } from '@angular/core';
import type { ItemRef } from './collection-api';
import type { CollectionItems } from './collection-items';
import { ItemWatch } from './item-watch';
import { checkedId, idKey, type RemoteId } from '../model/remote-id';
import { follow } from '../wrapper/follow';
import type { ListHost } from '../wrapper/list-host';

export function createItemRef(
  { injector, views }: Pick<ListHost, 'injector' | 'views'>,
  items: CollectionItems,
  given: RemoteId | (() => RemoteId | undefined),
  destroyRef: DestroyRef | undefined,
): ItemRef<unknown> {
  const isFixed = typeof given !== 'function';
  const follower = follow({
    caller: 'item',
    isFixed,
    destroyRef,
    storeInjector: injector,
    read: () => {
      const id = isFixed ? given : given();
      return id === undefined && !isFixed ? undefined : items.locals.resolve(checkedId(id, 'item'));
    },
    keyOf: idKey,
    create: (id) => new ItemWatch(items, id, views),
  });
  const { current, error } = follower;
  return {
    value: computed(() => current()?.value()),
    isLoading: computed(() => current()?.isLoading() ?? false),
    error: computed(() => current()?.error() ?? error()),
    reload: async () => follower.use((watch) => watch.reload()),
  };
}
