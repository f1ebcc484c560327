import { trusted } from '../model/clock';
import type { Entry } from '../model/entry-chunk';
import type { EntryList } from '../model/entry-list';
import type { ListContents } from '../model/list-contents';
import { type IdKey, idKey } from '../model/remote-id';
import type { Needs } from './collection-context';

/** The last word of the lists in memory on each wanted id: the version that its item should have. */
export class Sightings {
  readonly #known = new Map<IdKey, Entry | undefined>();
  #lists: readonly { readonly contents: ListContents }[] = [];
  readonly #seen = new WeakSet<EntryList>();

  constructor(private readonly context: Needs<'pagers' | 'type' | 'runtime'>) {}

  /** Looks at the lists that have changed, and tells of each id that one has seen anew. */
  update(onSighted: (key: IdKey) => void): void {
    const { pagers, type } = this.context;
    this.#lists = pagers.inMemory(type);
    for (const { contents } of this.#lists) {
      const { entries } = contents;
      if (this.#seen.has(entries)) continue;
      this.#seen.add(entries);
      const keys =
        entries.idCount < this.#known.size ? entries.ids().map(idKey) : this.#known.keys();
      for (const key of keys) if (this.#known.has(key) && this.#note(key, entries)) onSighted(key);
    }
  }

  of(key: IdKey): Entry | undefined {
    if (!this.#known.has(key)) {
      this.#known.set(key, undefined);
      for (const { contents } of this.#lists) this.#note(key, contents.entries);
    }
    return this.#known.get(key);
  }

  forget(key: IdKey): void {
    this.#known.delete(key);
  }

  #note(key: IdKey, entries: EntryList): boolean {
    const [entry, latest] = [entries.find(key), this.#known.get(key)];
    if (!entry || entry.seenAt <= (latest?.seenAt ?? -1)) return false;
    const seenAt = trusted(entry.seenAt, this.context.runtime.clock.stamp());
    if (latest && seenAt <= latest.seenAt) return false;
    this.#known.set(key, { ...entry, seenAt });
    return true;
  }
}
