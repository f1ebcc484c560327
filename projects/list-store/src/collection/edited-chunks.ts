import { EntryChunk } from '../model/entry-chunk';
import type { EntryList } from '../model/entry-list';
import { hashOf } from '../model/id-index';
import { isSameValue } from '../model/plain-value';
import { type IdKey, idKey } from '../model/remote-id';
import { edited, type EntryEdit } from './placement';

/** Applies edits to the server's entries. A chunk is worked on again only if its own have changed. */
export class EditedChunks {
  private readonly edits = new Map<IdKey, EntryEdit>();
  private readonly changed = new Set<IdKey>();
  private results = new Map<EntryChunk, EntryChunk>();

  set(key: IdKey, edit: EntryEdit | undefined): void {
    if (isSameValue(edit, this.edits.get(key))) return;
    this.changed.add(key);
    if (edit) this.edits.set(key, edit);
    else this.edits.delete(key);
  }

  of(list: EntryList): readonly EntryChunk[] {
    const { edits, changed, results: earlier } = this;
    this.results = new Map();
    for (const chunk of edits.size > 0 ? list.chunks : []) {
      const known = holdsAny(chunk, changed) ? undefined : earlier.get(chunk);
      const rewritten = () =>
        EntryChunk.of(chunk.entries().flatMap((it) => edited(it, edits.get(idKey(it.id)))));
      this.results.set(chunk, known ?? (holdsAny(chunk, edits) ? rewritten() : chunk));
    }
    changed.clear();
    return edits.size > 0
      ? [...this.results.values()].filter(({ length }) => length > 0)
      : list.chunks;
  }
}

/** Goes through the keys or the chunk's ids, whichever are fewer. */
function holdsAny(
  chunk: EntryChunk,
  keys: ReadonlySet<IdKey> | ReadonlyMap<IdKey, unknown>,
): boolean {
  if (keys.size > chunk.length) return chunk.columns.ids.some((id) => keys.has(idKey(id)));
  for (const key of keys.keys()) if (chunk.index.placeOf(key, hashOf(key)) >= 0) return true;
  return false;
}
