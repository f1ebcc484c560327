import { signal } from '@angular/core';
import type { Needs } from '../items/collection-context';
import { upgradeLocal } from '../items/upgrade-local';
import type { Change, LocalChange } from '../model/change';
import { justAfter } from '../model/clock';
import { isSameValue } from '../model/plain-value';
import { Promotions } from '../model/promotions';
import { type IdKey, idKey, type RemoteId } from '../model/remote-id';
import { readLocals } from '../storage/item-operations';
import { damaged } from '../storage/storage-errors';

export interface LocalItem extends Pick<LocalChange, 'id' | 'item' | 'cacheVersion' | 'createdAt'> {
  /** It was stored under another `cacheVersion`. */
  readonly isOfOtherShape?: true;
}

type Records = ReadonlyMap<IdKey, LocalItem>;

/** The items that only this browser has. Memory follows the disk, and never runs ahead of it. */
export class LocalItems {
  readonly records = signal<Records>(new Map());
  readonly promotions = signal(new Promotions());
  readonly isReady = signal(false);
  private loading: Promise<void> | undefined;

  /** `onLoaded` is given the records from before. */
  constructor(
    private readonly context: Needs<'storage' | 'log' | 'runtime' | 'type' | 'definition'>,
    private readonly onLoaded: (before: Records) => void,
  ) {}

  /** The id that stands for this one now. Tracked. */
  resolve(id: RemoteId): RemoteId {
    return this.promotions().resolve(id);
  }

  /** No row waits for a disk that is known to fail, though it may still be read. */
  start(): void {
    const { place, isShared, isFull, isAway } = this.context.storage;
    if (!place || isShared || isFull) void this.load();
    else this.isReady.set(true);
    if (isAway) void this.read();
  }

  /** If the disk cannot be read, the items in memory stay, and the next call tries again. */
  load(): Promise<void> {
    return (this.loading ??= this.read().finally(this.context.runtime.hold()));
  }

  reload(): void {
    this.loading = undefined;
    this.start();
  }

  /** With no `item`, the change removes it. */
  changeOf(id: RemoteId, item: unknown): LocalChange {
    const { type, runtime, definition } = this.context;
    const records = this.records();
    const createdAt =
      records.get(idKey(id))?.createdAt ??
      // Format 1 has wall times here, which may be ahead of the clock.
      [...records.values()].reduce(
        (latest, other) => Math.max(latest, justAfter(other.createdAt)),
        runtime.clock.stamp(),
      );
    return { kind: 'local', type, id, item, cacheVersion: definition.cacheVersion, createdAt };
  }

  follow(change: Change): void {
    this.show(applyToLocals(this.records(), change));
    const promotion = change.kind === 'put' ? change.promotion : undefined;
    if (promotion) this.promotions.update((all) => all.with([promotion]));
  }

  private async read(): Promise<void> {
    const { storage, log, type, runtime } = this.context;
    const mark = log.mark();
    const lost = new Set<unknown>();
    const read = readLocals(type, (key) => lost.add(key));
    const reading = await storage.read(read, true).catch(() => undefined);
    for (const key of lost) runtime.report(damaged('draft', type, key));
    const before = this.records();
    if (!reading) this.loading = undefined;
    else {
      const stored = new Map(reading.found.map((record) => [idKey(record.id), record]));
      const later = mark.beyond(reading.position).filter((change) => change.type === type);
      this.show(later.reduce(applyToLocals, stored));
    }
    this.isReady.set(true);
    this.onLoaded(before);
  }

  private show(records: Records): void {
    const before = this.records();
    if (records === before || records.size + before.size === 0) return;
    const kept = Array.from(records, ([key, stored]) => {
      const record = this.upgraded(stored);
      const old = before.get(key);
      return [key, old && isSameValue(old.item, record.item) ? old : record] as const;
    });
    this.records.set(new Map(kept));
  }

  /** In memory only: the disk keeps what the user wrote until the draft is next saved. */
  private upgraded(record: LocalItem): LocalItem {
    const { cacheVersion } = this.context.definition;
    if (record.cacheVersion === cacheVersion) return record;
    const item = upgradeLocal(this.context, record.id, record.item, record.cacheVersion);
    return { ...record, item, cacheVersion, isOfOtherShape: true };
  }
}

function applyToLocals(records: Records, change: Change): Records {
  const promoted = change.kind === 'put' ? change.promotion?.localId : undefined;
  const id = change.kind === 'local' ? change.id : promoted;
  const record = change.kind === 'local' && change.item !== undefined ? change : undefined;
  if (id === undefined || !(record ?? records.has(idKey(id)))) return records;
  const next = new Map(records);
  if (record) next.set(idKey(id), record);
  else next.delete(idKey(id));
  return next;
}
