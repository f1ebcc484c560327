import { warnOnce } from '../model/development';
import { ListError } from '../model/list-error';
import { idKey } from '../model/remote-id';
import { type Anchor, LookAhead, type Sight } from './look-ahead';
import { keysOf, type Page, pageNumberOf, slotOf } from './page';
import type { PagedTarget } from './paged-target';
import { LostPlace, meansPastTheEnd, noProgress, refusedPage } from './paging-errors';
import type { Outcome, RunEnd } from './run-end';

/**
 * Takes a run on where no page can overlap it: with pages of a fixed size, over ids that the server
 * filters away, and at the end of the list. What lies past the anchor, the slot with the run's last
 * id, is believed if the anchor still ends with the run when it is read again.
 */
export class Crossing {
  constructor(
    private readonly target: PagedTarget,
    private readonly end: RunEnd,
    private readonly anchor: Anchor,
  ) {}

  async cross(): Promise<Outcome> {
    const sight = await new LookAhead(this.target, this.end, this.anchor).walk();
    return sight.is === 'page' ? this.crossTo(sight.page, sight.hasSkipped) : this.finish(sight);
  }

  /** `hasSkipped` says that pages with nothing new lie between the anchor and this one. */
  async crossTo(page: Page, hasSkipped = false): Promise<Outcome> {
    const { target, end } = this;
    if (end.joins(page)) return end.take(page);
    end.checkOrder(page);
    if (this.isTrusting) return end.append(page);
    // Checked ids that prove no joint are strays or ties. Either may hide how far a page reaches.
    const canOverlap =
      target.slots.kind === 'offset' && !target.habits.filters && !this.isShort(this.anchor);
    if (canOverlap && end.sharesIdsWith(page)) return end.miss(page.offset);

    const next = hasSkipped ? await this.earliest(page) : page;
    const { outcome } = await this.readAnchor();
    return outcome === 'at-end' ? end.append(target.amend(next)) : outcome;
  }

  private get isTrusting(): boolean {
    return this.target.source.config.overlap === 0;
  }

  private async finish(sight: Exclude<Sight, { is: 'page' }>): Promise<Outcome> {
    const { target, end } = this;
    const isEmpty = sight.is === 'refusal' || sight.page.count === 0;
    const isPlain = isEmpty && (this.isTrusting || this.isShort(this.anchor));
    const { outcome, anchor } = isPlain
      ? { outcome: 'at-end' as const, anchor: this.anchor }
      : await this.readAnchor();
    // The run's offset was off, so the page that seemed to come again is the one to go on from.
    if (outcome === 'inside' && sight.is === 'repeat') return end.take(target.amend(sight.page));
    if (outcome !== 'at-end') return outcome;
    // Featured ids at the anchor's end can hide that it has lost an id to the next page.
    if (sight.is !== 'refusal' && end.isNews(sight.page)) return 'inside';

    const { total } = target.contents;
    const promisesMore = (offset: number) =>
      anchor.hasMore ?? (total !== undefined && total > Math.max(offset, end.run.end));
    if (sight.is === 'repeat') await this.checkRepeat(sight.page, promisesMore(end.boundary));
    if (sight.is === 'refusal' && !this.isShort(anchor)) {
      const { error, slot } = sight;
      // A numbered page of a server that filters may cover as much as the limit that is sent.
      const mayBeWide = slot.isNumbered && (target.habits.filters || anchor.offset === 0);
      const offset = mayBeWide
        ? (pageNumberOf(slot) - 1) * target.source.config.networkPageSize
        : slot.offset;
      const hasTotal = total !== undefined || (anchor.offset === 0 && anchor.exceedsTotal);
      const isEnd = hasTotal || meansPastTheEnd(error, target.source.paging);
      if (!isEnd || promisesMore(offset)) {
        // The size of the server's pages may have been learned wrongly, so a retry learns it anew.
        const failure = refusedPage(error, end.run.end);
        throw target.isRetry ? new LostPlace(failure) : failure;
      }
    }
    if (sight.is !== 'end' || sight.page.hasMore === undefined) this.warnIfShort();
    return end.complete();
  }

  /** No page has said that the list ends, and its total speaks against that. */
  private warnIfShort(): void {
    const { habits, source } = this.target;
    const { start, end } = this.end.run;
    if (start > 0 || end >= (habits.leastTotal ?? 0)) return;
    const problem = `total is ${habits.leastTotal}, but no ids were found after row ${end}.`;
    const advice =
      'If the total is an estimate, or the server filters its pages, return canLoadMore too. ' +
      'Note that page counts from 1.';
    warnOnce(source, `${source.subject}: ${problem} ${advice}`);
  }

  private async readAnchor(): Promise<{ outcome: Outcome; anchor: Anchor }> {
    const { anchor, end } = this;
    const page = await this.target.read(slotOf(anchor));
    if (page instanceof ListError) return { outcome: end.miss(anchor.offset), anchor };
    return { outcome: end.take(page), anchor: page };
  }

  /** Ids may have slid into the pages before `page` since those were read. */
  private async earliest(page: Page): Promise<Page> {
    const { slots, habits } = this.target;
    const offset = page.offset - (slots.kind === 'offset' ? habits.reach : page.limit);
    if (offset <= this.anchor.offset) return page;
    const earlier = await this.target.read({ ...slotOf(page), offset });
    if (earlier instanceof ListError) throw earlier;
    const later = keysOf(page);
    const entries = earlier.entries.filter(({ id }) => !later.has(idKey(id)));
    return this.end.isNews({ ...earlier, entries }) ? this.earliest(earlier) : page;
  }

  /** Throws unless a page that came twice is the list's last. */
  private async checkRepeat(page: Page, isMorePromised: boolean): Promise<void> {
    const { habits, source } = this.target;
    if (isMorePromised) throw new LostPlace(noProgress(source.subject));
    // The second half of a list of one page shows whether the server reads the position at all.
    const half = page.count >> 1;
    if (!habits.readsPosition && half > 0) await this.target.read({ offset: half, limit: half });
    if (habits.readsPosition) return;
    // A server may answer any page number with its only page, or feature ids in an empty list.
    const hasReason = source.paging === 'page' || page.exceedsTotal;
    const mayBeAll =
      page.statedTotal === page.count || (hasReason && page.count < source.config.networkPageSize);
    if (!mayBeAll) throw noProgress(source.subject);
    const problem = 'every page gave the same ids, which are taken for the whole list.';
    const advice =
      'Check that fetchList sends the page or offset, and return total or canLoadMore.';
    warnOnce(source, `${source.subject}: ${problem} ${advice}`);
  }

  private isShort({ count = Infinity, limit }: Anchor): boolean {
    return count < Math.min(limit, this.target.contents.pageSize || limit);
  }
}
