import type { Entry } from '../model/entry-chunk';
import { ListError } from '../model/list-error';
import { isSameValue } from '../model/plain-value';
import { type IdKey, idKey, type RemoteId } from '../model/remote-id';
import { isCloneError } from '../storage/list-storage';
import { type ItemRecord, itemKeyOf } from '../storage/records';
import type { CollectionContext } from './collection-context';
import { itemNameOf } from './collection-definition';
import { trusted } from './sightings';

/** An item as the server had it at one moment. */
export interface Copy {
  readonly id: RemoteId;
  readonly item: unknown;
  readonly version: Entry['version'];
  /** When the request that brought it began, or when it was put. */
  readonly asOf: number;
}

/** Items kept in memory beyond those in use. */
const CAPACITY = 1000;
/** Evicting in batches keeps the search for those in use rare. */
const SLACK = 200;

/** One type's items: all of them in storage, and the recently used ones in memory. */
export class ItemCache {
  /** Least recently stored first. */
  private readonly copies = new Map<IdKey, Copy>();
  /** When the application last changed each id, for as long as an older reply may still come. */
  private readonly changedAt = new Map<IdKey, number>();
  private limit = CAPACITY;

  constructor(
    private readonly context: CollectionContext,
    private readonly keysInUse: () => Set<IdKey>,
  ) {}

  get(key: IdKey): Copy | undefined {
    return this.copies.get(key);
  }

  all(): Copy[] {
    return [...this.copies.values()];
  }

  /** Makes copies from before `at` lose to whatever the application did to these ids. */
  fence(ids: readonly RemoteId[], at: number): void {
    const expired = at - 2 * this.context.config.timeout;
    for (const [key, time] of this.changedAt) {
      if (time > expired) break;
      this.changedAt.delete(key);
    }
    for (const key of ids.map(idKey)) {
      this.changedAt.delete(key);
      this.changedAt.set(key, at);
    }
  }

  /** Takes the copies that are the latest known into memory, and returns them. */
  accept(copies: readonly Copy[]): Copy[] {
    const accepted: Copy[] = [];
    for (const copy of copies) {
      if (!this.isLatest(copy)) continue;
      const key = idKey(copy.id);
      const held = this.copies.get(key);
      // An item that has not changed keeps its reference, so that its row does not render again.
      const next = held && isSameValue(held.item, copy.item) ? { ...copy, item: held.item } : copy;
      this.copies.delete(key);
      this.copies.set(key, next);
      accepted.push(next);
    }
    if (this.copies.size > this.limit + SLACK) this.trim(CAPACITY);
    if (accepted.length > 0) this.context.changes.fire();
    return accepted;
  }

  /** What storage has, whatever memory says. */
  async readStored(ids: readonly RemoteId[]): Promise<Copy[]> {
    const { storage, runtime, type, definition, user } = this.context;
    const keys = ids.map((id) => itemKeyOf(type, id));
    const records = await storage.cache((items) => items.readItems(keys));
    user.throwIfAborted();
    const now = runtime.stamp();
    return ids.flatMap((id, index) => {
      const record = records[index];
      if (!record || record.cacheVersion !== definition.cacheVersion) return [];
      return { id, item: record.item, version: record.version, asOf: trusted(record.asOf, now) };
    });
  }

  /** Resolves with an error for each item that cannot be cloned. The others are stored. */
  async write(copies: readonly Copy[]): Promise<Map<IdKey, ListError>> {
    const { storage, type, definition, user } = this.context;
    if (copies.length === 0) return new Map();
    const records = copies.map(({ id, item, version, asOf }): ItemRecord => {
      return {
        key: itemKeyOf(type, id),
        cacheVersion: definition.cacheVersion,
        item,
        version,
        asOf,
      };
    });
    try {
      await storage.cache((items) => items.writeItems(records));
      this.context.tellTabs({ kind: 'items-saved', type, ids: copies.map(({ id }) => id) });
      return new Map();
    } catch (error) {
      user.throwIfAborted();
      if (!isCloneError(error)) throw error;
      const [only] = copies;
      if (only && copies.length === 1) {
        return new Map([[idKey(only.id), cannotClone(itemNameOf(definition, only.id), error)]]);
      }
      const current = copies.filter((copy) => this.isLatest(copy));
      const refusals = await Promise.all(current.map((copy) => this.write([copy])));
      return new Map(refusals.flatMap((refusal) => [...refusal]));
    }
  }

  /** From memory only. */
  forget(ids: readonly RemoteId[]): void {
    this.fence(ids, this.context.runtime.stamp());
    for (const id of ids) this.copies.delete(idKey(id));
    this.context.changes.fire();
  }

  trim(capacity: number): void {
    const inUse = this.keysInUse();
    this.limit = CAPACITY + inUse.size;
    let excess = this.copies.size - capacity - inUse.size;
    for (const key of this.copies.keys()) {
      if (capacity > 0 && excess <= 0) break;
      if (!inUse.has(key) && this.copies.delete(key)) excess--;
    }
  }

  reset(): void {
    this.copies.clear();
    this.changedAt.clear();
    this.context.changes.fire();
  }

  isLatest({ id, asOf }: Pick<Copy, 'id' | 'asOf'>): boolean {
    return asOf >= Math.max(this.get(idKey(id))?.asOf ?? 0, this.changedAt.get(idKey(id)) ?? 0);
  }
}

export function cannotClone(subject: string, cause: unknown): ListError {
  const advice = 'Keep only plain data in items: no functions, signals or DOM nodes.';
  return new ListError('storage', `${subject} cannot be stored. ${advice}`, { cause });
}
