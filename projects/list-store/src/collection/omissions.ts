import { EntryChunk } from '../model/entry-chunk';
import { EntryList } from '../model/entry-list';
import { hashOf } from '../model/id-index';
import { type IdKey, idKey } from '../model/remote-id';

/** Leaves ids out of a list. A chunk that loses the same ids as last time gives the same chunk. */
export class Omissions {
  private keys: ReadonlySet<IdKey> = new Set();
  private results = new Map<EntryChunk, EntryChunk>();

  apply(list: EntryList, keys: ReadonlySet<IdKey>): EntryList {
    const { keys: earlierKeys, results: earlier } = this;
    this.keys = keys;
    this.results = new Map();
    if (keys.size === 0) return list;
    const differing = new Set<IdKey>();
    for (const key of keys) if (!earlierKeys.has(key)) differing.add(key);
    for (const key of earlierKeys) if (!keys.has(key)) differing.add(key);
    for (const chunk of list.chunks) {
      const known = holdsAny(chunk, differing) ? undefined : earlier.get(chunk);
      const rest = () => EntryChunk.of(chunk.entries().filter(({ id }) => !keys.has(idKey(id))));
      this.results.set(chunk, known ?? (holdsAny(chunk, keys) ? rest() : chunk));
    }
    return new EntryList([...this.results.values()].filter(({ length }) => length > 0));
  }
}

/** Goes through the keys or the chunk's ids, whichever are fewer. */
function holdsAny(chunk: EntryChunk, keys: ReadonlySet<IdKey>): boolean {
  if (keys.size > chunk.length) return chunk.columns.ids.some((id) => keys.has(idKey(id)));
  for (const key of keys) if (chunk.index.placeOf(key, hashOf(key)) >= 0) return true;
  return false;
}
