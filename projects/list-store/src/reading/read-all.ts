import type { ListCollection } from '../collection/collection-api';
import { socketOf } from '../collection/collection-socket';
import type { Entry } from '../model/entry-chunk';
import { type IdKey, idKey, type RemoteId } from '../model/remote-id';
import { leaseOf } from './lease';
import { inBatches, ListReader, walk } from './list-reader';

/** Every item of a refreshed list, in order and in batches, with bounded memory. For an export. */
export async function* readAll<Item, Params, Id extends RemoteId, Meta>(
  collection: ListCollection<Item, Params, Id, Meta>,
  params: Params,
  options?: { readonly signal?: AbortSignal },
): AsyncIterable<readonly Item[]> {
  const lease = await leaseOf(socketOf(collection, 'readAll'), options);
  try {
    const reader = new ListReader(lease, params, { staleTime: Infinity });
    const given = new Set<IdKey>();
    const isNew = ({ id }: Entry) => !given.has(idKey(id));
    await reader.refresh();
    const { refreshedAt } = reader.pager.contents;
    const batches = async function* () {
      yield* walk(reader);
      // What has moved up past the reader, or has come there.
      const rest = reader.pager.contents.entries.chunks.flatMap((it) => it.entries().filter(isNew));
      yield* inBatches(rest, reader.source.config.networkPageSize);
    };
    for await (const entries of batches()) {
      const items = await reader.itemsOf(entries.filter(isNew), refreshedAt);
      for (const { id } of entries) given.add(idKey(id));
      if (items.length > 0) yield items as Item[];
    }
  } finally {
    lease.end();
  }
}
