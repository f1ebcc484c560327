import type { Entry } from './entry-chunk';
import type { EntryList } from './entry-list';
import type { ListContents } from './list-contents';
import { countUpTo } from './sorted';
import { contains } from './span';

/** The server's order of one list. It never throws. */
export type Order = (a: Entry, b: Entry) => number;

export interface Place {
  readonly entry: Entry;
  /** It goes before the entry that has this index. */
  readonly index: number;
  /** False if it sorts where ids are not known. `index` is then the edge of those above. */
  readonly isKnown: boolean;
}

/**
 * The one way in which a row gets a place that no page has given it, whoever brought it. With an
 * `order` it is the sorted one. Without, the rows go first, the latest placed first.
 */
export function placesAmong(
  list: Pick<ListContents, 'entries' | 'isComplete'>,
  rows: readonly Entry[],
  order: Order | undefined,
): Place[] {
  const { entries, isComplete } = list;
  let index = 0;
  return [...rows]
    .sort((a, b) => (order?.(a, b) ?? 0) || byArrival(a, b))
    .map((entry) => {
      if (order) index = Math.max(index, sortedIndexOf(entries, entry, order));
      else while (byArrival(entries.at(index), entry) < 0) index++;
      const isKnown = !order || entries.at(index) !== undefined;
      return { entry, index, isKnown: isKnown || (isComplete && index === entries.length) };
    });
}

/** Whether the client has given the entry its place. */
export function isPlaced(entry: Entry | undefined): boolean {
  return entry?.placedAt !== undefined;
}

function byArrival(a: Entry | undefined, b: Entry): number {
  return (b.placedAt ?? 0) - (a?.placedAt ?? 0);
}

/** Before the entries that tie with it. A hole sorts as the entry after it does. */
function sortedIndexOf(entries: EntryList, entry: Entry, order: Order): number {
  return countUpTo(0, entries.length, (index) => {
    const other = entries.at(entries.holes.find((it) => contains(it, index))?.end ?? index);
    return other && order(other, entry) < 0 ? 0 : 1;
  });
}
