import type { ListFacts } from '../model/list-contents';
import type { Page, Slot } from './page';

/** Which slots an offset or page-number API can be asked for, given what it has sent so far. */
export class PageSlots {
  /** How many ids a full page has. */
  readonly size: number;
  /** How many known ids a request re-reads. More than this many deletions cost another request. */
  readonly overlap: number;
  private readonly isFixed: boolean;

  constructor(
    private readonly paging: 'offset' | 'page',
    private readonly maxLimit: number,
    { pageSize, ignoresLimit }: ListFacts,
  ) {
    this.isFixed = paging === 'page' && ignoresLimit && pageSize > 0;
    this.size = this.isFixed ? pageSize : Math.min(pageSize || maxLimit, maxLimit);
    this.overlap = Math.min(Math.ceil(this.size / 12), this.size - 1);
  }

  /**
   * The slot that holds `offset` and reaches furthest past it. A page number has no offset to
   * choose, but a smaller limit moves the borders of the pages.
   */
  holding(offset: number, largest = this.size): Slot {
    const at = Math.max(0, offset);
    if (this.paging === 'offset') return { offset: at, limit: this.maxLimit };
    const withLimit = (limit: number): Slot => ({ offset: at - (at % limit), limit });
    if (this.isFixed) return withLimit(this.size);
    let best = withLimit(Math.max(1, largest));
    for (let limit = largest - 1; at + limit > endOf(best); limit--) {
      if (endOf(withLimit(limit)) > endOf(best)) best = withLimit(limit);
    }
    return best;
  }

  /** Never a full page, so that a server that ignores the limit gives itself away. */
  searching(offset: number): Slot {
    return this.holding(offset, this.size - 1);
  }

  /** A slot with ids on both sides of `boundary`. Undefined if the API has none. */
  across(boundary: number): Slot | undefined {
    if (boundary <= 0) return this.holding(0);
    if (this.overlap === 0) return undefined;
    const slots = [this.holding(boundary - this.overlap), this.holding(boundary - 1)];
    return slots.find((slot) => endOf(slot) > boundary);
  }

  endingAt(boundary: number): Slot {
    return { offset: Math.max(0, boundary - this.size), limit: this.size };
  }

  after(page: Pick<Page, 'offset' | 'limit' | 'count'>): Slot {
    if (this.paging === 'page') return { offset: endOf(page), limit: page.limit };
    return { offset: page.offset + (page.count || this.size), limit: this.maxLimit };
  }

  /** Whether the page has fewer ids than the server is known to send, were there more. */
  isShort({ count, limit }: Page): boolean {
    return count < Math.min(limit, this.size);
  }
}

function endOf({ offset, limit }: Slot): number {
  return offset + limit;
}
