import { computed, signal } from '@angular/core';
import { idKey, type RemoteId } from '../model/remote-id';
import type { CollectionItems } from './collection-items';

/** One consumer's hold on one item. It does nothing until it is opened. */
export class ItemWatch {
  private readonly hasOpened = signal(false);

  readonly value = computed(() => {
    this.items.changes.track(idKey(this.id));
    return this.items.intents.shown(idKey(this.id));
  });

  readonly isLoading = computed(() => {
    const { changes, loader } = this.items;
    changes.track(idKey(this.id));
    return this.hasOpened() ? loader.isLoading(idKey(this.id)) : this.value() === undefined;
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

  open(): void {
    this.openWatches.add(this);
    if (!this.isIdle) this.items.loader.want(this, { ids: [this.id], visible: 1 });
    this.hasOpened.set(true);
    this.items.changes.fire(idKey(this.id));
  }

  reload(): Promise<void> {
    const { loader, intents } = this.items;
    this.items.gate.open();
    this.isIdle = false;
    this.open();
    if (!intents.isLocal(idKey(this.id))) loader.force(this.id);
    return loader.settled([this.id]);
  }

  heal(): void {
    this.isIdle = false;
    this.open();
    this.wake(true);
  }

  wake(isReconnect: boolean): void {
    if (isReconnect) this.items.loader.retry([this.id]);
  }

  close(): void {
    this.openWatches.delete(this);
    this.items.loader.want(this, undefined);
    this.items.changes.fire(idKey(this.id));
  }
}
