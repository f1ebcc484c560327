import type { Span } from '../../model/span';
import type { Habits } from './habits';
import { isTop, type Reply, saysMore, type Slot } from './reply';

/** Which pages an offset or page-number API can be asked for, and which offsets each covers. */
export class Slots {
  constructor(private readonly habits: Habits) {}

  /** How many offsets a full page covers. */
  get size(): number {
    const { pageSize, paging, config } = this.habits;
    const size = pageSize || config.networkPageSize;
    return paging === 'page' ? size : Math.min(size, config.networkPageSize);
  }

  /** How many of them a request reads again. More deletions than that cost another request. */
  get overlap(): number {
    const { size, habits } = this;
    const wanted = habits.config.overlap ?? Math.min(5, Math.ceil(size / 4));
    const forTies = wanted && habits.disorder && Math.min(2 * habits.disorder + 2, size >> 1);
    return Math.min(Math.max(wanted, forTies), size - 1);
  }

  /** Only a page's number can be chosen, so no two pages overlap. */
  get areFixed(): boolean {
    const { habits } = this;
    const isOdd =
      habits.has('ignores limits') || habits.has('filters') || habits.has('features ids');
    return habits.paging === 'page' && (isOdd || habits.config.overlap === 0);
  }

  /** The page with the full limit that holds `offset`. */
  holding(offset: number): Slot {
    const { paging, config } = this.habits;
    const limit = config.networkPageSize;
    const width = paging === 'page' ? this.size : limit;
    const page = Math.floor(Math.max(0, offset) / width) + 1;
    return { offset: paging === 'page' ? (page - 1) * width : Math.max(0, offset), limit, page };
  }

  /** The page with the full limit that ends at `offset`, or else just after it. */
  before(offset: number): Slot {
    return this.holding(offset - (this.habits.paging === 'page' ? 1 : this.size));
  }

  /**
   * The page that covers `needed`, begins as near to `from` as it can, and ends by `ceiling`. A page
   * number has no offset to choose, but a smaller limit moves the borders of the pages.
   */
  covering(needed: Span, from: number, ceiling = Infinity): Slot | undefined {
    const { size, habits } = this;
    const start = Math.max(0, needed.start);
    if (habits.paging !== 'page') {
      const slot = this.holding(Math.min(start, Math.max(from, needed.end - size)));
      const limit = Math.min(slot.limit, ceiling - slot.offset);
      return slot.offset + Math.min(size, limit) >= needed.end ? { ...slot, limit } : undefined;
    }
    let best: Slot | undefined;
    for (let width = size, most = -Infinity; width > Math.max(0, most); width--) {
      const offset = start - (start % width);
      const gain = Math.min(offset + width, from + size) - Math.max(offset, from);
      if (gain > most && offset + width >= needed.end && offset + width <= ceiling) {
        const varied = { offset, limit: width, page: offset / width + 1 };
        [best, most] = [width === size ? this.holding(offset) : varied, gain];
      }
      if (this.areFixed) break;
    }
    return best;
  }

  /** The page that lies `pages` further on. Its number is sure to be next, whatever its size is. */
  beside(slot: Slot, pages: number): Slot {
    const { offset, limit, page } = slot;
    if (this.habits.paging !== 'page') return this.holding(offset + pages * this.size);
    return { offset: (page + pages - 1) * this.widthOf(slot), limit, page: page + pages };
  }

  /** The offsets that a reply is thought to cover. */
  spanOf(reply: Reply): Span {
    const { habits } = this;
    const { offset, limit, page } = reply.slot;
    if (habits.paging === 'page') {
      const width = this.widthOf(reply.slot);
      const start = (page - 1) * width;
      return {
        start,
        end: start + (this.areFixed ? width : Math.min(width, reply.entries.length)),
      };
    }
    // A page that has been filtered covers more than its ids. Too wide a guess costs a request.
    const least = habits.has('filters') ? (limit >> 1) + this.overlap : 0;
    return {
      start: offset,
      end: offset + Math.min(limit, Math.max(least, habits.own(reply).length)),
    };
  }

  /** It has fewer ids than the server has been seen to send. */
  isShort(reply: Reply): boolean {
    return this.habits.own(reply).length < Math.min(this.size, this.widthOf(reply.slot));
  }

  /** Whether a reply shows by itself that the list ends with it. */
  isLast(reply: Reply): boolean {
    const { slot, entries, total } = reply;
    const said = saysMore(reply);
    if (said !== undefined || reply.refusal) return said === false;
    const { start } = this.spanOf(reply);
    if (entries.length === 0) return start === 0 && !total;
    const isTrusting = this.habits.config.overlap === 0;
    // The offset of a fixed page rests on a guess at its size.
    if (start + entries.length !== total || (this.areFixed && start > 0 && !isTrusting))
      return false;
    // A total may be capped, or be the page's own length, so a full page gets a second look.
    if (isTop(slot)) return entries.length < slot.limit || entries.length >= 2 * slot.limit;
    return this.isShort(reply) || isTrusting;
  }

  /** How many offsets it asks for. */
  widthOf({ limit }: Slot): number {
    const { paging, config } = this.habits;
    return paging === 'page' && limit === config.networkPageSize ? this.size : limit;
  }
}
