import { computed, signal } from '@angular/core';
import { idKey, type RemoteId } from '../model/remote-id';
import type { CollectionItems } from './collection-items';

/** One consumer's hold on one item. It does nothing until it is opened. */
export class ItemWatch {
  readonly #hasOpened = signal(false);

  readonly value = computed(() => {
    this.items.changes.track(idKey(this.id));
    return this.items.intents.shown(idKey(this.id));
  });

  readonly isLoading = computed(() => {
    const { changes, loader } = this.items;
    changes.track(idKey(this.id));
    return this.#hasOpened() ? loader.isLoading(idKey(this.id)) : this.value() === undefined;
  });

  readonly error = computed(() => {
    this.items.changes.track(idKey(this.id));
    return this.items.loader.errorOf(idKey(this.id)) ?? null;
  });

  constructor(
    private readonly items: CollectionItems,
    private readonly id: RemoteId,
    private readonly openWatches: { add(watch: ItemWatch): void; delete(watch: ItemWatch): void },
    /** After `clear()`, it asks for nothing until the application does. */
    private isIdle: boolean,
  ) {}

  get type(): string {
    return this.items.type;
  }

  /** An item that was last checked before `freshSince` is checked. By default, one older than `staleTime`. */
  open(freshSince?: number): void {
    const { loader, context } = this.items;
    freshSince ??= context.runtime.clock.stamp() - context.config.staleTime;
    this.openWatches.add(this);
    if (!this.isIdle) loader.want(this, { ids: [this.id], visible: 1, freshSince });
    this.#hasOpened.set(true);
    this.items.changes.fire(idKey(this.id));
  }

  reload(): Promise<void> {
    const { loader, intents } = this.items;
    this.items.context.gate.open();
    this.isIdle = false;
    this.open();
    if (!intents.isLocal(idKey(this.id))) loader.force(this.id);
    return loader.settled([this.id]);
  }

  heal(): void {
    this.isIdle = false;
    this.open(0);
    this.items.loader.retry([this.id]);
  }

  check(since: number): Promise<void> {
    this.open(since);
    return this.items.loader.settled([this.id]);
  }

  wake(isReconnect: boolean): void {
    this.open();
    if (isReconnect) this.items.loader.retry([this.id]);
  }

  close(): void {
    this.openWatches.delete(this);
    this.items.loader.want(this, undefined);
    this.items.changes.fire(idKey(this.id));
  }
}
