import type { CollectionItems } from '../../src/collection/collection-items';
import type { Change } from '../../src/model/change';
import { idKey, type RemoteId } from '../../src/model/remote-id';
import type { Write } from './write';
import type { Edit } from './write-tables';

// The ways in which writes leave with no word from the server. `writes` are all of one item's.

/** Deletes an item that the server has never had, with its draft. */
export function localDeletion(
  { locals }: Pick<CollectionItems, 'locals'>,
  id: RemoteId,
  writes: readonly Write[],
): Edit {
  const changes = locals.records().has(idKey(id)) ? [locals.changeOf(id, undefined)] : [];
  return { removed: writes, fate: { localId: id, createdAt: writes[0]?.madeAt ?? 0 }, changes };
}

export function discarding(write: Write, writes: readonly Write[], type: string): Edit {
  // The server may have applied it after all, or have refused it for a newer item.
  const changes: Change[] = write.triedAt === undefined ? [] : [{ kind: 'stale', type }];
  if (write.kind === 'create') {
    return { removed: writes, fate: { localId: write.id, createdAt: write.madeAt }, changes };
  }
  // Only the next write is told what the earlier ones have made of the item.
  const next = write.base?.isOwn ? writes[writes.indexOf(write) + 1] : undefined;
  return { removed: [write], writes: next && [{ ...next, base: write.base }], changes };
}
