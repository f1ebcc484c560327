import { type Entry, EntryChunk } from './entry-chunk';
import { IdFilter } from './id-filter';
import { hashOf } from './id-index';
import { idKey, type IdKey, type RemoteId } from './remote-id';
import { countBelow } from './sorted';
import type { Span } from './span';

/** Once a list has searched so many chunks in vain, a filter is worth its cost. */
const SEARCHES_BEFORE_FILTER = 20_000;

/** Entries, or the length of a hole. */
type Piece = readonly Entry[] | number;

/**
 * An immutable sequence of entries. An edit copies only the chunks it touches, so its cost in
 * memory and on disk does not grow with the list. Callers keep the ids unique.
 *
 * A jump leaves a hole: indices that have no entry yet. It costs the same whatever its length.
 */
export class EntryList {
  static readonly EMPTY = new this([]);

  readonly length: number = 0;
  /** `length` without the holes. */
  readonly idCount: number = 0;
  readonly holes: readonly Span[];
  readonly #starts: number[] = [];
  /** Look-ups come in clusters, so each begins in the chunk where the last one ended. */
  #lastHit = 0;
  /** A change asks about its new id several times, and each miss searches every chunk. */
  #lastMiss: IdKey | undefined;
  #vainSearches = 0;
  #filter: IdFilter | undefined;
  #leading: EntryList | undefined;

  constructor(readonly chunks: readonly EntryChunk[]) {
    const holes: Span[] = [];
    for (const { length, isHole } of chunks) {
      const start = this.length;
      this.#starts.push(start);
      this.length += length;
      if (isHole) {
        const adjoining = holes.at(-1)?.end === start ? holes.pop() : undefined;
        holes.push({ start: adjoining?.start ?? start, end: this.length });
      } else this.idCount += length;
    }
    this.holes = holes;
  }

  /** The entries above the first hole. */
  get top(): EntryList {
    const [hole] = this.holes;
    if (!hole) return this;
    return (this.#leading ??= new EntryList(this.chunks.slice(0, this.#chunkAt(hole.start))));
  }

  at(index: number): Entry | undefined {
    const chunk = this.#chunkAt(index);
    return this.chunks[chunk]?.at(index - this.#startOf(chunk));
  }

  indexOf(id: RemoteId): number {
    const key = idKey(id);
    if (key === this.#lastMiss) return -1;
    const hash = hashOf(key);
    if (this.#filter?.mayHave(hash) === false) return -1;
    const count = this.chunks.length;
    for (let step = 0; step < count; step++) {
      const chunk = (this.#lastHit + step) % count;
      const index = this.chunks[chunk]?.index.placeOf(key, hash) ?? -1;
      if (index < 0) continue;
      this.#lastHit = chunk;
      return this.#startOf(chunk) + index;
    }
    this.#lastMiss = key;
    if ((this.#vainSearches += count) > SEARCHES_BEFORE_FILTER) {
      this.#filter ??= IdFilter.of(this.chunks, this.idCount + 1);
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

  /** Where this list has what `other`, which is made from it, has at `index`. -1 if nowhere. */
  indexFrom(other: EntryList, index: number): number {
    const at = other.#chunkAt(index);
    const chunk = other.chunks[at];
    if (chunk?.isHole)
      return this.#startOf(this.chunks.indexOf(chunk)) + index - other.#startOf(at);
    const id = other.at(index)?.id;
    return id === undefined ? -1 : this.indexOf(id);
  }

  ids(): RemoteId[] {
    return ([] as RemoteId[]).concat(...this.chunks.map((chunk) => chunk.columns.ids));
  }

  /** Puts entries, or a hole of that length, in the place of those from `start` up to `end`. */
  splice(start: number, end: number, inserted: Piece): EntryList {
    if (start === end && lengthOf(inserted) === 0) return this;
    // Entries that come at the start of a hole join the chunk above it.
    const from = this.chunks[this.#chunkAt(start)]?.isHole ? start - 1 : start;
    const first = Math.max(0, this.#chunkAt(from));
    const last = Math.max(first, this.#chunkAt(end - 1));
    const before = this.#pieceOf(first, 0, start - this.#startOf(first));
    const after = this.#pieceOf(last, end - this.#startOf(last), Infinity);
    const following = this.chunks.slice(last + 1);
    const isAtEnd = following[0]?.isHole ?? true;
    return new EntryList([
      ...this.chunks.slice(0, first),
      ...joined([before, inserted, after]).flatMap((piece) =>
        typeof piece === 'number' ? EntryChunk.hole(piece) : cut(piece, isAtEnd),
      ),
      ...following,
    ]);
  }

  without(places: readonly number[]): EntryList {
    return this.#edited(new Map(places.map((place) => [place, []])));
  }

  /** Gives the ids that the list has their new version and meta, where they stand. */
  updated(entries: readonly Entry[]): EntryList {
    const changes = new Map(entries.map((entry) => [this.indexOf(entry.id), [entry]]));
    changes.delete(-1);
    return this.#edited(changes);
  }

  /** Puts each entry before the one that has its index now. No index lies inside a hole. */
  with(places: readonly { readonly entry: Entry; readonly index: number }[]): EntryList {
    const changes = new Map<number, Entry[]>();
    const outer: Entry[] = [];
    for (const { entry, index } of places) {
      // It joins the chunk of the entry above it, or else of the one below.
      const at = this.at(index - 1) ? index - 1 : index;
      const neighbour = this.at(at);
      const group = changes.get(at) ?? (neighbour ? [neighbour] : outer);
      group.splice(at < index || !neighbour ? group.length : -1, 0, entry);
      if (neighbour) changes.set(at, group);
    }
    return this.#edited(changes).splice(0, 0, outer);
  }

  /** Replaces the entry at each place with any number of others. */
  #edited(changes: ReadonlyMap<number, readonly Entry[]>): EntryList {
    if (changes.size === 0) return this;
    const chunks = [...this.chunks];
    const touched = new Set(Array.from(changes.keys(), (place) => this.#chunkAt(place)));
    for (const at of [...touched].sort((a, b) => b - a)) {
      const start = this.#startOf(at);
      const entries = chunks[at]?.entries().flatMap((it, i) => changes.get(start + i) ?? it);
      chunks.splice(at, 1, ...cut(entries ?? [], false));
    }
    return new EntryList(chunks);
  }

  #pieceOf(at: number, start: number, end: number): Piece {
    const chunk = this.chunks[at];
    if (chunk?.isHole) return Math.max(0, Math.min(end, chunk.length) - start);
    return chunk?.entries().slice(start, end) ?? [];
  }

  #chunkAt(index: number): number {
    return countBelow(index + 1, this.#starts) - 1;
  }

  #startOf(chunk: number): number {
    return this.#starts[chunk] ?? 0;
  }
}

function lengthOf(piece: Piece): number {
  return typeof piece === 'number' ? piece : piece.length;
}

/** Neighbours of one kind become one piece. */
function joined(pieces: readonly Piece[]): Piece[] {
  const result: Piece[] = [];
  for (const piece of pieces.filter(lengthOf)) {
    const last = result.at(-1);
    if (typeof last === 'number' && typeof piece === 'number') result.splice(-1, 1, last + piece);
    else if (typeof last !== 'object' || typeof piece !== 'object') result.push(piece);
    else result.splice(-1, 1, [...last, ...piece]);
  }
  return result;
}

/** The end of a list is packed full. Elsewhere chunks are halved, to leave room for insertions. */
function cut(entries: readonly Entry[], isAtEnd: boolean): EntryChunk[] {
  const count = Math.ceil(entries.length / EntryChunk.CAPACITY);
  const size = isAtEnd ? EntryChunk.CAPACITY : Math.ceil(entries.length / count);
  return Array.from({ length: count }, (_, index) =>
    EntryChunk.of(entries.slice(index * size, (index + 1) * size)),
  );
}
