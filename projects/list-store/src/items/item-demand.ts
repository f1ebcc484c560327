import { type IdKey, idKey, type RemoteId } from '../model/remote-id';

/** The items that one list or `ItemRef` needs, most urgent first. */
export interface Want {
  readonly ids: readonly RemoteId[];
  /** How many of them are on screen. */
  readonly visible: number;
}

export interface Wanted {
  readonly id: RemoteId;
  /** How many consumers want it, and how many have it on screen. */
  count: number;
  visibleCount: number;
}

/** What all the consumers of a type need. A change to one's needs costs only what that one has. */
export class ItemDemand {
  readonly all = new Map<IdKey, Wanted>();
  /** The wanted ids that may need work, in the order in which they were last wanted. */
  readonly open = new Set<IdKey>();
  private readonly wants = new Map<object, Want>();

  of(consumer: object): Want | undefined {
    return this.wants.get(consumer);
  }

  /** Gives the ids that no one wants any more. */
  set(consumer: object, want: Want | undefined): IdKey[] {
    const old = this.wants.get(consumer);
    if (want) this.wants.set(consumer, want);
    else this.wants.delete(consumer);
    want?.ids.forEach((id, at) => {
      const key = idKey(id);
      const wanted = this.all.get(key) ?? { id, count: 0, visibleCount: 0 };
      if (wanted.count++ === 0) this.all.set(key, wanted);
      if (at < want.visible) wanted.visibleCount++;
      if (this.open.delete(key) || wanted.count === 1) this.open.add(key);
    });
    return (old?.ids ?? []).map(idKey).filter((key, at) => {
      const wanted = this.all.get(key) as Wanted;
      if (at < Number(old?.visible)) wanted.visibleCount--;
      if (--wanted.count > 0) return false;
      this.open.delete(key);
      return this.all.delete(key);
    });
  }

  /** Something has happened to the id. False if no one wants it. */
  reopen(key: IdKey): boolean {
    if (this.all.has(key)) this.open.add(key);
    return this.all.has(key);
  }

  isVisible(key: IdKey): boolean {
    return Boolean(this.all.get(key)?.visibleCount);
  }
}
