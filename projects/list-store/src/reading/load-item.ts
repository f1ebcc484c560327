import type { ListCollection } from '../collection/collection-api';
import { socketOf } from '../collection/collection-socket';
import { ItemWatch } from '../collection/item-watch';
import { itemNameOf } from '../items/collection-definition';
import { mayPass } from '../model/failure';
import { ListError } from '../model/list-error';
import { checkedId, type RemoteId } from '../model/remote-id';
import { leaseOf } from './lease';

/** Resolves with what `item(id)` would first rest on. For a hover or a resolver: it needs no `DestroyRef`. */
export async function loadItem<Item, Params, Id extends RemoteId, Meta>(
  collection: ListCollection<Item, Params, Id, Meta>,
  id: Id,
  options?: { readonly signal?: AbortSignal },
): Promise<Item> {
  const asked = checkedId(id, 'loadItem');
  const lease = await leaseOf(socketOf(collection, 'loadItem'), options);
  const { items, host, wait } = lease;
  let watch: ItemWatch | undefined;
  try {
    await wait(items.locals.load());
    const own = items.locals.resolve(asked);
    watch = new ItemWatch(items, own, host.views, false);
    watch.open();
    items.loader.retry([own]);
    await wait(items.loader.settled([own]));
    const [item, error] = [watch.value(), watch.error()];
    // A summary or an older version will do while the server is out of reach.
    if (item !== undefined && (!error || mayPass(error))) return item as Item;
    throw error ?? new ListError('not-found', `${itemNameOf(items.definition, own)} is deleted.`);
  } finally {
    watch?.close();
    lease.end();
  }
}
