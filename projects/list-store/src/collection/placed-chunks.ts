import { EntryChunk } from '../model/entry-chunk';
import type { EntryList } from '../model/entry-list';
import { hashOf } from '../model/id-index';
import { type IdKey, idKey } from '../model/remote-id';
import { placed, type Placement } from './placement';

type Keys = ReadonlyMap<IdKey, unknown>;

/** Applies placements to the server's entries. A chunk is worked on again only if its own changed. */
export class PlacedChunks {
  private results = new Map<EntryChunk, EntryChunk>();

  /** `changed` has the keys whose placement is not what it was at the last call. */
  of(
    list: EntryList,
    placements: ReadonlyMap<IdKey, Placement>,
    changed: Keys,
  ): readonly EntryChunk[] {
    const earlier = this.results;
    this.results = new Map();
    if (placements.size === 0) return list.chunks;
    for (const chunk of list.chunks) {
      const known = holdsAny(chunk, changed) ? undefined : earlier.get(chunk);
      const rewritten = () =>
        EntryChunk.of(chunk.entries().flatMap((it) => placed(it, placements.get(idKey(it.id)))));
      this.results.set(chunk, known ?? (holdsAny(chunk, placements) ? rewritten() : chunk));
    }
    return [...this.results.values()].filter(({ length }) => length > 0);
  }
}

/** Goes through the keys or the chunk's ids, whichever are fewer. */
function holdsAny(chunk: EntryChunk, keys: Keys): boolean {
  if (keys.size > chunk.length) return chunk.columns.ids.some((id) => keys.has(idKey(id)));
  for (const key of keys.keys()) if (chunk.index.placeOf(key, hashOf(key)) >= 0) return true;
  return false;
}
