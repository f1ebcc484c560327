import type { Slot } from './page';

/** Which slots an offset or page-number API can be asked for. */
export class PageSlots {
  /**
   * @param kind What can be chosen: any offset, a page number and a limit, or the number alone.
   * @param size How many offsets a full page covers.
   * @param overlap How many of them a request reads again. More deletions cost another request.
   */
  constructor(
    readonly kind: 'offset' | 'page' | 'number',
    readonly size: number,
    readonly overlap: number,
    private readonly maxLimit: number,
  ) {}

  /**
   * The slot that holds `offset` and reaches furthest past it, but not past `ceiling`. A page number
   * has no offset to choose, but a smaller limit moves the borders of the pages.
   */
  holding(offset: number, ceiling = Infinity, largest = this.size): Slot {
    const at = Math.max(0, offset);
    if (this.kind === 'offset') return { offset: at, limit: Math.min(this.maxLimit, ceiling - at) };
    const withLimit = (limit: number): Slot => ({ offset: at - (at % limit), limit });
    if (this.kind === 'number') return { ...withLimit(this.size), isNumbered: true };
    let best = withLimit(1);
    for (let limit = largest; at + limit > endOf(best); limit--) {
      const end = endOf(withLimit(limit));
      if (end > endOf(best) && end <= ceiling) best = withLimit(limit);
    }
    return best;
  }

  /** Never a full page, so that a server that ignores the limit gives itself away. */
  searching(offset: number): Slot {
    return this.holding(offset, Infinity, this.size - 1);
  }

  /** A slot with ids on both sides of `boundary`. Undefined if the API has none. */
  across(boundary: number, ceiling?: number): Slot | undefined {
    if (boundary <= 0) return this.holding(0);
    if (this.overlap === 0 || this.kind === 'number') return undefined;
    const slots = [this.overlap, 2, 1].map((by) => this.holding(boundary - by, ceiling));
    return slots.find((slot) => endOf(slot) > boundary);
  }

  /** Like `across`, but the slot that reaches furthest back, for a reader who scrolls up. */
  backAcross(boundary: number): Slot | undefined {
    if (this.overlap === 0 || this.kind === 'number') return undefined;
    const last = boundary + this.overlap - 1;
    if (this.kind === 'offset') return this.holding(last + 1 - this.size);
    for (let offset = Math.max(0, last + 1 - this.size); offset < boundary; offset++) {
      for (let limit = last + 1 - offset; limit <= this.size; limit++) {
        if (offset % limit === 0) return { offset, limit };
      }
    }
    return undefined;
  }

  /** The last slot that ends at or before `boundary`. */
  endingAt(boundary: number): Slot {
    return this.kind === 'page'
      ? { offset: Math.max(0, boundary - this.size - (boundary % this.size)), limit: this.size }
      : this.holding(boundary - this.size);
  }
}

export function endOf({ offset, limit }: Slot): number {
  return offset + limit;
}
