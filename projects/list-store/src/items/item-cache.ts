import { type Copy, takesAway, touchedBy } from '../model/change';
import { trusted } from '../model/clock';
import type { ListError } from '../model/list-error';
import { isSameValue } from '../model/plain-value';
import { type IdKey, idKey, type RemoteId } from '../model/remote-id';
import type { Mark } from '../storage/change-log';
import { type ItemKind, readItems, writeItems } from '../storage/item-operations';
import { readLog } from '../storage/log-table';
import type { Reading } from '../storage/operation';
import { cannotClone, isCloneError } from '../storage/storage-errors';
import type { Needs } from './collection-context';
import { itemNameOf } from './collection-definition';

export interface CacheHost {
  keysInUse(): Set<IdKey>;
  /** The copy in memory has been replaced or deleted. */
  onChanged(key: IdKey): void;
}

/** Items kept in memory beyond those in use. */
const CAPACITY = 1000;
/** Evicting in batches keeps the search for those in use rare. */
const SLACK = 200;

/** One type's items: all of them in storage, and the recently used ones in memory. */
export class ItemCache {
  /** Least recently stored first. */
  private readonly copies = new Map<IdKey, Copy>();
  private limit = CAPACITY;

  constructor(
    private readonly context: Needs<
      'storage' | 'log' | 'tellTabs' | 'type' | 'definition' | 'changes'
    >,
    private readonly host: CacheHost,
  ) {}

  get(key: IdKey): Copy | undefined {
    return this.copies.get(key);
  }

  all(): Copy[] {
    return [...this.copies.values()];
  }

  /** Takes the copies whose requests began no earlier than the held ones', and returns them. */
  accept(copies: readonly Copy[]): Copy[] {
    return this.set(copies.filter(({ id, asOf }) => asOf >= (this.get(idKey(id))?.asOf ?? 0)));
  }

  /** In memory only. */
  set(copies: readonly Copy[]): Copy[] {
    const taken = copies.map(({ id, item, version, asOf }) => {
      const key = idKey(id);
      const held = this.copies.get(key);
      // An item that has not changed keeps its reference, so that its row does not render again.
      const isSame = held !== undefined && isSameValue(held.item, item);
      const next = { id, item: isSame ? held.item : item, version, asOf };
      this.copies.delete(key);
      this.copies.set(key, next);
      if (!isSame) this.host.onChanged(key);
      return next;
    });
    if (this.copies.size > this.limit + SLACK) this.trim(CAPACITY);
    if (taken.length > 0) this.context.changes.fire();
    return taken;
  }

  /** In memory only. */
  delete(ids: readonly RemoteId[]): void {
    for (const key of ids.map(idKey)) if (this.copies.delete(key)) this.host.onChanged(key);
    this.context.changes.fire();
  }

  /** Brings the stored copies into memory, and returns them. What cannot be read is absent. */
  async restore(ids: readonly RemoteId[]): Promise<Copy[]> {
    const { storage, log } = this.context;
    const { kind } = this;
    const mark = log.mark();
    const reading = await storage.read(readItems(kind, ids)).catch(() => undefined);
    return reading ? this.adopt(kind, reading, mark) : [];
  }

  /** Stores what requests have brought. Resolves with an error for each item that cannot be cloned. */
  async write(copies: readonly Copy[]): Promise<Map<IdKey, ListError>> {
    const { storage, log, type, definition } = this.context;
    const { kind } = this;
    const since = storage.position;
    const mark = log.mark();
    const refusals = new Map<IdKey, ListError>();
    const send = async (some: readonly Copy[]): Promise<unknown> => {
      const [first] = some;
      if (!first || storage.isClosed) return;
      try {
        this.adopt(kind, await storage.write(writeItems(kind, some), since), mark);
        this.context.tellTabs({ kind: 'stored', items: { type, ids: some.map(({ id }) => id) } });
        return;
      } catch (error) {
        if (some.length > 1) return Promise.all(some.map((copy) => send([copy])));
        if (!isCloneError(error)) return;
        return refusals.set(idKey(first.id), cannotClone(itemNameOf(definition, first.id), error));
      }
    };
    await send(copies);
    return refusals;
  }

  /** For copies that are older than this tab. Those that have been taken away since, leave memory. */
  async storeFromBefore(copies: readonly Copy[], stamp: number): Promise<void> {
    const { storage, type } = this.context;
    const reading = await storage.read((it) => readLog(it, stamp)).catch(() => undefined);
    if (!reading) return;
    const isGone = touchedBy(reading.found.map(({ change }) => change).filter(takesAway), type);
    const held = copies.filter((copy) => this.get(idKey(copy.id)) === copy);
    this.delete(held.map(({ id }) => id).filter(isGone));
    const kept = held.filter(({ id }) => !isGone(id));
    await this.write(kept);
  }

  trim(capacity: number): void {
    const inUse = this.host.keysInUse();
    this.limit = CAPACITY + inUse.size;
    let excess = this.copies.size - capacity - inUse.size;
    for (const key of this.copies.keys()) {
      if (capacity > 0 && excess <= 0) break;
      if (!inUse.has(key) && this.copies.delete(key)) excess--;
    }
  }

  reset(): void {
    this.delete([...this.copies.keys()]);
  }

  private get kind(): ItemKind {
    const { type, definition } = this.context;
    return { type, cacheVersion: definition.cacheVersion };
  }

  private adopt(kind: ItemKind, { found, position }: Reading<Copy[]>, mark: Mark): Copy[] {
    if (kind.cacheVersion !== this.kind.cacheVersion) return [];
    const isChanged = touchedBy(mark.beyond(position), kind.type);
    const current = found.filter(({ id }) => !isChanged(id));
    // Not a spread: Angular's build turns one into a loop, and this runs for every row of a scroll.
    return this.accept(
      current.map(({ id, item, version, asOf }) => ({
        id,
        item,
        version,
        asOf: trusted(asOf, position),
      })),
    );
  }
}
