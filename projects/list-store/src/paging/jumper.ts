import type { ListContents } from '../model/list-contents';
import { ListError } from '../model/list-error';
import type { RemoteId } from '../model/remote-id';
import { contains, indicesOf, type Span } from '../model/span';
import {
  holeAt,
  islandAt,
  unseenGrowth,
  wholeLength,
  wholeOf,
  withHoleGrown,
  withinTotal,
} from './holes';
import { isFirstPageAgain, liesPastTheEnd, placesOf } from './joint';
import { dropPage, matchPage } from './merge-page';
import type { Page, Slot } from './page';
import { endOf } from './page-slots';
import type { PagedTarget, PageNeed } from './paged-target';
import { checkedCount, offsetBy, runFrom, runHolding, stretchAfter, withHole } from './runs';

/** An island is sought so many strides to each side of where it was. */
const STRIDES = [1, 2, 3, 4];

/** Gets a run started beyond a hole, where walking would take too long. */
export class Jumper {
  /** An index at which a jump brought nothing, as happens past the end, and how many have. */
  private vain: { readonly index: number; readonly count: number } | undefined;
  /** Jumps in a row that have checked no more entries. One may just have corrected an offset. */
  private idle = 0;
  private lastChecked = -1;

  constructor(private readonly target: PagedTarget) {}

  /**
   * A need beyond a vain jump is met from above instead: by jumps that back off in growing strides
   * and then close in by halves, until a run ends near enough to walk on.
   */
  narrowed(need: PageNeed): PageNeed {
    const { index = Infinity, count = 0 } = this.vain ?? {};
    if (Math.max(need.from, need.view.start) < index) return need;
    const hole = holeAt(wholeOf(this.list), index);
    if (!hole) return need;
    const { size } = this.target.slots;
    const stride = Math.min(size * 4 ** (count - 1), Math.ceil((index - hole.start) / 2));
    const from = index - hole.start < size ? hole.start - 1 : index - stride;
    return { ...need, from, view: { start: from, end: from + 1 } };
  }

  /** Whether a hole lies between the need and the run above it, too wide to walk through. */
  isCalledFor({ from }: PageNeed): boolean {
    const { list } = this;
    const above = runFrom(list, from);
    const { end } = stretchAfter(list, above);
    const isPastHole = from >= end && list.entries.at(end) === undefined;
    return isPastHole && from - above.end >= this.target.slots.size / 2;
  }

  /** The entries in view come first, and those above them next. */
  async jump({ from, view }: PageNeed): Promise<void> {
    const { list } = this;
    const { size, overlap, kind } = this.target.slots;
    this.idle = checkedCount(list) > this.lastChecked ? 0 : this.idle + 1;
    this.lastChecked = checkedCount(list);
    const last = Math.max(from, Math.min(view.start, wholeLength(list) - 1));
    // With a little to spare, as the view moves by a row or two when it learns their heights.
    const spare = kind === 'offset' ? overlap : 0;
    // A page from `from` saves a request for those above, if it reaches well into the view.
    const latest = last - from < 0.75 * size ? from : last;
    const first = Math.max(from - spare, Math.min(latest, view.end - size));
    const known = indicesOf({ start: last, end: Math.min(view.end, last + size) + 1 }).find(
      (index) => list.entries.at(index),
    );
    if (known === undefined) return this.land(first, last);
    const run = runHolding(list, known);
    return run ? this.climb(run.start) : this.find(known, known - first);
  }

  private get list(): ListContents {
    return this.target.contents;
  }

  /** Reads the page that begins at index `first` and has `last`, which is in a hole. */
  private async land(first: number, last: number): Promise<void> {
    const { target } = this;
    const { slots } = target;
    // A page that is one short of full shows that the list ends with it.
    const start = Math.min(first, wholeLength(this.list) - slots.size + 1);
    const wide = slots.holding(this.offsetAt(start));
    const slot = endOf(wide) > this.offsetAt(last) ? wide : slots.holding(this.offsetAt(last));
    const page = await target.read(slot);
    // The page has shown that only numbers count, so it is not the one that was meant.
    if (target.slots.kind !== slots.kind) return;
    const checked = checkedCount(this.list);
    const next = page instanceof ListError ? undefined : this.listWith(page, last);
    if (next) target.write(next);
    if (checkedCount(this.list) > checked || (next && this.idle === 0)) return;
    const index = Math.max(start, holeAt(wholeOf(this.list), last)?.start ?? last);
    this.vain = { index, count: (this.vain?.count ?? 0) + 1 };
  }

  /** Adds the page above the run that starts at `index`, or above the runs that touch it there. */
  private async climb(index: number): Promise<void> {
    const upper = runHolding(this.list, index - 1);
    if (upper) return this.climb(upper.start);
    const { slots, habits } = this.target;
    const id = this.list.entries.at(index)?.id;
    const slotAt = (offset: number) => slots.backAcross(offset) ?? slots.endingAt(offset);
    const canOverlap = !habits.filters && slots.backAcross(this.offsetAt(index)) !== undefined;
    if (id === undefined || (canOverlap && (await this.search(id, slotAt)))) return;
    // The page becomes a run of its own, which then goes on downwards until it meets this one.
    const above = this.list.entries.indexOf(id) - 1;
    if (this.list.entries.at(above)) return this.find(above, slots.size - slots.overlap);
    if (above >= 0) await this.land(above + 1 - slots.size, above);
  }

  /** Checks the entry at `index`, and so many before it. If it is not found, its island is given up. */
  private async find(index: number, before: number): Promise<void> {
    const { slots } = this.target;
    const id = this.list.entries.at(index)?.id;
    const slotAt = (offset: number) => {
      const wide = slots.holding(offset - before);
      return endOf(wide) > offset + 1 ? wide : slots.holding(offset);
    };
    if (id === undefined || (await this.search(id, slotAt))) return;
    const { list } = this;
    const at = list.entries.indexOf(id);
    if (at < 0 || runHolding(list, at)) return;
    const island = islandAt(list, at);
    const start = Math.max(island.start, runFrom(list, at).end);
    const end = Math.min(island.end, list.runs.find((run) => run.start > at)?.start ?? Infinity);
    this.target.write(withHole(list, { start, end }, end - start));
  }

  /** Reads pages around where `id` should be, until one fits its island. False if none does. */
  private async search(id: RemoteId, slotAt: (offset: number) => Slot): Promise<boolean> {
    if (this.idle > 1) return false;
    const { target } = this;
    const shifts = [0];
    for (const shift of shifts) {
      const index = this.list.entries.indexOf(id);
      if (index < 0) return true;
      const page = await target.read(slotAt(Math.max(1, this.offsetAt(index) + shift)));
      const { list } = this;
      const at = list.entries.indexOf(id);
      if (at < 0) return true;
      const island = islandAt(list, at);
      const next = page instanceof ListError ? undefined : this.listWithin(island, page);
      if (next) {
        target.write(next);
        return true;
      }
      if (shifts.length > 1) continue;
      const growth =
        page instanceof ListError ? 0 : unseenGrowth(list, { ...list, total: page.total });
      const stride = island.end - island.start + target.slots.size - 2 * target.slots.overlap;
      shifts.push(...likelyShifts(growth + target.habits.unseenGrowth, stride));
    }
    return false;
  }

  private listWithin(island: Span, page: Page): ListContents | undefined {
    const shared = placesOf(this.list, page).filter((place) => contains(island, place));
    return shared.length > 0 ? this.listWith(page, island.start - 1, shared.length > 1) : undefined;
  }

  /** Takes a page by its ids, or else by its offset into the hole at `index`. */
  private listWith(page: Page, index: number, mayDrop = true): ListContents | undefined {
    const { list } = this;
    if (liesPastTheEnd(page, list))
      return page.statedTotal ? { ...list, total: page.statedTotal } : undefined;
    if (isFirstPageAgain(list, page)) return undefined;
    const isOld = placesOf(list, page).every((place) => runHolding(list, place));
    // Past the end, a server may send its featured ids or a page from elsewhere.
    if (isOld && (page.hasMore === false || page.count < Math.min(page.limit, list.pageSize)))
      return undefined;
    const matched = matchPage(list, page);
    if (matched || isOld || !mayDrop) return matched;
    const whole = wholeOf(list);
    const hole = holeAt(whole, index);
    if (!hole) return list;
    const wanted = index + page.offset - this.offsetAt(index);
    const at = Math.max(hole.start + 1, Math.min(wanted, hole.end - 1));
    // The page leaves a hole on each side of it.
    return dropPage(withHoleGrown(whole, hole, at < hole.end ? 0 : 1), page, at);
  }

  /** Where the server should have the entry at `index`, judging by the nearest run. */
  private offsetAt(index: number): number {
    const above = runFrom(this.list, index);
    const below = this.list.runs.find((run) => run.start > index);
    const isNearer = below && below.start - index < index - above.end;
    return offsetBy(isNearer ? withinTotal(this.list, below) : above, index);
  }
}

/** How far an island may have moved. The change in `total` is the best guess. */
function likelyShifts(growth: number, stride: number): number[] {
  const around = STRIDES.flatMap((strides) => [-strides * stride, strides * stride]);
  return growth === 0 ? around : [growth, ...around];
}
