import { warnOnce } from '../../model/development';
import { type Edge, END, type ListContents, UNKNOWN } from '../../model/list-contents';
import { idKey } from '../../model/remote-id';
import { unsteadyOrder } from '../paging-errors';
import type { Slice } from '../slice';
import { placesIn } from './evidence';
import { isTop, type Reply, saysMore, topSlot } from './reply';
import { readPage } from './read-page';
import type { Reading } from './reading';

export async function sliceAtTop(reading: Reading): Promise<Slice> {
  return toSlice(reading, await readPage(reading, topSlot(reading.source.config.networkPageSize)));
}

/** One reply, or two that are known to be neighbours. `isEnd` says that the list ends with them. */
export function toSlice(reading: Reading, upper: Reply, lower = upper, isEnd = false): Slice {
  const { habits, slots, list } = reading;
  // A featured id shows where it first came.
  const entriesOf = ({ slot, entries }: Reply) =>
    entries.filter(
      ({ id }) => isTop(slot) || !habits.featured.has(idKey(id)) || !list.entries.find(id),
    );
  const [first, second] = [entriesOf(upper), lower === upper ? [] : entriesOf(lower)];
  const shared = placesIn(first, second);
  const latest = lower.startedAt > upper.startedAt && lower.total ? lower : upper;
  const offset = (at: number): Edge => ({ is: 'offset', at });
  const isByCursor = habits.paging === 'cursor';
  const before = isByCursor ? cursorEdge(upper.previousCursor) : offset(slots.spanOf(upper).start);
  const after = isByCursor ? cursorEdge(lower.nextCursor) : offset(slots.spanOf(lower).end);
  const isLast = isEnd || (isByCursor ? !saysMore(lower) : slots.isLast(lower));
  // The ids by which the first page was over its limit may have been added to its end.
  const extras = habits.first?.entries.slice(habits.first.slot.limit) ?? [];
  return {
    entries: [...first, ...second.filter((_, i) => shared[i] === -1)],
    before: isTop(upper.slot) ? END : before,
    after: isLast ? END : after,
    isUneven: habits.has('filters') || habits.has('features ids'),
    total: believedTotal(reading, latest),
    startedAt: Math.min(upper.startedAt, lower.startedAt),
    loose: [...habits.featured.values(), ...(isTop(upper.slot) ? [] : extras.map(({ id }) => id))],
  };
}

function cursorEdge(token: string | null | undefined): Edge {
  return token ? { is: 'cursor', token } : token === undefined ? UNKNOWN : END;
}

/** Gitea's timeline gives each page's own length as the total, and WordPress gives 0 past the end. */
function believedTotal({ habits, slots, list }: Reading, reply: Reply): number | undefined {
  const { slot, total } = reply;
  const count = habits.own(reply).length - habits.extras;
  if (total === undefined || (total === 0 && count <= 0 && !isTop(slot))) return list.total;
  const { start } = slots.spanOf(reply);
  // The offset of a cursor or of a fixed page is a guess. All that is sure is that an id lies above a later page.
  const isGuessed = habits.paging === 'cursor' || slots.areFixed;
  const above = isGuessed
    ? Number(!isTop(slot) && slot.around === undefined && !slot.isBackwards)
    : start;
  return count > 0 && total < above + count + Number(saysMore(reply) === true) ? undefined : total;
}

/** Looks at a list that has been read to its end. Throws if ids that tie have slipped between pages. */
export function checkWhole({ habits, source }: Reading, list: ListContents): void {
  const { entries, isComplete, refreshedAt } = list;
  const { length, holes, chunks } = entries;
  const { leastTotal } = habits;
  if (!isComplete || holes.length > 0 || leastTotal === Infinity || length >= leastTotal) return;
  // Entries from before the refresh may be followed by new ids that no page has shown yet.
  if (chunks.some(({ columns }) => columns.seenAt.some((stamp) => stamp < refreshedAt))) return;
  if (habits.has('mixes ties')) throw unsteadyOrder(source.subject);
  if (habits.paging === 'cursor' || habits.recent.some((it) => saysMore(it) === false)) return;
  if (ngDevMode) {
    const problem = `total is ${leastTotal}, but no ids were found after row ${length}.`;
    const advice =
      'If the total is an estimate, or the server filters its pages, return canLoadMore too. ' +
      'Note that page counts from 1.';
    warnOnce(source, `${source.subject}: ${problem} ${advice}`);
  }
}
