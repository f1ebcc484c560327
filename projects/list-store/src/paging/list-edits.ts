import type { Entry } from '../model/entry-chunk';
import type { ListContents } from '../model/list-contents';
import { isSameValue } from '../model/plain-value';
import { idKey, type RemoteId } from '../model/remote-id';
import { withoutPlaces } from './join/runs';

// Changes that the application makes to a list. Each returns the same list if it changes nothing.

export function findEntry({ entries, pinned }: ListContents, id: RemoteId): Entry | undefined {
  return entries.find(id) ?? pinned.find((entry) => idKey(entry.id) === idKey(id));
}

export function withoutIds(list: ListContents, ids: readonly RemoteId[]): ListContents {
  const keys = new Set(ids.map(idKey));
  const places = list.entries.placesOf(ids);
  const pinned = list.pinned.filter(({ id }) => !keys.has(idKey(id)));
  const count = places.length + list.pinned.length - pinned.length;
  if (count === 0) return list;
  return { ...withoutPlaces(list, places), pinned, total: totalPlus(list, -count) };
}

/** Shows the entries first, unless the server has placed them. */
export function withPinned(list: ListContents, entries: readonly Entry[]): ListContents {
  const first = entries.filter(({ id }) => !list.entries.find(id));
  if (first.length === 0) return list;
  const keys = new Set(first.map(({ id }) => idKey(id)));
  const pinned = [...first, ...list.pinned.filter(({ id }) => !keys.has(idKey(id)))];
  return { ...list, pinned, total: totalPlus(list, pinned.length - list.pinned.length) };
}

export function withMetas(
  list: ListContents,
  changes: readonly Pick<Entry, 'id' | 'meta'>[],
): ListContents {
  const changed = changes.flatMap(({ id, meta }) => {
    const entry = findEntry(list, id);
    return entry && !isSameValue(entry.meta, meta) ? { ...entry, meta } : [];
  });
  if (changed.length === 0) return list;
  const byId = new Map(changed.map((entry) => [entry.id, entry]));
  const pinned = list.pinned.map((entry) => byId.get(entry.id) ?? entry);
  return { ...list, entries: list.entries.updated(changed), pinned };
}

function totalPlus({ total }: ListContents, count: number): number | undefined {
  return total === undefined ? undefined : Math.max(0, total + count);
}
