import { type IdKey, idKey, type RemoteId } from '../model/remote-id';

/** The items that one list or `ItemRef` needs, most urgent first. */
export interface Want {
  readonly ids: readonly RemoteId[];
  /** How many of them are on screen. */
  readonly visible: number;
}

/** What all the consumers of a type need, as one queue. */
export class ItemDemand {
  private readonly wants = new Map<object, Want>();
  private merged: Map<IdKey, { id: RemoteId; isVisible: boolean }> | undefined;

  /** Visible items first. */
  get queue(): ReadonlyMap<IdKey, { readonly id: RemoteId; readonly isVisible: boolean }> {
    if (this.merged) return this.merged;
    this.merged = new Map();
    for (const isVisible of [true, false]) {
      for (const { ids, visible } of this.wants.values()) {
        for (const id of isVisible ? ids.slice(0, visible) : ids.slice(visible)) {
          const key = idKey(id);
          if (!this.merged.has(key)) this.merged.set(key, { id, isVisible });
        }
      }
    }
    return this.merged;
  }

  of(consumer: object): Want | undefined {
    return this.wants.get(consumer);
  }

  set(consumer: object, want: Want | undefined): void {
    if (want) this.wants.set(consumer, want);
    else this.wants.delete(consumer);
    this.merged = undefined;
  }
}
