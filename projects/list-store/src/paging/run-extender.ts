import type { ListContents, Run } from '../model/list-contents';
import { ListError } from '../model/list-error';
import { idKey, type RemoteId } from '../model/remote-id';
import { contains } from '../model/span';
import type { Amendments } from './amendments';
import { JointSearch } from './joint-search';
import { appendPage, joinPage, startWith } from './merge-page';
import type { Page, Slot } from './page';
import type { PageSlots } from './page-slots';
import { lastIdOf, offsetBy, runFrom, withoutRun, withRunEndingAt } from './runs';

/** The list that pages are fetched for. It may change between any two calls. */
export interface PagedTarget {
  readonly subject: string;
  readonly contents: ListContents;
  /** `read` applies them. A page that is kept during another read needs them again. */
  readonly amendments: Pick<Amendments, 'applyTo'>;
  read(slot: Slot): Promise<Page>;
  write(contents: ListContents): void;
}

type Outcome = 'grew' | 'inside' | 'missed';

const MAX_PROBES = 24;
/** Pages in a row that end where they should and still bring nothing. */
const MAX_STALLS = 5;
/** A run other than the head may have moved either way, so it is soon sought afresh. */
const MAX_MISSES_OFF_HEAD = 3;
const MAX_EMPTY_PAGES = 10;

/** Adds one page to a run of an offset or page-number API, with proof that nothing lies between. */
export class RunExtender {
  private readonly search: JointSearch;
  private misses = 0;

  /** `from` is an index at or after the start of the run. */
  constructor(
    private readonly target: PagedTarget,
    private readonly slots: () => PageSlots,
    private readonly from: number,
  ) {
    this.search = new JointSearch(slots().size);
  }

  async extend(): Promise<void> {
    for (let probes = 0, stalls = 0; probes < MAX_PROBES && stalls < MAX_STALLS; probes++) {
      const slots = this.slots();
      const boundary = offsetBy(this.run, this.run.end);
      const searchAt = this.search.next(boundary - slots.overlap);
      const slot = searchAt === undefined ? slots.across(boundary) : slots.searching(searchAt);
      const outcome = await (slot ? this.probe(slot) : this.stepOver(boundary));
      if (outcome === 'grew') return;
      if (outcome === 'inside' && searchAt === undefined) stalls++;
      if (this.misses > MAX_MISSES_OFF_HEAD && this.run !== this.list.runs[0]) {
        this.target.write(withoutRun(this.list, this.run));
        return;
      }
    }
    throw noProgress(this.target.subject);
  }

  private get list(): ListContents {
    return this.target.contents;
  }

  private get run(): Run {
    return runFrom(this.list, this.from);
  }

  private async probe(slot: Slot): Promise<Outcome> {
    const page = await this.read(slot);
    const outcome = this.take(page);
    const isAtEdge = outcome === 'inside' && (this.slots().isShort(page) || page.count === 0);
    return isAtEdge ? this.cross(page, page.entries.at(-1)?.id, page) : outcome;
  }

  /** For an API that has no slot across the boundary. */
  private stepOver(boundary: number): Promise<Outcome> {
    const before = this.slots().endingAt(boundary);
    return this.cross({ ...before, count: before.limit }, lastIdOf(this.list, this.run));
  }

  /**
   * Where no page can overlap, the next one is accepted if the slot `before` it still ends in
   * `lastId` when read again. `shortPage` is that slot's reply, if it suggested the list's end.
   */
  private async cross(
    before: Pick<Page, 'offset' | 'limit' | 'count'>,
    lastId: RemoteId | undefined,
    shortPage?: Page,
  ): Promise<Outcome> {
    let page = await this.read(this.slots().after(before));
    for (let empty = 0; page.count === 0 && page.hasMore && empty < MAX_EMPTY_PAGES; empty++) {
      page = await this.read(this.slots().after(page));
    }
    if (this.joined(page)) return this.take(page);

    if (!shortPage || page.count > 0) {
      const again = await this.read(before);
      const outcome = this.take(again);
      if (outcome !== 'inside' || !isSameId(again.entries.at(-1)?.id, lastId)) return outcome;
      // The server has more, so the refusal did not mean "past the end".
      if (page.refusal && again.hasMore) throw page.refusal;
    }
    const { list, run } = this;
    const last = lastId === undefined ? run.start - 1 : list.entries.indexOf(lastId);
    if (lastId !== undefined && !contains(run, last)) return 'inside';
    return this.write(appendPage(list, this.target.amendments.applyTo(page), run, last + 1), page);
  }

  private take(page: Page): Outcome {
    const { list, run } = this;
    if (page.offset === 0 && run === list.runs[0]) return this.write(startWith(list, page), page);
    const joined = this.joined(page);
    if (joined) return this.write(joined, page);

    const growth = (page.total ?? NaN) - (list.total ?? NaN) || 0;
    this.search.missed(page.offset, this.misses++ === 0 ? growth : 0);
    return 'missed';
  }

  private joined(page: Page): ListContents | undefined {
    const { list, run } = this;
    const places = page.entries.map(({ id }) => list.entries.indexOf(id));
    // A run below the head may be shorter than the overlap, so that pages begin above it.
    const above = run === list.runs[0] ? 0 : Math.max(0, places.indexOf(run.start));
    if (!contains(run, places[above] ?? -1)) return undefined;
    const entries = page.entries.slice(above);
    return joinPage(list, {
      ...page,
      entries,
      offset: page.offset + above,
      count: page.count - above,
    });
  }

  private write(next: ListContents, page: Page): Outcome {
    const lastId = lastIdOf(this.list, this.run);
    this.target.write(next);
    if (page.hasMore === false || !isSameId(lastId, lastIdOf(this.list, this.run))) return 'grew';
    // What the run has after this page is not where it was, so it is read again.
    const last = page.entries.at(-1);
    if (this.search.landedInside(page.offset) && last) {
      this.target.write(withRunEndingAt(this.list, this.run, last.id));
    }
    return 'inside';
  }

  private read({ offset, limit }: Slot): Promise<Page> {
    return this.target.read({ offset, limit });
  }
}

export function noProgress(subject: string): ListError {
  return new ListError(
    'generic',
    `${subject}: no page from the server continues the list. Either it changes faster than it ` +
      'can be read, and a retry may help, or fetchList ignores the offset, page or cursor.',
  );
}

function isSameId(a: RemoteId | undefined, b: RemoteId | undefined): boolean {
  return a === undefined || b === undefined ? a === b : idKey(a) === idKey(b);
}
