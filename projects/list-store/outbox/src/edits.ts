import type { OutboxPort } from '../../src/collection/outbox-port';
import type { Change } from '../../src/model/change';
import type { RemoteId } from '../../src/model/remote-id';
import { released } from './failure';
import { doubtsOf, isDefinitelyRefused, type Write } from './write';
import type { Edit } from './write-tables';

// The ways in which writes leave with no word from the server. `writes` are all of one item's.

/** Deletes an item that the server has never had, with its draft. */
export function localDeletion(port: OutboxPort, id: RemoteId, writes: readonly Write[]): Edit {
  const { draft } = port.known(id);
  const changes = draft ? [draft.removal] : [];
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

/** The later write that takes the place of a refused one, which is the first of `writes`. */
export function heirOf(refused: Write, writes: readonly Write[]): Write | undefined {
  const later = writes.slice(1);
  const deletion = later.find(({ kind }) => kind === 'delete');
  if (refused.kind !== 'create') {
    const names = Object.keys(refused.data ?? {});
    return later.find((it) => it === deletion || names.every((name) => name in (it.data ?? {})));
  }
  // If the server may have the item, only its reply can give the id that the others need.
  if (deletion) return doubtsOf(refused) === 0 ? deletion : undefined;
  const [correction] = later;
  const isOneShape = correction?.cacheVersion === refused.cacheVersion;
  return isDefinitelyRefused(refused) && isOneShape ? correction : undefined;
}

/** For a refused write that has an heir. */
export function replacing(port: OutboxPort, refused: Write, writes: readonly Write[]): Edit {
  const next = writes[1] as Write;
  if (refused.kind === 'create') {
    if (heirOf(refused, writes)?.kind === 'delete') return localDeletion(port, refused.id, writes);
    const { key, order } = next;
    const data = { ...refused.data, ...next.data };
    return { removed: [refused], writes: [released({ ...refused, key, order, data })] };
  }
  // The next write was made over the refused one, and so over what that had been made over.
  const { base = next.base, lists = next.lists } = refused;
  const formBase = next.formBase ?? refused.formBase;
  const changes: Change[] =
    doubtsOf(refused) > 0 ? [{ kind: 'stale', type: port.context.type }] : [];
  return { removed: [refused], writes: [{ ...next, base, formBase, lists }], changes };
}
