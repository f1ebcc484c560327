import type { ListCollection } from '../collection/collection-api';
import { socketOf } from '../collection/collection-socket';
import { type IdKey, idKey, type RemoteId } from '../model/remote-id';
import { leaseOf } from './lease';
import { ListReader, walk } from './list-reader';

/** Every item of a refreshed list, in order and in batches, with bounded memory. For an export. */
export async function* readAll<Item, Params, Id extends RemoteId, Meta>(
  collection: ListCollection<Item, Params, Id, Meta>,
  params: Params,
  options?: { readonly signal?: AbortSignal },
): AsyncIterable<readonly Item[]> {
  const lease = await leaseOf(socketOf(collection, 'readAll'), options);
  try {
    const reader = new ListReader(lease, params, { staleTime: Infinity });
    // An id that moves down the list meanwhile would be met twice.
    const given = new Set<IdKey>();
    await reader.refresh();
    for await (const entries of walk(reader)) {
      const items = await reader.itemsOf(entries.filter(({ id }) => !given.has(idKey(id))));
      for (const { id } of entries) given.add(idKey(id));
      if (items.length > 0) yield items as Item[];
    }
  } finally {
    lease.end();
  }
}
