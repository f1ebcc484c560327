import type { ListContents } from '../model/list-contents';
import { ListError } from '../model/list-error';
import type { Span } from '../model/span';
import { followCursor } from './cursor-follower';
import { holeAt, islandAt } from './holes';
import { placesOf } from './joint';
import { Jumper } from './jumper';
import { matchPage } from './merge-page';
import type { Page } from './page';
import type { PageSlots } from './page-slots';
import type { PagedTarget, PageNeed } from './paged-target';
import { LostPlace, noProgress, tooManyEmptyPages, unsteadyOrder } from './paging-errors';
import { RunExtender } from './run-extender';
import { checkedCount, offsetBy, runFrom, runHolding, stretchAfter, withHole } from './runs';

const MAX_SEEKS = 10;
/** Pages that may go by without meeting the unchecked entries in view, before those count as gone. */
const MAX_PAGES_WITHOUT_MEETING = 20;
/** Steps and requests, counted together, that may go by without a gain. */
const MAX_IDLE_EFFORT = 60;
/** Steps in a row that may end with another first id, because no page joined but the first. */
const MAX_NEW_BEGINNINGS = 3;

/** Decides which pages to ask for, to get a part of a list checked. Lives for one spell of work. */
export class PageWalker {
  private pagesWithoutMeeting = 0;
  private steps = 0;
  private effortAtGain = 0;
  /** For each index that steps have begun at, the most entries that were checked then. */
  private readonly best = new Map<number, number>();

  private newBeginnings = 0;
  private readonly jumper: Jumper;

  /** `isCursorOld` says that the list's cursor comes from an earlier spell of work. */
  constructor(
    private readonly target: PagedTarget,
    private isCursorOld: boolean,
  ) {
    this.jumper = new Jumper(target);
  }

  /** Brings the checked part of the list closer to the need. With cursors, it asks for `limit` ids. */
  async step(given: PageNeed, limit: number): Promise<void> {
    this.watchProgress(given.from);
    const need = this.jumper.narrowed(given);
    if (this.jumper.isCalledFor(need)) return this.jumper.jump(need);
    const { from } = need;
    const stretch = this.stretchFrom(from);
    const isInStretch = from >= stretch.start && stretch.size > 0;
    if (isInStretch && this.pagesWithoutMeeting === 0 && (await this.seek(from))) return;

    const checked = checkedCount(this.list);
    const isOverdue = this.overdueIsland(stretch.start - 1) !== undefined;
    await this.extend(from, limit);
    const hasPassed = checkedCount(this.list) > checked;
    const island = isOverdue ? this.overdueIsland(stretch.start - 1) : undefined;
    const hasMet = this.stretchFrom(stretch.start - 1).size < stretch.size;
    if (!hasPassed || !(island ?? (isInStretch && !hasMet))) this.pagesWithoutMeeting = 0;
    else if (++this.pagesWithoutMeeting >= MAX_PAGES_WITHOUT_MEETING) {
      this.pagesWithoutMeeting = 0;
      const { list } = this;
      const gone = island ?? stretchAfter(list, runFrom(list, stretch.start - 1));
      this.target.write(withHole(list, gone, island ? gone.end - gone.start : 0));
    }
  }

  /** The island after a run whose pages have used up the hole between them, and not met it. */
  private overdueIsland(index: number): Span | undefined {
    const { list } = this;
    const hole = holeAt(list, runFrom(list, index).end);
    return hole && hole.end - hole.start === 1 ? islandAt(list, hole.end) : undefined;
  }

  private get list(): ListContents {
    return this.target.contents;
  }

  private async extend(from: number, limit: number): Promise<void> {
    const { target, isCursorOld } = this;
    this.isCursorOld = false;
    if (target.source.paging === 'cursor') return followCursor(target, limit, isCursorOld);
    const before = this.list;
    await new RunExtender(target, from).extend();
    const { entries, runs, pageSize } = this.list;
    const isNewBeginning =
      entries.at(0)?.id !== before.entries.at(0)?.id && runs[0].end <= pageSize;
    this.newBeginnings = isNewBeginning ? this.newBeginnings + 1 : 0;
    if (this.newBeginnings >= MAX_NEW_BEGINNINGS)
      throw new LostPlace(unsteadyOrder(target.source.subject));
  }

  /** Jumps to an unchecked entry. False if it has to be walked to from the run above instead. */
  private async seek(from: number): Promise<boolean> {
    const id = this.list.entries.at(from)?.id;
    const { source, habits } = this.target;
    const isPredictable = source.paging !== 'cursor' && !habits.isUnsteady && !habits.filters;
    if (!isPredictable || id === undefined) return false;
    for (let seeks = 0, misses = 0; seeks < MAX_SEEKS; seeks++) {
      const index = this.list.entries.indexOf(id);
      if (index < 0 || runHolding(this.list, index)) return true;

      const { slots } = this.target;
      const above = runFrom(this.list, index);
      if (index - above.end < slots.size / 2) return false;
      // After a miss: a page back, a page on, two back, two on, four back, and so on.
      const swing = misses && slots.size * 2 ** ((misses - 1) >> 1) * (misses % 2 ? -1 : 1);
      const slot = slots.holding(this.aim(index, slots) + swing);
      const isBelowRun = slot.offset > offsetBy(above, above.end) - slots.size / 2;
      const page = isBelowRun && (await this.target.read(slot));
      const next = page && !(page instanceof ListError) && this.listWith(page);
      if (next) this.target.write(next);
      misses = next ? 0 : misses + 1;
    }
    return false;
  }

  private listWith(page: Page): ListContents | undefined {
    // Some servers answer a position past the end with their first page.
    if (placesOf(this.list, page).every((place) => runHolding(this.list, place))) return undefined;
    return matchPage(this.list, page);
  }

  /** The offset of a page that holds the entry at `index`, judging by the nearest run. */
  private aim(index: number, { size, overlap }: PageSlots): number {
    const above = runFrom(this.list, index);
    const below = this.list.runs.find((run) => run.start > index);
    if (!below || below.start - index > index - above.end) return offsetBy(above, index) - overlap;
    // When the reader scrolls up, a page that ends in the run below brings the most.
    return Math.min(offsetBy(below, index) - overlap, below.offset + overlap - size);
  }

  private stretchFrom(index: number): { start: number; size: number } {
    const { start, end } = stretchAfter(this.list, runFrom(this.list, index));
    return { start, size: end - start };
  }

  private watchProgress(from: number): void {
    const checked = checkedCount(this.list);
    const effort = this.steps++ + this.target.requests;
    if (checked > (this.best.get(from) ?? -1)) {
      this.best.set(from, checked);
      this.effortAtGain = effort;
    }
    if (effort - this.effortAtGain < MAX_IDLE_EFFORT) return;
    const { subject, paging } = this.target.source;
    throw paging === 'cursor' ? tooManyEmptyPages(subject) : new LostPlace(noProgress(subject));
  }
}
