import type { ListCollection } from '../collection/collection-api';
import { socketOf } from '../collection/collection-socket';
import { checkBounds, MAX_IDS_PER_LIST } from '../model/list-config';
import type { RemoteId } from '../model/remote-id';
import { isAllKnown } from '../paging/list-edits';
import { leaseOf } from './lease';
import { ListReader } from './list-reader';

/** Loads a list's first `rows` (default `initialLoadSize`) with their items, unless they are fresh. With 0, only the first ids. */
export async function prefetch<Item, Params, Id extends RemoteId, Meta>(
  collection: ListCollection<Item, Params, Id, Meta>,
  params: Params,
  options: { readonly signal?: AbortSignal; readonly rows?: number } = {},
): Promise<{ readonly total: number | undefined }> {
  checkBounds('rows', options.rows ?? 0, 0, MAX_IDS_PER_LIST);
  const lease = await leaseOf(socketOf(collection, 'prefetch'), options);
  try {
    const reader = new ListReader(lease, params);
    const { rows = reader.source.config.initialLoadSize } = options;
    await reader.opened();
    if (rows > 0) await reader.itemsOf(await reader.entriesAfter([], rows));
    const { contents, list } = reader.pager;
    await lease.wait(list.save());
    return {
      total: contents.total ?? (isAllKnown(contents) ? contents.entries.length : undefined),
    };
  } finally {
    lease.end();
  }
}
