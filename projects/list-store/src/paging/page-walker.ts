import type { ListContents } from '../model/list-contents';
import type { Paging } from '../model/list-page';
import { appendPage, joinPage, placePage } from './merge-page';
import { PageSlots } from './page-slots';
import { noProgress, type PagedTarget, RunExtender } from './run-extender';
import {
  checkedCount,
  offsetBy,
  runFrom,
  runHolding,
  stretchAfter,
  withoutStretchAfter,
} from './runs';

const MAX_SEEKS = 10;
/** Pages that may go by without meeting the unchecked entries in view, before those count as gone. */
const MAX_PAGES_WITHOUT_MEETING = 20;
/** Steps that may go by without a gain, whatever the server does. */
const MAX_IDLE_STEPS = 30;

/** Decides which pages to ask for, to get a part of a list checked. Lives for one spell of work. */
export class PageWalker {
  private pagesWithoutMeeting = 0;
  private idleSteps = 0;
  private best = { from: NaN, checked: 0 };

  constructor(
    private readonly target: PagedTarget,
    private readonly paging: Paging,
    private readonly limit: number,
  ) {}

  /** Brings the checked part of the list closer to covering the entries from index `from` on. */
  async step(from: number): Promise<void> {
    this.watchProgress(from);
    const stretch = this.stretchFrom(from);
    const isInStretch = from >= stretch.start && stretch.size > 0;
    if (isInStretch && this.pagesWithoutMeeting === 0 && (await this.seek(from))) return;

    const checked = checkedCount(this.list);
    await this.extend(from);
    const hasPassed = checkedCount(this.list) > checked;
    const hasMet = this.stretchFrom(stretch.start - 1).size < stretch.size;
    if (!isInStretch || hasMet || !hasPassed) this.pagesWithoutMeeting = 0;
    else if (++this.pagesWithoutMeeting >= MAX_PAGES_WITHOUT_MEETING) {
      this.pagesWithoutMeeting = 0;
      this.target.write(withoutStretchAfter(this.list, runFrom(this.list, stretch.start - 1)));
    }
  }

  private get list(): ListContents {
    return this.target.contents;
  }

  private async extend(from: number): Promise<void> {
    const { paging } = this;
    if (paging !== 'cursor') {
      const slots = () => new PageSlots(paging, this.limit, this.list);
      return new RunExtender(this.target, slots, from).extend();
    }
    const { cursor, runs } = this.list;
    if (cursor === undefined) throw noProgress(this.target.subject);
    const page = await this.target.read({ offset: runs[0].end, limit: this.limit, cursor });
    if (this.list.cursor !== cursor) return; // Another tab has paged on meanwhile.
    const [head] = this.list.runs;
    this.target.write(appendPage(this.list, page, head, head.end));
    if (page.hasMore && page.nextCursor === cursor) throw noProgress(this.target.subject);
  }

  /** Jumps to an unchecked entry. False if it has to be walked to from the run above instead. */
  private async seek(from: number): Promise<boolean> {
    const id = this.list.entries.at(from)?.id;
    if (this.paging === 'cursor' || id === undefined) return false;
    for (let seeks = 0, misses = 0; seeks < MAX_SEEKS; seeks++) {
      const index = this.list.entries.indexOf(id);
      if (index < 0 || runHolding(this.list, index)) return true;

      const slots = new PageSlots(this.paging, this.limit, this.list);
      const above = runFrom(this.list, index);
      if (index - above.end < slots.size / 2) return false;
      // After a miss: a page back, a page on, two back, two on, four back, and so on.
      const swing = misses && slots.size * 2 ** ((misses - 1) >> 1) * (misses % 2 ? -1 : 1);
      const slot = slots.holding(this.aim(index, slots) + swing);
      const isBelowRun = slot.offset > offsetBy(above, above.end) - slots.size / 2;
      const page = isBelowRun && (await this.target.read(slot));
      const next = page && (joinPage(this.list, page) ?? placePage(this.list, page));
      if (next) this.target.write(next);
      misses = next ? 0 : misses + 1;
    }
    return false;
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
    if (from !== this.best.from || checked > this.best.checked) {
      this.best = { from, checked };
      this.idleSteps = 0;
    } else if (++this.idleSteps >= MAX_IDLE_STEPS) throw noProgress(this.target.subject);
  }
}
