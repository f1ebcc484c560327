import type { Intents } from '../changes/intents';
import { orderOf } from '../items/collection-definition';
import type { ItemCache } from '../items/item-cache';
import { EntryList } from '../model/entry-list';
import type { ListContents } from '../model/list-contents';
import { isPlaced, type Order, placesAmong } from '../model/placing';
import { isSameValue } from '../model/plain-value';
import { type IdKey, idKey } from '../model/remote-id';
import { type PlacedList, type Placement, placementOf, withPlacements } from './placement';

/** A list's entries with the intents laid over them. The list itself is untouched, so its offsets hold. */
export class ShownEntries {
  readonly #placements = new Map<IdKey, Placement>();
  #last: { list?: ListContents; shown: EntryList; count: number } = {
    shown: EntryList.EMPTY,
    count: -Infinity,
  };
  readonly #order: Order | undefined;

  constructor(
    private readonly items: { readonly intents: Intents; readonly cache: Pick<ItemCache, 'get'> },
    private readonly query: PlacedList,
    private readonly list: () => ListContents,
  ) {
    this.#order = orderOf(query.definition, query.params);
  }

  /** Tracked. Throws what the definition's functions throw, and can then be called again. */
  now(): EntryList {
    const placements = this.#placements;
    const last = this.#last;
    const { intents, cache } = this.items;
    const list = this.list();
    const { count, keys } = intents.changedSince(last.count);
    const news = new Map<IdKey, Placement | undefined>();
    // With no change to name, a signal that the definition's functions read may be the cause.
    const isNamed = keys && (keys.length > 0 || list !== last.list);
    for (const key of isNamed ? keys : [...placements.keys(), ...intents.keys()]) {
      const intended = intents.of(key);
      const placement = intended && placementOf(intended, cache.get(key)?.item, this.query);
      if (!isSameValue(placement, placements.get(key))) news.set(key, placement);
    }
    const isSameList =
      list.entries === last.list?.entries && list.refreshedAt === last.list.refreshedAt;
    // To give a row of the server's its old place back, all placements are laid anew.
    const canAdd =
      isSameList && ![...news.keys()].some((key) => placements.has(key) && list.entries.find(key));
    for (const [key, placement] of news) {
      if (placement) placements.set(key, placement);
      else placements.delete(key);
    }
    const order = list.isUnsorted ? undefined : this.#order;
    const shown =
      canAdd && placements.size > 0
        ? withPlacements(list, last.shown, news, order)
        : withPlacements(list, list.entries, placements, order);
    this.#last = { list, shown, count };
    return shown;
  }

  /** The place among the server's entries of one of these, or the place that it would have. */
  listedIndexAt(list: ListContents, shown: EntryList, index: number): number {
    const entry = shown.at(index);
    if (!isPlaced(entry) || !entry || !this.#placements.has(idKey(entry.id))) {
      return list.entries.indexFrom(shown, index);
    }
    return placesAmong(list, [entry], list.isUnsorted ? undefined : this.#order)[0]?.index ?? 0;
  }

  /** The ids that the user's own changes have given a row. */
  ownIds(): IdKey[] {
    return [...this.#placements].flatMap(([key, { showsFrom }]) => (showsFrom === 0 ? key : []));
  }
}
