import type { EntryChunk } from './entry-chunk';
import { hashOf } from './id-index';
import { idKey } from './remote-id';

const FILTERS = new WeakMap<EntryChunk, IdFilter>();

/**
 * A Bloom filter: it proves that an id is in none of some chunks, without a look at each. It only
 * grows, so all versions of a list share one, and a new page adds only its own chunks.
 */
export class IdFilter {
  readonly #words: Int32Array;
  /** How many more ids it takes before too many absent ones would pass. */
  #room: number;

  private constructor(ids: number) {
    this.#words = new Int32Array(2 ** (32 - Math.clz32(ids)));
    this.#room = 1.5 * this.#words.length;
  }

  static of(chunks: readonly EntryChunk[], ids: number): IdFilter {
    const shared = chunks.map((chunk) => FILTERS.get(chunk)).find((it) => it && it.#room > 0);
    const filter = shared ?? new IdFilter(ids);
    for (const chunk of chunks) if (FILTERS.get(chunk) !== filter) filter.#add(chunk);
    return filter.#room > 0 ? filter : IdFilter.of(chunks, ids);
  }

  mayHave(hash: number): boolean {
    return this.#hasBits(hash) && this.#hasBits(rehash(hash));
  }

  #add(chunk: EntryChunk): void {
    for (const id of chunk.columns.ids) {
      const hash = hashOf(idKey(id));
      if (this.mayHave(hash)) continue;
      this.#setBits(hash);
      this.#setBits(rehash(hash));
      this.#room--;
    }
    FILTERS.set(chunk, this);
  }

  #hasBits(hash: number): boolean {
    return (~(this.#words[hash & (this.#words.length - 1)] ?? 0) & bitsOf(hash)) === 0;
  }

  #setBits(hash: number): void {
    const at = hash & (this.#words.length - 1);
    this.#words[at] = (this.#words[at] ?? 0) | bitsOf(hash);
  }
}

/** Four bits of one word, which one read of memory can check. */
function bitsOf(hash: number): number {
  const mixed = Math.imul(hash, 0x85ebca6b);
  return (
    (1 << (mixed >>> 27)) | (1 << (mixed >>> 22)) | (1 << (mixed >>> 17)) | (1 << (mixed >>> 12))
  );
}

function rehash(hash: number): number {
  const mixed = Math.imul(hash, 0xc2b2ae35);
  return mixed ^ (mixed >>> 15);
}
