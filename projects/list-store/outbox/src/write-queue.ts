import { type IdKey, idKey, type RemoteId } from '../../src/model/remote-id';
import { Tick } from '../../src/model/tick';
import { byOrder, type Fate, type Write, type WritesChange } from './write';

/** One type's writes in memory, indexed so that no step has to go through all of them. */
export class WriteQueue {
  readonly changes = new Tick();
  /** Oldest first. */
  readonly stored = new Map<string, Write>();
  /** This tab's, which show already. */
  readonly unstored = new Map<string, Write>();
  /** The stored ones that have a claim or a hold, or are the delete of a local item. */
  readonly special = new Map<string, Write>();
  readonly fates = new Map<IdKey, Fate>();
  /** The end of the latest claim, whether or not it is still there. */
  claimedUntil = 0;
  readonly #keysByItem = new Map<IdKey, Set<string>>();
  #touched = new Map<IdKey, RemoteId>();

  /** `onChange` is given the ids whose writes have changed. */
  constructor(private readonly onChange: (ids: readonly RemoteId[]) => void) {}

  get size(): number {
    return this.stored.size + this.unstored.size;
  }

  /** The id that stands for this one now. */
  resolve(id: RemoteId): RemoteId {
    return this.fates.get(idKey(id))?.id ?? id;
  }

  storedOf(id: RemoteId): Write[] {
    // The server may list a created item before it is acknowledged, so two ids' writes can meet.
    return this.#writesOf(id, this.stored).sort(byOrder);
  }

  allOf(id: RemoteId): Write[] {
    return [...this.storedOf(id), ...this.#writesOf(id, this.unstored)];
  }

  addUnstored(write: Write): void {
    this.#put(write, this.unstored);
    this.#announce();
  }

  dropUnstored(key: string): void {
    if (this.unstored.has(key)) this.#remove(key);
    this.#announce();
  }

  follow(change: WritesChange): void {
    this.#apply(change);
    this.#announce();
  }

  /** Takes what was read from the disk, and what has been stored since. */
  replace(writes: readonly Write[], fates: readonly Fate[], later: readonly WritesChange[]): void {
    for (const key of this.stored.keys()) this.#remove(key);
    for (const write of writes) this.#put(write, this.stored);
    for (const fate of fates) this.fates.set(idKey(fate.localId), fate);
    this.#followFates();
    for (const change of later) this.#apply(change);
    this.#announce();
  }

  #apply({ writes, removed, fate }: WritesChange): void {
    for (const { key } of removed) this.#remove(key);
    for (const write of writes) this.#put(write, this.stored);
    if (!fate) return;
    this.fates.set(idKey(fate.localId), fate);
    this.#followFates();
  }

  #followFates(): void {
    for (const write of this.unstored.values()) {
      const id = write.kind === 'create' ? write.id : this.resolve(write.id);
      if (id !== write.id) this.#put({ ...write, id }, this.unstored);
    }
  }

  #put(write: Write, place: Map<string, Write>): void {
    const { key, id, claim, hold, isLocal } = write;
    const old = place.get(key);
    // A write that is only replaced keeps its turn.
    if (!old) this.#remove(key);
    else if (old.id !== id) this.#unindex(old);
    place.set(key, write);
    this.#keysByItem.set(
      idKey(id),
      (this.#keysByItem.get(idKey(id)) ?? new Set<string>()).add(key),
    );
    this.#touched.set(idKey(id), id);
    if (claim ?? hold ?? isLocal) this.special.set(key, write);
    else this.special.delete(key);
    this.claimedUntil = Math.max(this.claimedUntil, claim?.until ?? 0);
  }

  #remove(key: string): void {
    const write = this.stored.get(key) ?? this.unstored.get(key);
    if (write) this.#unindex(write);
    for (const place of [this.stored, this.unstored, this.special]) place.delete(key);
  }

  #unindex({ key, id }: Write): void {
    const keys = this.#keysByItem.get(idKey(id));
    keys?.delete(key);
    if (keys?.size === 0) this.#keysByItem.delete(idKey(id));
    this.#touched.set(idKey(id), id);
  }

  #writesOf(id: RemoteId, place: ReadonlyMap<string, Write>): Write[] {
    const keys = this.#keysByItem.get(idKey(id)) ?? [];
    return Array.from(keys, (key) => place.get(key)).filter((it) => it !== undefined);
  }

  #announce(): void {
    const ids = [...this.#touched.values()];
    this.#touched = new Map();
    if (ids.length > 0) this.changes.fire();
    this.onChange(ids);
  }
}
