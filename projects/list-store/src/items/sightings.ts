import { trusted } from '../model/clock';
import type { Entry } from '../model/entry-chunk';
import type { ListContents } from '../model/list-contents';
import type { IdKey } from '../model/remote-id';
import { findEntry } from '../paging/list-edits';
import type { Needs } from './collection-context';

const MAX_REMEMBERED = 2000;

/** The last word of the lists in memory on each id: the version that its item should have. */
export class Sightings {
  private lists: readonly ListContents[] = [];
  private readonly known = new Map<IdKey, Entry | undefined>();

  constructor(private readonly context: Needs<'pagers' | 'type' | 'runtime'>) {}

  /** Valid until a list changes. */
  now(): (key: IdKey) => Entry | undefined {
    const { pagers, type } = this.context;
    const lists = pagers.inMemory(type).map(({ contents }) => contents);
    const isSame =
      lists.length === this.lists.length && lists.every((it, i) => it === this.lists[i]);
    if (!isSame || this.known.size > MAX_REMEMBERED) this.known.clear();
    this.lists = lists;
    return (key) => {
      if (!this.known.has(key)) this.known.set(key, this.search(key));
      return this.known.get(key);
    };
  }

  private search(key: IdKey): Entry | undefined {
    let latest: Entry | undefined;
    for (const list of this.lists) {
      const entry = findEntry(list, key);
      if (!entry) continue;
      const seenAt = trusted(entry.seenAt, this.context.runtime.clock.stamp());
      if (latest && seenAt <= latest.seenAt) continue;
      latest = seenAt === entry.seenAt ? entry : { ...entry, seenAt };
    }
    return latest;
  }
}
