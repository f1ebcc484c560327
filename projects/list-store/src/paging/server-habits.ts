import type { ListContents, ListFacts } from '../model/list-contents';
import { idKey, type RemoteId } from '../model/remote-id';
import { FeaturedIds } from './featured-ids';
import { keysOf, type Page, pageNumberOf } from './page';
import type { PageSource } from './page-reader';
import { PageSlots } from './page-slots';
import { isChecked } from './runs';

type Rules = Pick<PageSource, 'paging' | 'config'>;

/**
 * What the pages since the last refresh have shown of a server that pages by offset or number.
 * It makes the next request a better guess. It is not stored, as it is quickly learned again.
 */
export class ServerHabits {
  readonly featured = new FeaturedIds();
  /** How many offsets one request is known to cover. */
  reach = 0;
  /** Two requests have given pages that differ, so the server reads the offset or number. */
  readsPosition = false;
  /** The smallest total since the top. Ids inserted above the reader raise it, and are not read. */
  leastTotal: number | undefined;
  /** By how much the first page changed `total`, beyond the ids that it showed. */
  unseenGrowth = 0;
  /** Where to go on with a walk through empty pages that was given up. */
  emptyUpTo: { readonly lastId: RemoteId | undefined; readonly page: Page } | undefined;

  private signsOfFiltering = 0;
  /** The latest pages had fewer ids than offsets. */
  private isSparse = false;
  private hasSentShortPage = false;
  private needsNumbers = false;
  /** The most places by which a page has had a checked id out of order. */
  private jumble = 0;
  private jumblesSinceTop = 0;
  /** The latest two pages at different offsets, the first page aside. */
  private recent: Page[] = [];
  private last: Page | undefined;
  /** The first of the pages in a row that have had the id with which `last` ends. */
  private firstWithLastId = 0;

  /** The server seems to cut a page and then leave ids out of it, so an empty page is not the end. */
  get filters(): boolean {
    return this.signsOfFiltering > 0;
  }

  /** A list that grows at its end can give a sign or two of that as well. */
  get surelyFilters(): boolean {
    return this.signsOfFiltering > 3;
  }

  /** Ids that tie in the server's sort come in a different order each time. */
  get isUnsteady(): boolean {
    return this.jumble > 0;
  }

  /** Whether a whole list of this length has lost ids that tie, as they can slip between pages. */
  hasLostIds(length: number): boolean {
    // A filter also leaves a list short of its total, so then it takes more to blame the order.
    return this.jumblesSinceTop > (this.filters ? 3 : 0) && length < (this.leastTotal ?? 0);
  }

  /** A refresh learns it all anew. */
  forget(): void {
    Object.assign(this, new ServerHabits());
  }

  /** A page has failed to join, perhaps because the one before was taken for wider than it is. */
  noteMiss(list: ListFacts): void {
    this.reach = Math.min(this.reach, Math.max(list.pageSize, this.reach >> 1));
  }

  /** `distance` is how many places an id was from where the list has it. */
  noteJumble(distance: number): void {
    this.jumble = Math.max(this.jumble, distance);
    this.jumblesSinceTop++;
  }

  /** The list is read from the top again, with what has been learned. */
  startOver(): void {
    this.jumblesSinceTop = 0;
    this.leastTotal = this.emptyUpTo = undefined;
  }

  /** The borders of numbered pages do not move with the limit in the way that they should. */
  stopVaryingLimit(): void {
    this.needsNumbers = true;
  }

  slotsFor(list: ListFacts, rules: Rules): PageSlots {
    const { networkPageSize: maxLimit, overlap } = rules.config;
    const isNumbered = this.isNumbered(list, rules);
    const usual = isNumbered ? list.pageSize : Math.min(list.pageSize, maxLimit);
    const size = this.isSparse ? this.guessReach(maxLimit, overlap) : usual || maxLimit;
    let wanted = overlap ?? Math.min(5, Math.ceil(size / 4));
    if (wanted > 0) {
      // With few ids to a page, the overlap must be wide enough to hold one.
      const spacing = this.isSparse ? size / Math.max(1, this.last?.count ?? 1) : 0;
      wanted = Math.max(wanted, Math.ceil(Math.min(1.5 * spacing, size / 2)));
      const ties = this.isUnsteady ? 2 * this.jumble + 2 : 0;
      wanted = Math.max(wanted, Math.min(ties, size >> 1));
    }
    const kind = isNumbered ? 'number' : rules.paging === 'page' ? 'page' : 'offset';
    return new PageSlots(kind, size, Math.min(wanted, size - 1), maxLimit);
  }

  /** Learns from a page, and works out where it lies and whether it is the last. */
  interpret(reply: Page, list: ListContents, rules: Rules): Page {
    const { last } = this;
    if (last && last.offset !== reply.offset) this.featured.learn(last, reply);
    const { networkPageSize, overlap } = rules.config;
    const asked = reply.isNumbered ? networkPageSize : reply.limit;
    if (asked === networkPageSize) this.featured.noteSize(reply, asked);
    const given = this.featured.emptyIfOnlyFeatured(reply, asked, (id) => isChecked(list, id));
    const isFull = given.count >= Math.min(asked, list.pageSize || asked);
    if (given.count === 0 || (!isFull && list.pageSize > 0)) this.hasSentShortPage = true;
    if (given.total) this.leastTotal = Math.min(given.total, this.leastTotal ?? Infinity);

    let page: Page = { ...given, span: Math.min(given.count, given.limit) };
    if (rules.paging === 'page') page = this.placeByNumber(page, asked, list, rules);
    if (last && last.offset !== page.offset) this.compare(last, page, list, rules);
    else this.firstWithLastId = page.offset;
    this.reach = Math.max(
      this.reach,
      Math.min(Math.max(list.pageSize, page.count), networkPageSize),
    );
    if (this.isSparse && page.count < asked) {
      page = { ...page, span: this.guessReach(asked, overlap) };
    }

    // The next request must not begin before this one, or it could lack this page's last id.
    if (rules.paging === 'offset' && page.count > 0 && page.offset > 0) {
      page = { ...page, span: Math.max(page.span, this.slotsFor(list, rules).overlap) };
    }

    // A total may be capped, or be the page's own length, so a full page gets a second look.
    const mayBeCut = isFull && (overlap !== 0 || page.offset === 0) && page.count < 2 * asked;
    // Featured ids on the first page make every numbered page seem to lie further on.
    const isOffsetSure = !page.isNumbered || page.offset === 0 || overlap === 0;
    const meetsTotal =
      isOffsetSure &&
      page.offset + page.count === page.statedTotal &&
      page.count > 0 &&
      page.count === page.entries.length;
    const isEmptyList = page.offset + page.count === 0 && !page.statedTotal;
    const isLast = isEmptyList || (meetsTotal && !mayBeCut && !this.filters);
    const other = this.recent.find(({ offset }) => offset !== page.offset);
    if (page.offset > 0) this.recent = other ? [page, other] : [page];
    this.last = page;
    const hasMore = page.hasMore ?? (isLast ? false : undefined);
    return {
      ...page,
      hasMore,
      featured: this.featured,
      elsewhere: other && keysOf(other),
      isUnsteady: this.isUnsteady,
    };
  }

  /**
   * A smaller limit moves the borders of numbered pages, so that they can overlap. That fails if
   * the server ignores it, and is slow if the server sends fewer ids than even that limit.
   */
  private isNumbered(list: ListFacts, { paging, config }: Rules): boolean {
    const isErratic =
      (this.hasSentShortPage || this.filters) && list.pageSize < config.networkPageSize;
    return (
      paging === 'page' &&
      (list.ignoresLimit || this.needsNumbers || isErratic || config.overlap === 0)
    );
  }

  private placeByNumber(page: Page, asked: number, list: ListFacts, rules: Rules): Page {
    const ignoredLimit = page.count > asked;
    // A server with a menu of sizes takes its default for any other limit.
    const hasShrunk = page.offset === 0 && page.count < Math.min(page.limit, list.pageSize);
    this.needsNumbers ||= ignoredLimit || hasShrunk;
    const isNumbered = asked === rules.config.networkPageSize && this.isNumbered(list, rules);
    if (!ignoredLimit && !isNumbered && !page.isNumbered) {
      // No limit that is sent after the first page is above the server's cap.
      return list.pageSize > 0 ? { ...page, span: page.limit } : page;
    }
    const size = Math.max(list.pageSize, page.count) || page.limit;
    const offset = (pageNumberOf(page) - 1) * size;
    return { ...page, offset, limit: size, span: size, isNumbered: true, ignoredLimit };
  }

  private compare(earlier: Page, page: Page, list: ListContents, { paging }: Rules): void {
    const [before, now] = [keysOf(earlier), keysOf(page)];
    const others = page.entries.filter(({ id }) => !before.has(idKey(id)));
    if (others.length > 0 || now.size < before.size) this.readsPosition = true;
    // A server may answer a position past the end with a page that it has given before.
    const hasNewIds = others.some(({ id }) => !isChecked(list, id));
    const hasGoneBack = others.length > 0 && !hasNewIds;
    const shift = page.offset - earlier.offset;
    const since = page.offset - this.firstWithLastId;
    const [lastId, nextLastId] = [earlier, page].map(({ entries }) => entries.at(-1)?.id);
    if (lastId !== nextLastId || shift < 0) this.firstWithLastId = page.offset;
    if (shift < 0 || hasGoneBack) return;

    const wasShort = earlier.count < earlier.limit && (earlier.offset > 0 || earlier.isNumbered);
    if (hasNewIds && (earlier.count === 0 || (paging === 'page' && wasShort))) {
      this.signsOfFiltering++;
      this.isSparse = paging === 'offset';
    }
    const hasLastId = lastId !== undefined && now.has(idKey(lastId));
    const isShortInside = page.count < page.limit && shift < earlier.count && !hasLastId;
    if (paging === 'page' && isShortInside) this.signsOfFiltering++;
    if (paging === 'page' || !hasLastId) return;
    // Ids that were inserted meanwhile would make a page look wider than it is.
    if (page.statedTotal !== earlier.statedTotal) return;
    const shared =
      earlier.entries.length - 1 - earlier.entries.findLastIndex(({ id }) => !now.has(idKey(id)));
    this.isSparse = earlier.count < earlier.limit && earlier.count - shared < shift;
    if (!this.isSparse) {
      this.reach = 0;
      return;
    }
    if (hasNewIds || !this.filters) this.signsOfFiltering++;
    this.reach = Math.min(page.limit, Math.max(this.reach, shift + shared, since + 1));
  }

  /** Too wide a guess costs a request, as the next page then fails to join. Nothing is lost. */
  private guessReach(limit: number, overlap: number | undefined): number {
    return Math.min(limit, overlap === 0 ? this.reach : 2 * this.reach);
  }
}
