import type { ListContents, Run } from '../model/list-contents';
import { idKey, type RemoteId } from '../model/remote-id';
import { contains } from '../model/span';
import { findJoint, isFirstPageAgain, isScrambled, jumbleOf, placesOf } from './joint';
import { JointSearch } from './joint-search';
import { appendPage, joinPage, startWith } from './merge-page';
import { endPageAt, isFeaturedAt, keysOf, type Page, type Slot } from './page';
import type { PagedTarget } from './paged-target';
import { LostPlace, unsteadyOrder } from './paging-errors';
import { lastIdOf, offsetBy, runFrom, runHolding, withRunEndingAt } from './runs';

/** 'at-end' is a page that has the run's last id and nothing after it. */
export type Outcome = 'grew' | 'at-end' | 'inside' | 'missed';

/** The end of one run: it takes pages, and keeps track of where the server may have it. */
export class RunEnd {
  misses = 0;
  private search: JointSearch;

  /** `from` is an index at or after the start of the run. */
  constructor(
    private readonly target: PagedTarget,
    private readonly from: number,
  ) {
    this.search = new JointSearch(target.slots.size);
  }

  get run(): Run {
    return runFrom(this.list, this.from);
  }

  get lastId(): RemoteId | undefined {
    return lastIdOf(this.list, this.run);
  }

  /** The server's offset of the first id after the run. */
  get boundary(): number {
    return this.run.end === 0 ? 0 : offsetBy(this.run, this.run.end);
  }

  /** The slot to search in, if a page has failed to join. */
  nextSearch(): Slot | undefined {
    const { slots } = this.target;
    const offset = this.search.next(this.boundary - slots.overlap);
    return offset === undefined ? undefined : slots.searching(offset);
  }

  /** For when the slots have changed, so that earlier misses say nothing. */
  searchAfresh(): void {
    this.search = new JointSearch(this.target.slots.size);
  }

  joins(page: Page): boolean {
    return findJoint(this.list, page, this.run) !== undefined;
  }

  sharesIdsWith(page: Page): boolean {
    return placesOf(this.list, page).some((place) => contains(this.run, place));
  }

  /** Whether the page has ids that are not checked yet, or shows that the run has moved. */
  isNews(page: Page): boolean {
    const { list, run } = this;
    // Past the end, a server may send its first or last page. What is new in it lies above the run.
    const lastOwn = page.entries.findLast((_, index) => !isFeaturedAt(page, index));
    const isRepeat = isFirstPageAgain(list, page) || lastOwn?.id === this.lastOwnId;
    if (isRepeat && page.offset >= (page.statedTotal ?? Infinity)) return false;
    const isChecked = (place: number) => place < run.end && runHolding(list, place) !== undefined;
    return !placesOf(list, page).every(isChecked) || findJoint(list, page, run)?.isAtEnd === false;
  }

  /** Adds the page to the run if it joins. */
  take(page: Page): Outcome {
    const { list, run } = this;
    const joint = findJoint(list, page, run);
    if (!joint) this.checkOrder(page);
    const jumble = jumbleOf(list, page, run);
    if (jumble > 0) this.target.habits.noteJumble(jumble);
    if (page.offset === 0 && run === list.runs[0]) return this.write(startWith(list, page), page);
    if (joint) return this.write(joinPage(list, page, run, joint), page);
    return this.miss(page.offset, (page.total ?? NaN) - (list.total ?? NaN) || 0);
  }

  /** Adds a page that is known to follow the run. */
  append(page: Page): Outcome {
    return this.write(appendPage(this.list, page, this.run, this.run.end), page);
  }

  /** The run is known to end the list. */
  complete(): Outcome {
    return this.append(endPageAt(this.boundary));
  }

  /** The run ends before `offset`. `growth` is by how much the server's total has changed. */
  miss(offset: number, growth = 0): Outcome {
    const isFirst = this.misses++ === 0;
    if (isFirst) this.target.habits.noteMiss(this.list);
    this.search.missed(offset, isFirst ? growth || this.stepBackFrom(offset) : 0);
    return 'missed';
  }

  /** Throws if the page has the run's ids in another order altogether. */
  checkOrder(page: Page): void {
    if (!isScrambled(this.list, page, (place) => contains(this.run, place))) return;
    this.target.habits.noteJumble(page.count);
    throw new LostPlace(unsteadyOrder(this.target.source.subject));
  }

  private get list(): ListContents {
    return this.target.contents;
  }

  /**
   * A search could stride over a run that is shorter than a page, as one is whose page was filtered.
   * So it begins where that page began.
   */
  private stepBackFrom(offset: number): number {
    const { run, boundary } = this;
    const { size } = this.target.slots;
    return run.start > 0 && run.end - run.start < size ? boundary - size - offset : 0;
  }

  /** The last id that is not a featured one. Those end every page, wherever it lies. */
  private get lastOwnId(): RemoteId | undefined {
    const { list, run } = this;
    for (let index = run.end - 1; index >= run.start; index--) {
      const id = list.entries.at(index)?.id;
      if (id !== undefined && !this.target.habits.featured.has(id)) return id;
    }
    return undefined;
  }

  /**
   * Ids that are new further up a page, such as advertisements, leave its end where it was. Its last
   * quarter is compared, because the very last ids may be featured ones.
   */
  private endsLike({ entries, limit }: Page): boolean {
    const { list, run } = this;
    const tail = entries.slice(1).slice(-1 - (limit >> 2));
    const start = run.end - tail.length;
    return tail.length > 0 && tail.every(({ id }, i) => list.entries.at(start + i)?.id === id);
  }

  private write(next: ListContents, page: Page): Outcome {
    const { lastId, lastOwnId, run: before } = this;
    const endsAsBefore = this.endsLike(page);
    this.target.write(next);
    const { list, run } = this;
    const lastPlace = lastId === undefined ? run.start - 1 : list.entries.indexOf(lastId);
    const isLonger = run.end - run.start > before.end - before.start;
    if (page.hasMore === false || lastPlace !== run.end - 1) return 'grew';
    if (lastOwnId !== this.lastOwnId) return 'grew';
    if (isLonger && (!endsAsBefore || isFeaturedAt(page, -1))) return 'grew';
    // Featured ids can end a first page, and hide that the ids before them have shifted.
    const endsInLastId = page.count > 1 && page.entries.at(-1)?.id === lastId;
    if (page.offset === 0 && endsInLastId && !endsAsBefore) return 'grew';
    const isCircle = this.search.landedInside(page.offset);
    if (lastId === undefined || keysOf(page).has(idKey(lastId))) return 'at-end';
    // What the run has after this page is not where it was, so it is read again.
    const last = page.entries.at(-1);
    if (isCircle && last) this.target.write(withRunEndingAt(list, run, last.id));
    return 'inside';
  }
}
