import type { ListContents } from '../../model/list-contents';
import type { Order } from '../../model/placing';
import { indicesOf } from '../../model/span';
import type { Slice } from '../slice';
import { runWith, uncheckedAround, withoutPlaces } from './runs';

export function isSorted({ entries }: Slice, order: Order): boolean {
  return entries.every((entry, at) => order(entries[at - 1] ?? entry, entry) <= 0);
}

/**
 * Takes out the unchecked entries beside a slice's run that sort inside it. The slice has shown their
 * place without them, though no id that it shares with the list says so.
 */
export function withoutOutsorted(list: ListContents, slice: Slice, order: Order): ListContents {
  const { entries } = list;
  const run = runWith(list, slice.entries[0]?.id);
  const [first, last] = run ? [entries.at(run.start), entries.at(run.end - 1)] : [];
  if (!run || !first || !last) return list;
  const above = uncheckedAround(list, run.start).start;
  const below = uncheckedAround(list, run.end).end;
  let { start, end } = run;
  while (start > above && order(entries.at(start - 1) ?? first, first) > 0) start--;
  while (end < below && order(entries.at(end) ?? last, last) < 0) end++;
  const places = [indicesOf({ start, end: run.start }), indicesOf({ start: run.end, end })];
  return withoutPlaces(list, places.flat());
}
