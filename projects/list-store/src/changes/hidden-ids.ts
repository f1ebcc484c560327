import { type IdKey, idKey, type RemoteId } from '../model/remote-id';
import { Tick } from '../model/tick';

/** Ids that stay in their lists, so that offsets hold, but have no row. */
export class HiddenIds {
  private readonly changes = new Tick();
  private readonly hides = new Set<Set<IdKey>>();
  /** When each was found not to exist. A server that goes on listing one must not cause a loop. */
  private readonly gone = new Map<IdKey, number>();

  /** Tracked. A list that was refreshed after an item went is believed again. */
  in(list: { readonly refreshedAt: number }): IdKey[] {
    this.changes.track();
    const gone = [...this.gone].filter(([, at]) => at > list.refreshedAt).map(([key]) => key);
    return [...gone, ...[...this.hides].flatMap((keys) => [...keys])];
  }

  /** Returns the undo. */
  hide(ids: readonly RemoteId[]): () => void {
    const keys = new Set(ids.map(idKey));
    this.hides.add(keys);
    this.changes.fire();
    return () => {
      if (this.hides.delete(keys)) this.changes.fire();
    };
  }

  /** Ids that none of the `open` lists hides any more are forgotten. */
  markGone(id: RemoteId, at: number, open: readonly { readonly refreshedAt: number }[]): void {
    for (const [key, since] of this.gone) {
      if (open.some(({ refreshedAt }) => since > refreshedAt)) break;
      this.gone.delete(key);
    }
    this.gone.delete(idKey(id));
    this.gone.set(idKey(id), at);
    this.changes.fire();
  }

  /** The application has put these items, so they exist. */
  unmarkGone(ids: readonly RemoteId[]): void {
    if (ids.filter((id) => this.gone.delete(idKey(id))).length > 0) this.changes.fire();
  }

  /** The ids have been removed, so nothing is left to hide. */
  release(ids: readonly RemoteId[]): void {
    for (const keys of this.hides) {
      for (const id of ids) keys.delete(idKey(id));
      if (keys.size === 0) this.hides.delete(keys);
    }
    this.changes.fire();
  }
}
