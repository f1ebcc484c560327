import type { IdKey, RemoteId } from '../model/remote-id';
import { Tick } from '../model/tick';

/** What the outbox's writes make of one item. */
export interface WaitingItem {
  readonly id: RemoteId;
  /** The stamp of the first of them. */
  readonly changedAt: number;
  /** The first of them creates it, so it is a local item. */
  readonly isNew: boolean;
  readonly isDeleted: boolean;
  /** One of them was made under another `cacheVersion`. */
  readonly isOfOtherShape: boolean;
  /** The server says that it does not exist, so no page will give it a row. */
  readonly isMissing: boolean;
  /** The keys of the lists that had it when it was changed. */
  readonly lists: readonly string[];
  /** The item that the user changed. It stands in while the stored one is not at hand. */
  readonly base: unknown;
  over(item: unknown): unknown;
}

const REMEMBERED = 100;

/** There may be thousands, so it remembers which changed last, and a list looks at only those. */
export class WaitingItems {
  readonly all = new Map<IdKey, WaitingItem>();
  private readonly changes = new Tick();
  private recent: IdKey[] = [];

  set(key: IdKey, item: WaitingItem | undefined): void {
    this.touch(key);
    if (item) this.all.set(key, item);
    else this.all.delete(key);
  }

  touch(key: IdKey): void {
    if (this.recent.push(key) > 2 * REMEMBERED) this.recent = this.recent.slice(-REMEMBERED);
    this.changes.fire();
  }

  /** Tracked. `count` is for the next call. There are no `keys` if there were too many. */
  changedSince(earlier: number): { count: number; keys: IdKey[] | undefined } {
    const count = this.changes.track();
    const from = this.recent.length - (count - earlier);
    return { count, keys: from < 0 ? undefined : this.recent.slice(from) };
  }
}
