import { ListError } from '../model/list-error';
import { idKey } from '../model/remote-id';
import { keysOf, type Page, type Slot, slotOf } from './page';
import type { PagedTarget } from './paged-target';
import { LostPlace, tooManyEmptyPages } from './paging-errors';
import type { RunEnd } from './run-end';

/** The slot that holds a run's last id, and its page if that has just been read. */
export type Anchor = Slot & Partial<Page>;

/** What lies after the anchor. */
export type Sight =
  | { readonly is: 'page'; readonly page: Page; readonly hasSkipped: boolean }
  /** The run's last page again, for another position. */
  | { readonly is: 'repeat'; readonly page: Page }
  | { readonly is: 'refusal'; readonly error: ListError; readonly slot: Slot }
  | { readonly is: 'end'; readonly page: Page };

/** Pages in a row with nothing new, after which the walk gives up until a retry. */
const MAX_EMPTY_PAGES = 40;
/** How many such pages are read when nothing says where the list ends, but it may well go on. */
const PAGES_IN_DOUBT = 8;
/** The same, past the `total` of a server that filters. */
const PAGES_PAST_TOTAL = 3;

/** Walks through pages that have nothing new, until one has or the list is known to end. */
export class LookAhead {
  /** A page further on is known to have ids. */
  private isMoreAhead = false;

  constructor(
    private readonly target: PagedTarget,
    private readonly end: RunEnd,
    private readonly anchor: Anchor,
  ) {}

  async walk(): Promise<Sight> {
    const { habits, source } = this.target;
    const { lastId } = this.end;
    const { emptyUpTo } = habits;
    let before = emptyUpTo && emptyUpTo.lastId === lastId ? emptyUpTo.page : this.anchor;
    habits.emptyUpTo = undefined;
    for (let pages = 1; ; pages++) {
      const slot = this.slotAfter(before);
      const page = await this.target.read(slot);
      if (page instanceof ListError) return { is: 'refusal', error: page, slot };
      if (this.end.isNews(page)) return { is: 'page', page, hasSkipped: before !== this.anchor };
      if (!this.isLastPageAgain(page)) {
        if (await this.isEnd(page, pages)) return { is: 'end', page };
      } else if (!this.mayBeFiltered(page, pages)) return { is: 'repeat', page };
      if (pages === MAX_EMPTY_PAGES) {
        // Old ids over and over are a server's answer past the end, so looking further is no use.
        if (page.count > 0) throw new LostPlace(tooManyEmptyPages(source.subject));
        habits.emptyUpTo = { lastId, page };
        throw tooManyEmptyPages(source.subject);
      }
      before = page;
    }
  }

  /** Never further on than the server is known to have answered for. */
  private slotAfter(before: Anchor): Slot {
    const { slots, habits, source } = this.target;
    const { offset, limit, count = slots.size, span = count } = before;
    if (slots.kind !== 'offset') return { ...slotOf(before), offset: offset + limit };
    if (count === 0 || (habits.filters && before !== this.anchor)) {
      return slots.holding(offset + (habits.reach || source.config.networkPageSize));
    }
    // A full page may have had featured ids in it, and so cover less than it seems to.
    const margin = count < slots.size ? 0 : slots.overlap;
    return slots.holding(offset + Math.max(1, Math.min(count, span) - margin));
  }

  /** A server may answer so past the end, or past the depth that it allows. */
  private isLastPageAgain(page: Page): boolean {
    const { lastId } = this.end;
    const hasLastId = lastId !== undefined && keysOf(page).has(idKey(lastId));
    return hasLastId && page.hasMore !== false && page.count >= this.target.contents.pageSize;
  }

  /** Whether the page may be the same only because the server has filtered its other ids away. */
  private mayBeFiltered(
    { offset, limit, count, hasMore, statedTotal = 0 }: Page,
    pages: number,
  ): boolean {
    const { habits, source } = this.target;
    if (habits.filters && offset < this.anchor.offset + limit) return true;
    // What is left may be featured ids.
    const isMorePromised = hasMore ?? statedTotal > offset;
    return isMorePromised && count < source.config.networkPageSize && pages < PAGES_IN_DOUBT;
  }

  private async isEnd(page: Page, pages: number): Promise<boolean> {
    if (page.hasMore !== undefined) return !page.hasMore;
    if (this.isMoreAhead) return false;
    const { habits } = this.target;
    const { fewest, most } = this.pagesLeftAfter(page);
    // A total that lies far beyond the last id is more likely an estimate than a filter's work.
    const isEstimate =
      pages === PAGES_IN_DOUBT && fewest > MAX_EMPTY_PAGES - pages && !habits.surelyFilters;
    if (!isEstimate && (fewest > 0 || pages < this.leastPages(page))) return false;
    this.isMoreAhead = await this.sample(page, most);
    return !this.isMoreAhead;
  }

  /** By the total. A numbered page covers at least the ids that one has had, and at most the limit sent. */
  private pagesLeftAfter(page: Page): { fewest: number; most: number } {
    const { contents, habits, source } = this.target;
    const stride = this.slotAfter(page).offset - page.offset;
    const left = (size: number) =>
      Math.ceil((page.statedTotal ?? 0) / size - page.offset / stride) - 1;
    if (!page.isNumbered) return { fewest: left(stride), most: left(stride) };
    const { networkPageSize: limit } = source.config;
    const isSizeKnown = contents.pageSize > 0 && !habits.filters;
    const widest = isSizeKnown ? stride : Math.max(stride, limit);
    return { fewest: left(widest), most: left(Math.min(contents.pageSize || 1, limit)) };
  }

  /** How many empty pages it takes to believe that the list has ended. */
  private leastPages({ statedTotal: total }: Page): number {
    const { offset, limit, count = limit } = this.anchor;
    const { filters } = this.target.habits;
    const rows = this.end.run.end;
    if (!total) return filters ? PAGES_IN_DOUBT : 1;
    if (filters) return rows < total && offset >= total ? PAGES_IN_DOUBT : PAGES_PAST_TOTAL;
    return Math.max(rows, offset + count) >= total ? 1 : PAGES_IN_DOUBT;
  }

  /** Reads pages at doubling distances, and the last. True if one has ids. */
  private async sample(from: Page, pagesLeft: number): Promise<boolean> {
    const stride = this.slotAfter(from).offset - from.offset;
    for (let ahead = 1; ahead < 2 * pagesLeft; ahead *= 2) {
      const offset = from.offset + Math.min(ahead, pagesLeft) * stride;
      const page = await this.target.read({ ...slotOf(from), offset });
      if (page instanceof ListError) return false;
      if (this.end.isNews(page)) return true;
    }
    return false;
  }
}
