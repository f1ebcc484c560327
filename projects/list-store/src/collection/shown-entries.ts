import { type Entry, EntryChunk } from '../model/entry-chunk';
import { EntryList } from '../model/entry-list';
import type { ListContents } from '../model/list-contents';
import { idKey } from '../model/remote-id';
import { findEntry } from '../paging/list-edits';
import { type Definition, entryOf } from '../items/collection-definition';
import type { CollectionItems } from './collection-items';
import type { Omissions } from './omissions';
import { changesMeta, moveOf } from '../changes/membership';

/**
 * A list's entries with all that is not the server's laid over them: local items, pending updates
 * and hidden ids. The list itself is untouched, so its offsets hold. Tracked.
 */
export function shownEntries(
  list: ListContents,
  params: unknown,
  definition: Definition,
  { locals, updates, hidden }: Pick<CollectionItems, 'locals' | 'updates' | 'hidden'>,
  omissions: Omissions,
): EntryList {
  updates.changes.track();
  const records = locals.records();
  const absent = new Set(hidden.in(list).map((id) => idKey(locals.resolve(id))));
  const entering: Entry[] = [];
  const changed: Entry[] = [];
  for (const { id, stored: before, shown: after } of updates.all()) {
    if (records.has(idKey(id))) continue;
    const entry = findEntry(list, id);
    const move = moveOf(definition, params, { before, after });
    if (move === 'leaves') absent.add(idKey(id));
    if (move === 'enters' && !entry) entering.unshift(entryOf(definition, id, after, 0));
    if (entry && changesMeta(definition, { before, after })) {
      changed.push({ ...entry, meta: definition.metaOf?.(after) });
    }
  }

  const createdAt = new Map(locals.promotions().map((it) => [idKey(it.id), it.createdAt]));
  // Two tabs may create items at the same stamp, and must still show them in one order.
  const byId = [...records].sort(([a], [b]) => (String(a) < String(b) ? -1 : 1));
  const own = byId.flatMap(([key, record]) => {
    const item = updates.get(key)?.shown ?? record.item;
    createdAt.set(key, record.createdAt);
    const belongs = !definition.belongsTo || definition.belongsTo(item, params);
    return belongs ? entryOf(definition, record.id, item, 0) : [];
  });
  const pinned = list.pinned
    .filter(({ id }) => !records.has(idKey(id)))
    .map((entry) => changed.find(({ id }) => id === entry.id) ?? entry);
  const age = ({ id }: Entry) => createdAt.get(idKey(id)) ?? 0;
  const leading = [...own, ...entering, ...pinned]
    .filter(({ id }) => !absent.has(idKey(id)))
    .sort((a, b) => age(b) - age(a));

  for (const key of records.keys()) absent.add(key);
  const rest = omissions.apply(list.entries.updated(changed), absent);
  return leading.length === 0 ? rest : new EntryList([EntryChunk.of(leading), ...rest.chunks]);
}
