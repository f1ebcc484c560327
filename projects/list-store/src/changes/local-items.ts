import { signal } from '@angular/core';
import type { Needs } from '../items/collection-context';
import type { Change, LocalChange } from '../model/change';
import { justAfter } from '../model/clock';
import { isSameValue } from '../model/plain-value';
import { Promotions } from '../model/promotions';
import { type IdKey, idKey, type RemoteId } from '../model/remote-id';
import { readLocals } from '../storage/item-operations';

export type LocalItem = Pick<LocalChange, 'id' | 'item' | 'createdAt'>;

type Records = ReadonlyMap<IdKey, LocalItem>;

/** The items that only this browser has. Memory follows the disk, and never runs ahead of it. */
export class LocalItems {
  readonly records = signal<Records>(new Map());
  readonly promotions = signal(new Promotions());
  readonly isReady = signal(false);
  private loading: Promise<void> | undefined;

  /** `onLoaded` is given the records from before. */
  constructor(
    private readonly context: Needs<'storage' | 'log' | 'runtime' | 'type' | 'user'>,
    private readonly onLoaded: (before: Records) => void,
  ) {}

  /** The id that stands for this one now. Tracked. */
  resolve(id: RemoteId): RemoteId {
    return this.promotions().resolve(id);
  }

  /** No row waits for a disk that is known to fail, though it may still be read. */
  start(): void {
    const { isShared, isFull, isAway } = this.context.storage;
    if (isShared || isFull) void this.load();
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
    const { type, runtime } = this.context;
    const records = this.records();
    const createdAt =
      records.get(idKey(id))?.createdAt ??
      // Format 1 has wall times here, which may be ahead of the clock.
      [...records.values()].reduce(
        (latest, other) => Math.max(latest, justAfter(other.createdAt)),
        runtime.clock.stamp(),
      );
    return { kind: 'local', type, id, item, createdAt };
  }

  follow(change: Change): void {
    this.show(applyToLocals(this.records(), change));
    const promotion = change.kind === 'put' ? change.promotion : undefined;
    if (promotion) this.promotions.update((all) => all.with([promotion]));
  }

  reset(): void {
    this.records.set(new Map());
    this.promotions.set(new Promotions());
  }

  private async read(): Promise<void> {
    const { storage, log, type, user } = this.context;
    const mark = log.mark();
    const reading = await storage.read(readLocals(type), true).catch(() => undefined);
    const before = this.records();
    if (!reading) this.loading = undefined;
    else if (!user.aborted) {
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
    const kept = Array.from(records, ([key, record]) => {
      const old = before.get(key);
      return [key, old && isSameValue(old.item, record.item) ? old : record] as const;
    });
    this.records.set(new Map(kept));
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
