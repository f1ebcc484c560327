import { signal } from '@angular/core';
import { isSameValue } from '../model/plain-value';
import { type IdKey, idKey, type RemoteId } from '../model/remote-id';
import { isCloneError } from '../storage/list-storage';
import { itemKeyOf, type LocalRecord } from '../storage/records';
import type { CollectionContext } from '../items/collection-context';
import { itemNameOf } from '../items/collection-definition';
import { cannotClone } from '../items/item-cache';

/** A local item that has become a remote one. Its row keeps the key and place that it had. */
export interface Promotion {
  readonly localId: RemoteId;
  readonly id: RemoteId;
  readonly createdAt: number;
}

/** The items that only this browser has. Memory follows the disk, and never runs ahead of it. */
export class LocalItems {
  readonly records = signal<ReadonlyMap<IdKey, LocalRecord>>(new Map());
  readonly promotions = signal<readonly Promotion[]>([]);
  readonly isReady = signal(false);
  private queue: Promise<unknown> = Promise.resolve();

  constructor(private readonly context: CollectionContext) {}

  /** The id that stands for this one now. Tracked. */
  resolve(id: RemoteId): RemoteId {
    return this.promotions().find(({ localId }) => idKey(localId) === idKey(id))?.id ?? id;
  }

  /** Runs one change at a time, so that each starts from the outcome of the last. */
  inTurn<T>(work: (user: AbortSignal) => Promise<T>): Promise<T> {
    const { user } = this.context;
    const result = this.queue.then(() => {
      user.throwIfAborted();
      return work(user);
    });
    this.queue = result.catch(() => undefined);
    return result;
  }

  /** If the disk cannot be read, the items in memory stay. */
  async reload(): Promise<void> {
    const { storage, runtime, type } = this.context;
    const release = runtime.hold();
    await this.inTurn(async (user) => {
      const stored = await storage.durable((locals) => locals.readLocals(type));
      user.throwIfAborted();
      const isCurrent = ({ id }: LocalRecord) => this.resolve(id) === id;
      this.show(stored.filter(isCurrent));
    }).catch(() => undefined);
    this.isReady.set(true);
    release();
  }

  /** Call it in turn. */
  async write(id: RemoteId, item: unknown): Promise<void> {
    const { storage, runtime, type, definition, user } = this.context;
    // Later than all the others, even if the clock has been set back.
    const times = Array.from(this.records().values(), ({ createdAt }) => createdAt + 0.001);
    const createdAt =
      this.records().get(idKey(id))?.createdAt ??
      times.reduce((a, b) => Math.max(a, b), runtime.stamp());
    const record: LocalRecord = { key: itemKeyOf(type, id), type, id, item, createdAt };
    await storage
      .durable((locals) => locals.writeLocal(record))
      .catch((error: unknown) => {
        throw isCloneError(error) ? cannotClone(itemNameOf(definition, id), error) : error;
      });
    user.throwIfAborted();
    this.show([...this.records().values(), record]);
    this.context.tellTabs({ kind: 'locals-saved', type });
  }

  /** Call it in turn. */
  async delete(id: RemoteId): Promise<void> {
    const { storage, type } = this.context;
    await storage.durable((locals) => locals.deleteLocal(itemKeyOf(type, id)));
    this.forget(id);
    this.context.tellTabs({ kind: 'locals-saved', type });
  }

  /** In memory only. */
  promote(localId: RemoteId, id: RemoteId): void {
    const record = this.records().get(idKey(localId));
    if (!record) return;
    this.forget(localId);
    if (idKey(localId) === idKey(id)) return;
    this.promotions.update((all) => [...all, { localId, id, createdAt: record.createdAt }]);
  }

  reset(): void {
    this.records.set(new Map());
    this.promotions.set([]);
  }

  private forget(id: RemoteId): void {
    this.show([...this.records().values()].filter((record) => idKey(record.id) !== idKey(id)));
  }

  private show(records: readonly LocalRecord[]): void {
    const before = this.records();
    if (records.length === 0 && before.size === 0) return;
    const kept = records.map((record) => {
      const old = before.get(idKey(record.id));
      return [idKey(record.id), old && isSameValue(old, record) ? old : record] as const;
    });
    this.records.set(new Map(kept));
  }
}
