import { type IdKey, idKey, type RemoteId } from './remote-id';

/**
 * Finds an id's place among unique ids. It is a hash table in a typed array, because a `Map` for
 * each chunk would double a long list's heap, and lengthen the garbage collector's pauses.
 */
export class IdIndex {
  readonly #keys: readonly IdKey[];
  /** A place counted from 1, or 0. At least half are 0, which ends every search soon. */
  readonly #slots: Uint32Array;

  constructor(ids: readonly RemoteId[]) {
    this.#keys = ids.every(Number.isInteger) ? ids : ids.map(idKey);
    this.#slots = new Uint32Array(2 ** (33 - Math.clz32(ids.length)));
    this.#keys.forEach((key, place) => (this.#slots[this.#slotOf(key, hashOf(key))] = place + 1));
  }

  /** -1 if absent. The `hash` of a key is the same for every index. */
  placeOf(key: IdKey, hash: number): number {
    return (this.#slots[this.#slotOf(key, hash)] ?? 0) - 1;
  }

  /** The slot that holds the key, or else the free one that would. */
  #slotOf(key: IdKey, hash: number): number {
    const keys = this.#keys;
    const slots = this.#slots;
    for (let slot = hash; ; slot++) {
      const place = slots[(slot &= slots.length - 1)];
      if (!place || keys[place - 1] === key) return slot;
    }
  }
}

/** Mixes all the bits, as ids may differ only in their highest. */
export function hashOf(key: IdKey): number {
  if (typeof key === 'number') return mix(mix(0, key), key / 2 ** 32);
  let hash = 0;
  for (let at = 0; at < key.length; at++) hash = mix(hash + 1, key.charCodeAt(at));
  return hash;
}

function mix(hash: number, part: number): number {
  const product = Math.imul(hash ^ part, 0x9e3779b1);
  return product ^ (product >>> 16);
}
