import type { ItemCache } from '../items/item-cache';
import type { IdKey, RemoteId } from '../model/remote-id';
import type { ItemUpdates } from './item-updates';
import type { LocalItems } from './local-items';
import type { Transition } from './membership';
import type { WaitingItems } from './waiting-items';

/** An item that shows otherwise than the server has it. */
export interface ChangedItem {
  readonly id: RemoteId;
  /** Undefined if it is deleted, or not known. */
  readonly shown: unknown;
  readonly isDeleted: boolean;
  readonly changedAt: number;
  /** The keys of the lists in which it keeps a row, whatever the server says. */
  readonly keptIn: readonly string[];
  /** For an item that is local, or once was. */
  readonly createdAt: number | undefined;
  /** To `shown`, from each state in which a list may know the item. None for a local one. */
  readonly transitions: readonly Transition[];
}

/**
 * An item as it shows. From the bottom: the server's copy or the local item, the updates that are
 * being saved, and the outbox's writes.
 */
export class ItemLayers {
  constructor(
    private readonly cache: ItemCache,
    private readonly locals: LocalItems,
    private readonly updates: ItemUpdates,
    private readonly waiting: WaitingItems,
  ) {}

  isLocal(key: IdKey): boolean {
    return this.locals.records().has(key) || Boolean(this.waiting.all.get(key)?.isNew);
  }

  /** The user made it, or changed it, under another `cacheVersion`. */
  isOfOtherShape(key: IdKey): boolean {
    return Boolean(
      this.locals.records().get(key)?.isOfOtherShape ?? this.waiting.all.get(key)?.isOfOtherShape,
    );
  }

  /** What every list and `ItemRef` shows for the id. */
  shown(key: IdKey): unknown {
    const [item, waiting] = [this.belowOutbox(key), this.waiting.all.get(key)];
    return waiting ? waiting.over(item) : item;
  }

  belowOutbox(key: IdKey): unknown {
    const local = this.locals.records().get(key);
    return this.updates.get(key)?.shown ?? local?.item ?? this.cache.get(key)?.item;
  }

  changedKeys(): IdKey[] {
    return [...this.locals.records().keys(), ...this.updates.keys(), ...this.waiting.all.keys()];
  }

  changed(key: IdKey): ChangedItem | undefined {
    const waiting = this.waiting.all.get(key);
    const local = this.locals.records().get(key);
    const updating = this.updates.get(key);
    const top = waiting ?? (local ? { id: local.id, changedAt: local.createdAt } : updating);
    if (!top) return undefined;
    const { id, changedAt } = top;
    const after = this.shown(key);
    const item = {
      id,
      changedAt,
      shown: after,
      isDeleted: Boolean(waiting?.isDeleted),
      keptIn: waiting?.lists ?? [],
    };
    if (this.isLocal(key)) {
      return { ...item, createdAt: local?.createdAt ?? changedAt, transitions: [] };
    }
    const stored = updating?.stored ?? this.cache.get(key)?.item;
    const transitions: Transition[] = [...new Set([waiting?.base, stored])]
      .filter((before) => before !== undefined)
      .map((before) => ({ before, after }));
    if (waiting?.isMissing) transitions.push({ before: after, after, wasLocal: true });
    return { ...item, createdAt: this.locals.promotions().to(id)?.createdAt, transitions };
  }
}
