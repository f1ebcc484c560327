import type { Entry } from '../model/entry-chunk';
import type { ListContents } from '../model/list-contents';
import { type Order, placesAmong } from '../model/placing';
import { isSameValue } from '../model/plain-value';
import { idKey, type RemoteId } from '../model/remote-id';
import { countBelow } from '../model/sorted';
import { runHolding, withoutPlaces, withPlaced } from './join/runs';

/** What a change does to one id in one list. */
export interface RowChange {
  readonly id: RemoteId;
  /** What its entry is to be. Undefined if it has left the list. */
  readonly entry?: Entry;
  /** Whether the server's list had it, if the change can tell. */
  readonly wasMember: boolean | undefined;
  /** When that was so. */
  readonly asOf: number;
}

const MAX_MOVED = 1000;

/** Places, moves and removes rows, and counts them. To make the same changes again alters nothing. */
export function withRows(
  list: ListContents,
  changes: readonly RowChange[],
  order: Order | undefined,
): ListContents {
  const { entries } = list;
  const [arriving, edited, leaving]: [Entry[], Entry[], RemoteId[]] = [[], [], []];
  for (const { id, entry } of changes) {
    const old = entries.find(id);
    if (old && entry && !order?.(old, entry)) {
      if (entry.meta !== undefined && !isSameValue(old.meta, entry.meta))
        edited.push({ ...old, meta: entry.meta });
      continue;
    }
    if (old) leaving.push(id);
    if (entry) arriving.push(entry);
  }
  // A row's old place is known ground too, so the new one is found before it leaves.
  const places = placesAmong(list, arriving, order).filter(({ isKnown }) => isKnown);
  const indices = places.map(({ index }) => index);
  const vacated = entries.placesOf(leaving).map((at) => at + countBelow(at + 1, indices));
  const updated = edited.length > 0 ? { ...list, entries: entries.updated(edited) } : list;
  const next = withoutPlaces(withPlaced(updated, places), vacated);
  const shown = new Set(places.map(({ entry }) => entry));
  return counted(list, next, changes, shown);
}

export function unsure(list: ListContents): ListContents {
  return list.isUnsure ? list : { ...list, isUnsure: true };
}

/** Every id of the server's list is checked, so one that is missing is not in it. */
export function isAllKnown({ runs: [run] }: ListContents): boolean {
  return run?.before.is === 'end' && run.after.is === 'end';
}

/** Gives `next` the total that the changes make of the one in `list`. */
function counted(
  list: ListContents,
  next: ListContents,
  changes: readonly RowChange[],
  placed: ReadonlySet<Entry>,
): ListContents {
  const moved = new Map(list.moved);
  let [growth, isSure, isNews] = [0, true, next !== list];
  for (const { id, entry, wasMember, asOf } of changes) {
    const [key, place] = [idKey(id), list.entries.indexOf(id)];
    const known = place >= 0 || (moved.get(key) ?? (isAllKnown(list) ? false : undefined));
    const isPlaced = entry !== undefined && placed.has(entry);
    const was = known ?? wasMember ?? (isPlaced ? false : undefined);
    const is = entry !== undefined;
    // The server may have counted the change already, unless the list has seen it otherwise since.
    const isSeen = place >= 0 ? runHolding(list, place) : (known ?? wasMember) !== undefined;
    const isFresh = known !== undefined || asOf >= list.refreshedAt;
    isSure &&= was === is || (Boolean(isSeen) && isFresh && !list.hasShifted);
    if (was === undefined) continue;
    growth += Number(is) - Number(was);
    isNews ||= was !== is;
    if (isPlaced) moved.delete(key);
    else if (was !== is || (place >= 0 && !next.entries.find(id))) moved.set(key, is);
  }
  const total = list.total === undefined ? undefined : Math.max(0, list.total + growth);
  const result = isNews ? { ...next, total, moved: [...moved].slice(-MAX_MOVED) } : next;
  return isSure && moved.size <= MAX_MOVED ? result : unsure(result);
}
