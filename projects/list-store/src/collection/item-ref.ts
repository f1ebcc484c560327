import { computed, type DestroyRef } from '@angular/core';
import { nameSignals } from '../model/signal-names';
import type { ItemRef } from './collection-api';
import type { CollectionHost } from './collection-host';
import { ItemWatch } from './item-watch';
import { checkedId, idKey, type RemoteId } from '../model/remote-id';
import { follow } from '../wrapper/follow';

export function createItemRef(
  store: CollectionHost,
  type: string,
  given: RemoteId | (() => RemoteId | undefined),
  destroyRef: DestroyRef | undefined,
): ItemRef<unknown> {
  const isFixed = typeof given !== 'function';
  const follower = follow({
    caller: 'item',
    isFixed,
    destroyRef,
    store,
    read: () => {
      const value = isFixed ? given : given();
      if (value === undefined && !isFixed) return undefined;
      const asked = checkedId(value, 'item');
      return { asked, id: store.current()?.itemsOf(type).locals.resolve(asked) ?? asked };
    },
    keyOf: ({ id }) => idKey(id),
    create: ({ asked, id }, host, cleared) =>
      new ItemWatch(host.itemsOf(type), id, host.views, cleared?.asked === asked),
  });
  const { current, error } = follower;
  const face: ItemRef<unknown> = {
    value: computed(() => current()?.value()),
    isLoading: computed(() => current()?.isLoading() ?? false),
    error: computed(() => current()?.error() ?? error()),
    reload: async () => follower.use((watch) => watch.reload()),
  };
  if (ngDevMode) nameSignals('item', face);
  return face;
}
