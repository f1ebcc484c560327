import type { ListContents } from '../model/list-contents';
import { Amendments } from './amendments';
import { findEntry } from './list-edits';
import { refreshWith } from './merge-page';
import { checkLength, type Page, type Slot } from './page';
import type { PageReader, PageSource } from './page-reader';
import { PageWalker } from './page-walker';
import type { PagedTarget } from './run-extender';
import { endsInRun } from './runs';
import type { ListEdit, StoredList } from './stored-list';

/**
 * One spell of requests for a list. It is the only way from a reply to the list, and once it is
 * aborted every read throws, so a reply that has lost a race has nowhere to go.
 */
export class PagingJob implements PagedTarget {
  readonly amendments = new Amendments();
  private readonly controller = new AbortController();
  private walker: PageWalker | undefined;

  constructor(
    private readonly list: StoredList,
    private readonly reader: PageReader,
    private readonly source: () => PageSource,
  ) {}

  get isAborted(): boolean {
    return this.controller.signal.aborted;
  }

  get subject(): string {
    return this.source().subject;
  }

  get contents(): ListContents {
    return this.list.contents;
  }

  abort(): void {
    this.controller.abort();
  }

  throwIfAborted(): void {
    this.controller.signal.throwIfAborted();
  }

  /** Fetches the first page. True if it has new ids above old ones. */
  async refresh(): Promise<boolean> {
    const before = this.contents;
    this.amendments.clear();
    this.walker = undefined;
    const page = await this.read({ offset: 0, limit: this.source().config.networkPageSize });
    this.edit((contents) => refreshWith(contents, page));
    // A short page with no word on more may be the whole list. To find out before anyone looks
    // keeps the old tail from showing for a moment.
    const mayBeAll = page.hasMore === undefined && page.count < page.limit;
    if (mayBeAll && this.list.phase === 'ready' && !endsInRun(this.contents)) await this.step(-1);
    const isNew = page.entries.map(({ id }) => !findEntry(before, id));
    return (
      before.generation > 0 && isNew.slice(0, Math.max(1, isNew.lastIndexOf(false))).includes(true)
    );
  }

  step(from: number): Promise<void> {
    this.amendments.clear();
    const { paging, config } = this.source();
    this.walker ??= new PageWalker(this, paging, config.networkPageSize);
    return this.walker.step(from);
  }

  async read(slot: Slot): Promise<Page> {
    const page = await this.reader.read(this.source(), slot, this.controller.signal);
    return this.amendments.applyTo(page);
  }

  write(contents: ListContents): void {
    this.edit(() => contents);
  }

  private edit(edit: ListEdit): void {
    this.throwIfAborted();
    this.list.edit(withinLimit(edit, this.subject));
  }
}

export function withinLimit(edit: ListEdit, subject: string): ListEdit {
  return (contents) => {
    const next = edit(contents);
    checkLength(next.entries.length, subject);
    return next;
  };
}
