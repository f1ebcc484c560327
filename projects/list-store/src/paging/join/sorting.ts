import type { Entry } from '../../model/entry-chunk';
import type { ListContents } from '../../model/list-contents';
import type { Order } from '../../model/placing';
import type { Slice } from '../slice';
import { placesOf } from './joint';
import { runHolding, withoutPlaces } from './runs';

export function isSorted({ entries }: Slice, order: Order): boolean {
  return entries.every((entry, at) => order(entries[at - 1] ?? entry, entry) <= 0);
}

/**
 * Takes out the entries beside a slice's own that sort on the other side of them. The slice has shown
 * their place without them, though no id that it shares with the list says so.
 */
export function withoutOutsorted(list: ListContents, slice: Slice, order: Order): ListContents {
  const { entries } = list;
  const own = new Set(placesOf(list, slice));
  const isInside = (entry: Entry) =>
    order(slice.entries[0] ?? entry, entry) < 0 && order(entry, slice.entries.at(-1) ?? entry) < 0;
  const outsorted = new Set<number>();
  for (const place of own) {
    const entry = entries.at(place);
    for (const way of [-1, 1]) {
      for (let at = place + way; entry && !own.has(at); at += way) {
        const other = entries.at(at);
        if (!other || way * order(entry, other) <= 0) break;
        // A checked id that has moved keeps its place, and says nothing of those around it.
        if (runHolding(list, at) && !isInside(other)) break;
        outsorted.add(at);
      }
    }
  }
  return withoutPlaces(
    list,
    [...outsorted].sort((a, b) => a - b),
  );
}
