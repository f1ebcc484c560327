import { type Definition, entryOf, orderOf } from '../items/collection-definition';
import { type Change, concerns, type Put, type Removal } from '../model/change';
import { type ListContents, NO_CONTENTS } from '../model/list-contents';
import { reportMistake } from '../model/mistakes';
import { idKey, type RemoteId } from '../model/remote-id';
import { isAllKnown, type RowChange, unsure, withRows } from '../paging/list-edits';
import type { ListIdentity } from '../storage/records';
import { changesEntry, moveOf } from './membership';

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
        return withPut(list, change, identity, definition);
      } catch (thrown) {
        if (ngDevMode) reportMistake(`a change to "${identity.type}"`, thrown);
        // The application's functions cannot say, so the server has to.
        return stale(list);
      }
    case 'local':
    case 'writes':
    case 'denied':
    case 'download':
      return list;
    case 'remove':
      return withRemoval(list, change, identity, definition);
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
function withPut(
  list: ListContents,
  put: Put,
  { query, cacheVersion }: ListIdentity,
  definition: Definition | undefined,
): ListContents {
  const isOneShape = cacheVersion === put.cacheVersion && cacheVersion === definition?.cacheVersion;
  if (!query || !definition || !isOneShape) return list;
  const { params } = query;
  const order = list.isUnsorted ? undefined : orderOf(definition, params);
  const rows: RowChange[] = [];
  let isSure = true;
  for (const { id, item, before, asOf, madeAt = asOf } of put.items) {
    const isListed = list.entries.indexOf(id) >= 0;
    const wasLocal = put.promotion !== undefined;
    if (!definition.belongsTo && !wasLocal) isSure &&= isListed;
    if (!before) continue;
    const transition = { before: before.item, after: item, wasLocal };
    const move = moveOf(definition, params, transition);
    const wasMember =
      before.item === undefined ? (wasLocal ? false : undefined) : move !== 'enters';
    const row = { id, wasMember, asOf: wasLocal ? asOf : (before.asOf ?? 0) };
    const placed = () => ({
      ...row,
      entry: { ...entryOf(definition, id, item, 0), placedAt: madeAt },
    });
    if (move) rows.push(move === 'enters' ? placed() : row);
    else if (isListed || (order && definition.belongsTo?.(item, params))) {
      if (changesEntry(definition, transition, order)) rows.push(placed());
    }
    // The item was fetched in this state after the list was, so the list has missed how it got there.
    if (!move && before.item === item && Number(before.asOf) > list.refreshedAt) {
      const belongs = definition.belongsTo?.(item, params) ?? isListed;
      isSure &&= belongs ? isListed : !isListed && isAllKnown(list);
      if (belongs && !isListed && order) rows.push({ ...placed(), wasMember: undefined });
    }
  }
  const next = rows.length > 0 ? withRows(list, rows, order) : list;
  return isSure ? next : unsure(next);
}

function withRemoval(
  list: ListContents,
  { ids, copies }: Removal,
  { query }: ListIdentity,
  definition: Definition | undefined,
): ListContents {
  const rowOf = (id: RemoteId): RowChange => {
    const { item, asOf = 0 } = copies?.get(idKey(id)) ?? {};
    try {
      const isKnown = query && item !== undefined;
      return {
        id,
        asOf,
        wasMember: isKnown ? definition?.belongsTo?.(item, query.params) : undefined,
      };
    } catch (thrown) {
      if (ngDevMode) reportMistake('belongsTo', thrown);
      return { id, asOf, wasMember: undefined };
    }
  };
  return withRows(list, ids.map(rowOf), undefined);
}

function stale(list: ListContents): ListContents {
  return list.isStale ? list : { ...list, isStale: true };
}
