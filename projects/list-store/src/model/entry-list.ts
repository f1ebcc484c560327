import { type Entry, EntryChunk } from './entry-chunk';
import { IdFilter } from './id-filter';
import { hashOf } from './id-index';
import { idKey, type RemoteId } from './remote-id';
import { countBelow } from './sorted';

/** Once a list has searched so many chunks in vain, a filter is worth its cost. */
const SEARCHES_BEFORE_FILTER = 20_000;

/**
 * An immutable sequence of entries. An edit copies only the chunks it touches, so its cost in
 * memory and on disk does not grow with the list. Callers keep the ids unique.
 */
export class EntryList {
  static readonly EMPTY = new EntryList([]);

  readonly length: number = 0;
  private readonly starts: number[] = [];
  /** Look-ups come in clusters, so each begins in the chunk where the last one ended. */
  private lastHit = 0;
  private vainSearches = 0;
  private filter: IdFilter | undefined;

  constructor(readonly chunks: readonly EntryChunk[]) {
    for (const chunk of chunks) {
      this.starts.push(this.length);
      this.length += chunk.length;
    }
  }

  at(index: number): Entry | undefined {
    const chunk = this.chunkAt(index);
    return this.chunks[chunk]?.at(index - this.startOf(chunk));
  }

  indexOf(id: RemoteId): number {
    const key = idKey(id);
    const hash = hashOf(key);
    if (this.filter?.mayHave(hash) === false) return -1;
    const count = this.chunks.length;
    for (let step = 0; step < count; step++) {
      const chunk = (this.lastHit + step) % count;
      const index = this.chunks[chunk]?.index.placeOf(key, hash) ?? -1;
      if (index < 0) continue;
      this.lastHit = chunk;
      return this.startOf(chunk) + index;
    }
    if ((this.vainSearches += count) > SEARCHES_BEFORE_FILTER) {
      this.filter ??= IdFilter.of(this.chunks, this.length);
    }
    return -1;
  }

  find(id: RemoteId): Entry | undefined {
    return this.at(this.indexOf(id));
  }

  /** The places of those ids that the list has, ascending. */
  placesOf(ids: Iterable<RemoteId>): number[] {
    const places = new Set(Array.from(ids, (id) => this.indexOf(id)));
    places.delete(-1);
    return [...places].sort((a, b) => a - b);
  }

  ids(): RemoteId[] {
    return ([] as RemoteId[]).concat(...this.chunks.map((chunk) => chunk.columns.ids));
  }

  /** Puts `entries` in the place of those from `start` up to `end`. */
  splice(start: number, end: number, entries: readonly Entry[]): EntryList {
    if (start === end && entries.length === 0) return this;
    const first = Math.max(0, this.chunkAt(start));
    const last = Math.max(first, this.chunkAt(end - 1));
    const before = this.chunks[first]?.entries().slice(0, start - this.startOf(first)) ?? [];
    const after = this.chunks[last]?.entries().slice(end - this.startOf(last)) ?? [];
    const following = this.chunks.slice(last + 1);
    return new EntryList([
      ...this.chunks.slice(0, first),
      ...cut([...before, ...entries, ...after], following.length === 0),
      ...following,
    ]);
  }

  without(places: readonly number[]): EntryList {
    return this.rewrite(new Map(places.map((place) => [place, undefined])));
  }

  /** Gives the ids that the list has their new version and meta, where they stand. */
  updated(entries: readonly Entry[]): EntryList {
    const changes = new Map(entries.map((entry) => [this.indexOf(entry.id), entry]));
    changes.delete(-1);
    return this.rewrite(changes);
  }

  private rewrite(changes: ReadonlyMap<number, Entry | undefined>): EntryList {
    if (changes.size === 0) return this;
    const touched = new Set(Array.from(changes.keys(), (place) => this.chunkAt(place)));
    const chunks = this.chunks.flatMap((chunk, at) => {
      if (!touched.has(at)) return chunk;
      const start = this.startOf(at);
      const entries = chunk
        .entries()
        .map((entry, index) => (changes.has(start + index) ? changes.get(start + index) : entry))
        .filter((entry) => entry !== undefined);
      return cut(entries, false);
    });
    return new EntryList(chunks);
  }

  private chunkAt(index: number): number {
    return countBelow(index + 1, this.starts) - 1;
  }

  private startOf(chunk: number): number {
    return this.starts[chunk] ?? 0;
  }
}

/** The end of a list is packed full. Elsewhere chunks are halved, to leave room for insertions. */
function cut(entries: readonly Entry[], isAtEnd: boolean): EntryChunk[] {
  const count = Math.ceil(entries.length / EntryChunk.CAPACITY);
  const size = isAtEnd ? EntryChunk.CAPACITY : Math.ceil(entries.length / count);
  return Array.from({ length: count }, (_, index) =>
    EntryChunk.of(entries.slice(index * size, (index + 1) * size)),
  );
}
