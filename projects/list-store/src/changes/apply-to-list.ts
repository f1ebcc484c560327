import { type Definition, entryOf } from '../items/collection-definition';
import { type Change, concerns, type Put } from '../model/change';
import type { Entry } from '../model/entry-chunk';
import { type ListContents, NO_CONTENTS } from '../model/list-contents';
import type { RemoteId } from '../model/remote-id';
import { withMetas, withoutIds, withPinned } from '../paging/list-edits';
import type { ListIdentity } from '../storage/records';
import { changesMeta, moveOf } from './membership';

/**
 * What a change does to a list: one in memory, one that is read from disk, or a page whose request
 * began before it. To apply a change twice in a row is the same as once.
 */
export function applyToList(
  list: ListContents,
  change: Change,
  identity: ListIdentity,
  definition: Definition | undefined,
): ListContents {
  if (!concerns(change, identity.type)) return list;
  switch (change.kind) {
    case 'put':
      if (list.denial) return list;
      try {
        const { leaving, entering, metas } = effectsOf(change, identity, definition);
        return withMetas(withPinned(withoutIds(list, leaving), entering), metas);
      } catch {
        // The application's functions cannot say, so the server has to.
        return stale(list);
      }
    case 'local':
    case 'writes':
    case 'denied':
      return list;
    case 'remove':
      return withoutIds(list, change.ids);
    case 'stale':
      return change.except?.includes(identity.key) ? list : stale(list);
    case 'gap':
      return change.isLost ? NO_CONTENTS : stale(list);
    case 'drop-cache':
    case 'clear':
      return NO_CONTENTS;
  }
}

/** Throws what the definition's functions throw. */
export function effectsOf(
  put: Put,
  { query, cacheVersion }: ListIdentity,
  definition: Definition | undefined,
): { leaving: RemoteId[]; entering: Entry[]; metas: Entry[] } {
  const effects: ReturnType<typeof effectsOf> = { leaving: [], entering: [], metas: [] };
  const isOneShape = cacheVersion === put.cacheVersion && cacheVersion === definition?.cacheVersion;
  if (!query || !definition || !isOneShape) return effects;
  for (const { id, item, before, asOf } of put.items) {
    if (!before) continue;
    const transition = { before: before.item, after: item, wasLocal: put.promotion !== undefined };
    const move = moveOf(definition, query.params, transition);
    if (move === 'leaves') effects.leaving.push(id);
    if (move === 'enters') effects.entering.push(entryOf(definition, id, item, asOf));
    if (changesMeta(definition, transition))
      effects.metas.push(entryOf(definition, id, item, asOf));
  }
  return effects;
}

function stale(list: ListContents): ListContents {
  return list.isStale ? list : { ...list, isStale: true };
}
