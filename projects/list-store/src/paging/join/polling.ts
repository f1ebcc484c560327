import { type Edge, type ListContents, UNKNOWN } from '../../model/list-contents';
import { isPlaced } from '../../model/placing';
import { type IdKey, idKey } from '../../model/remote-id';
import type { Span } from '../../model/span';
import type { Slice } from '../slice';
import { land } from './join';
import { isByOffset, lastIdOf, runHolding, withUnchecked } from './runs';

// A poll is a refresh that keeps the runs, if its first page gives no reason to doubt them.

/** Undefined unless all that has changed, as far as the slice shows, is that ids have come. */
export function withPolled(list: ListContents, slice: Slice): ListContents | undefined {
  const { entries, runs, total = NaN } = list;
  const [top, ...others] = runs;
  if (top?.before.is !== 'end' || slice.after.is === 'end' || list.isStale) return undefined;
  // The slice ends where the list did, but does not say that it still does.
  if (list.isComplete && slice.entries.at(-1)?.id === lastIdOf(list)) return undefined;
  const places = slice.entries.map(({ id }) => entries.indexOf(id));
  const old = places.filter((place) => place >= 0 && !isPlaced(entries.at(place)));
  let next = 0;
  const isInOrder = old.every((place) => {
    // A placed id that the slice passes over may belong anywhere in the runs.
    while (isPlaced(entries.at(next)) && places.includes(next)) next++;
    return place === next++;
  });
  // The new ids that `total` tells of, and the slice lacks. They lie between it and the old ones.
  const unread = (slice.total ?? NaN) - total - places.filter((place) => place < 0).length;
  if (!isInOrder || unread < 0 || (unread > 0 && old.length > 0)) return undefined;
  const sure = { ...list, isUnsure: false, hasShifted: unread > 0, moved: [] };
  if (old.length > 0) return land(sure, slice);
  const at = slice.entries.length + (unread || 0);
  const before: Edge = isByOffset(slice) ? { is: 'offset', at } : UNKNOWN;
  return land({ ...sure, runs: [{ ...top, before }, ...others] }, slice);
}

/**
 * Has the rows in view read again: up to a page of them, the last ones, if they lie beyond the first page.
 * With cursors that takes one of the `cursors`, each of which leads on from an id, or else `fetchAround`.
 */
export function withViewUnchecked(
  list: ListContents,
  view: Span,
  { cursors, mayLand }: { cursors: ReadonlyMap<IdKey, string>; mayLand: boolean },
): ListContents {
  const { entries, pageSize } = list;
  const first = Math.max(view.start, pageSize, view.end - pageSize);
  const run = runHolding(list, first);
  const end = Math.min(view.end, run?.end ?? 0);
  if (!run || end <= first) return list;
  for (let start = first; start > Math.max(run.start, first - pageSize); start--) {
    const token = cursors.get(idKey(entries.at(start - 1)?.id ?? ''));
    if (token === undefined) continue;
    const next = withUnchecked(list, { start, end });
    const after: Edge = { is: 'cursor', token };
    return { ...next, runs: next.runs.map((it) => (it.end === start ? { ...it, after } : it)) };
  }
  return mayLand ? withUnchecked(list, { start: first, end }) : list;
}
