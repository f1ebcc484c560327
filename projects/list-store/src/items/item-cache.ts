import { type Copy, takesAway, touchedBy } from '../model/change';
import { trusted } from '../model/clock';
import type { ListError } from '../model/list-error';
import { overlaid, overtaken } from '../model/overlay';
import { isSameValue, weightOf } from '../model/plain-value';
import { type IdKey, idKey, type RemoteId } from '../model/remote-id';
import type { Mark } from '../storage/change-log';
import { type ItemKind, readItems, writeItems } from '../storage/item-operations';
import { readLog } from '../storage/log-table';
import type { Reading } from '../storage/operation';
import { cannotClone, isCloneError } from '../storage/storage-errors';
import type { Needs } from './collection-context';
import { itemNameOf } from './collection-definition';

export interface CacheHost {
  isInUse(key: IdKey): boolean;
  /** The ids that are worth keeping longest, of those that are not in use. */
  openingKeys(): Set<IdKey>;
  /** The copy in memory has been replaced or deleted. */
  onChanged(id: RemoteId, copy: Copy | undefined): void;
}

/** Items kept in memory beyond those in use. */
const CAPACITY = 1000;
/** So many bytes count as much as one item, which bounds those to 16 MB. */
const BYTES_PER_ITEM = 16_000;
/** Evicting in batches keeps the search for those in use rare. */
const SLACK = 200;

interface Held extends Copy {
  readonly size: number;
}

/** One type's items: all of them in storage, and the recently used ones in memory. */
export class ItemCache {
  /** Least recently stored first. */
  readonly #copies = new Map<IdKey, Held>();
  #size = 0;
  /** The size of those that were in use at the last eviction, and still may be. */
  #sizeInUse = 0;

  constructor(
    private readonly context: Needs<'storage' | 'log' | 'tellTabs' | 'type' | 'definition'>,
    private readonly host: CacheHost,
  ) {}

  get(key: IdKey): Copy | undefined {
    return this.#copies.get(key);
  }

  all(): Copy[] {
    return [...this.#copies.values()];
  }

  /** Takes the copies whose requests began no earlier than the held ones', and returns them. */
  accept(copies: readonly Copy[], isFromPage = false): Copy[] {
    const latest = copies.flatMap((copy) => {
      const held = this.get(idKey(copy.id));
      if (held && copy.asOf < held.asOf) return overtaken(copy, held) ?? [];
      return isFromPage ? overlaid(held, copy) : copy;
    });
    return this.set(latest);
  }

  /** In memory only. */
  set(copies: readonly Copy[]): Copy[] {
    const taken = copies.map(({ id, item, version, asOf, wholeAt }) => {
      const key = idKey(id);
      const held = this.#copies.get(key);
      // An item that has not changed keeps its reference, so that its row does not render again.
      const isSame = held !== undefined && isSameValue(held.item, item);
      const size = isSame ? held.size : Math.max(1, weightOf(item) / BYTES_PER_ITEM);
      const next = { id, item: isSame ? held.item : item, version, asOf, wholeAt, size };
      this.#drop(key);
      this.#copies.set(key, next);
      this.#size += size;
      this.host.onChanged(id, next);
      return next;
    });
    this.release([]);
    return taken;
  }

  /** In memory only. */
  delete(ids: readonly RemoteId[]): void {
    for (const id of ids) if (this.#drop(idKey(id))) this.host.onChanged(id, undefined);
  }

  /** These ids are no longer in use. */
  release(keys: readonly IdKey[]): void {
    for (const key of keys) this.#sizeInUse -= this.#copies.get(key)?.size ?? 0;
    this.#sizeInUse = Math.max(0, this.#sizeInUse);
    if (this.#size - this.#sizeInUse > CAPACITY + SLACK) this.trim(CAPACITY);
  }

  /** Brings the stored copies into memory, and returns them. What cannot be read is absent. */
  async restore(ids: readonly RemoteId[]): Promise<Copy[]> {
    const { storage, log } = this.context;
    const kind = this.#kind;
    const mark = log.mark();
    const reading = await storage.read(readItems(kind, ids)).catch(() => undefined);
    return reading ? this.#adopt(kind, reading, mark) : [];
  }

  /** Stores what requests have brought. Resolves with an error for each item that cannot be cloned. */
  async write(copies: readonly Copy[], isFromPage = false): Promise<Map<IdKey, ListError>> {
    const { storage, log, type, definition } = this.context;
    const kind = this.#kind;
    const since = storage.position;
    const mark = log.mark();
    const refusals = new Map<IdKey, ListError>();
    const send = async (some: readonly Copy[]): Promise<unknown> => {
      const [first] = some;
      if (!first || storage.isClosed) return;
      try {
        this.#adopt(kind, await storage.write(writeItems(kind, some, isFromPage), since), mark);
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
    const reading = await storage.read((it) => readLog(it, type, stamp)).catch(() => undefined);
    if (!reading) return;
    const isGone = touchedBy(reading.found.map(({ change }) => change).filter(takesAway), type);
    const held = copies.filter((copy) => this.get(idKey(copy.id)) === copy);
    this.delete(held.map(({ id }) => id).filter(isGone));
    const kept = held.filter(({ id }) => !isGone(id));
    await this.write(kept, true);
  }

  /** Leaves the items in use, the first rows of the lists in memory, and `capacity` others. */
  trim(capacity: number): void {
    const opening = this.host.openingKeys();
    let [room, openingRoom] = [capacity, CAPACITY];
    this.#sizeInUse = 0;
    for (const [key, { size }] of [...this.#copies].reverse()) {
      const isKept = this.host.isInUse(key) || (opening.has(key) && (openingRoom -= size) >= 0);
      if (isKept) this.#sizeInUse += size;
      else if ((room -= size) < 0) this.#drop(key);
    }
  }

  reset(): void {
    this.delete([...this.#copies.keys()]);
  }

  #drop(key: IdKey): boolean {
    this.#size -= this.#copies.get(key)?.size ?? 0;
    return this.#copies.delete(key);
  }

  get #kind(): ItemKind {
    const { type, definition } = this.context;
    return { type, cacheVersion: definition.cacheVersion };
  }

  #adopt(kind: ItemKind, { found, position }: Reading<Copy[]>, mark: Mark): Copy[] {
    if (kind.cacheVersion !== this.#kind.cacheVersion) return [];
    const isChanged = touchedBy(mark.beyond(position), kind.type);
    const current = found.filter(({ id }) => !isChanged(id));
    // Not a spread: Angular's build turns one into a loop, and this runs for every row of a scroll.
    return this.accept(
      current.map(({ id, item, version, asOf, wholeAt }) => ({
        id,
        item,
        version,
        wholeAt,
        asOf: trusted(asOf, position),
      })),
    );
  }
}
