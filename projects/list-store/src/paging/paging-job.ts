import { EntryList } from '../model/entry-list';
import { type ListContents, NO_CONTENTS } from '../model/list-contents';
import type { ListError } from '../model/list-error';
import type { ChangeLog, Mark } from '../storage/change-log';
import { unseenGrowth } from './holes';
import { findEntry } from './list-edits';
import { refreshWith } from './merge-page';
import { checkLength, type Page, type Slot } from './page';
import type { PageReader, PageSource } from './page-reader';
import type { PageSlots } from './page-slots';
import { PageWalker } from './page-walker';
import type { PagedTarget, PageNeed } from './paged-target';
import { isRefusal, LostPlace, unsteadyOrder } from './paging-errors';
import { endsInRun, withLastEntry } from './runs';
import type { ServerHabits } from './server-habits';
import type { ListEdit, StoredList } from './stored-list';

/** What a job works with. All of it outlives the job. */
export interface JobContext {
  readonly list: StoredList;
  readonly log: Pick<ChangeLog, 'mark'>;
  readonly reader: PageReader;
  readonly habits: ServerHabits;
  source(): PageSource;
}

/**
 * One spell of requests for a list. It is the only way from a reply to the list, and once it is
 * aborted every read throws, so a reply that has lost a race has nowhere to go.
 */
export class PagingJob implements PagedTarget {
  requests = 0;
  private readonly controller = new AbortController();
  private walker = new PageWalker(this, true);
  private hasStartedOver = false;
  private mayGrow = true;
  private mark: Mark;

  constructor(
    private readonly context: JobContext,
    readonly isRetry: boolean,
  ) {
    this.mark = context.log.mark();
  }

  get isAborted(): boolean {
    return this.controller.signal.aborted;
  }

  get source(): PageSource {
    return this.context.source();
  }

  get contents(): ListContents {
    return this.context.list.contents;
  }

  get habits(): ServerHabits {
    return this.context.habits;
  }

  get slots(): PageSlots {
    return this.habits.slotsFor(this.contents, this.source);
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
    this.habits.forget();
    const page = await this.startOver();
    // A short page with no word on more may be the whole list. To find out before anyone looks
    // keeps the old tail from showing for a moment.
    const isSilent = page.hasMore === undefined && page.total === undefined;
    const mayBeAll = isSilent && page.count < this.source.config.networkPageSize;
    if (mayBeAll && this.context.list.phase === 'ready' && !endsInRun(this.contents)) {
      await this.step({ from: -1, view: { start: 0, end: 0 }, mayGrow: true });
    }
    const isNew = page.entries.map(({ id }) => !findEntry(before, id));
    return (
      before.refreshedAt > 0 && isNew.slice(0, Math.max(1, isNew.lastIndexOf(false))).includes(true)
    );
  }

  async step(need: PageNeed): Promise<void> {
    const { mayGrow } = need;
    this.mark = this.context.log.mark();
    const { entries, runs, isComplete } = this.contents;
    this.mayGrow = mayGrow || isComplete || this.source.paging === 'cursor';
    // A cursor stands for the end of its page, so that page must end where the list does.
    const room = mayGrow || isComplete ? Infinity : Math.max(1, entries.length - runs[0].end);
    try {
      await this.walker.step(need, Math.min(room, this.source.config.networkPageSize));
    } catch (thrown) {
      if (!(thrown instanceof LostPlace)) throw thrown;
      if (this.hasStartedOver) throw thrown.failure;
      this.hasStartedOver = true;
      if (!this.habits.isUnsteady) this.habits.stopVaryingLimit();
      await this.startOver();
    }
  }

  async read(slot: Slot): Promise<Page | ListError> {
    try {
      return this.amend(this.interpret(await this.request(slot), this.contents));
    } catch (thrown) {
      if (!isRefusal(thrown)) throw thrown;
      if (slot.offset > 0) return thrown;
      // At the top there is no position to refuse, so it is the limit.
      if (this.slots.kind !== 'page' || slot.limit === this.source.config.networkPageSize)
        throw thrown;
      this.habits.stopVaryingLimit();
      return thrown;
    }
  }

  amend(page: Page): Page {
    const changes = this.mark.since(page.startedAt);
    if (changes.length === 0) return page;
    const asList = { ...NO_CONTENTS, entries: EntryList.EMPTY.splice(0, 0, page.entries) };
    const { entries, pinned, isStale } = this.context.list.after(changes, asList);
    return { ...page, entries: entries.chunks.flatMap((it) => it.entries()), pinned, isStale };
  }

  write(contents: ListContents): void {
    const { entries, runs, isComplete } = contents;
    if (isComplete && runs[0].end === entries.length && this.habits.hasLostIds(entries.length)) {
      throw new LostPlace(unsteadyOrder(this.source.subject));
    }
    const last = this.mayGrow
      ? undefined
      : this.contents.entries.at(this.contents.entries.length - 1);
    this.edit(() => (last ? withLastEntry(contents, last.id) : contents));
  }

  /** Makes the first page the only checked one. The other rows stay, and so does the reader. */
  private async startOver(): Promise<Page> {
    this.mark = this.context.log.mark();
    this.habits.startOver();
    this.walker = new PageWalker(this, false);
    const time = Date.now();
    const reply = await this.request({ offset: 0, limit: this.source.config.networkPageSize });
    const page = this.amend(this.interpret(reply, { ...this.contents, pageSize: 0 }));
    const before = this.contents;
    // Another tab may have made a later refresh meanwhile.
    this.edit((list) => (list.refreshedAt > page.startedAt ? list : refreshWith(list, page, time)));
    this.habits.unseenGrowth = unseenGrowth(before, this.contents);
    return page;
  }

  private request(slot: Slot): Promise<Page> {
    this.requests++;
    return this.context.reader.read(this.source, slot, this.controller.signal);
  }

  private interpret(page: Page, list: ListContents): Page {
    const { source } = this;
    return source.paging === 'cursor' ? page : this.habits.interpret(page, list, source);
  }

  private edit(edit: ListEdit): void {
    this.throwIfAborted();
    this.context.list.edit(withinLimit(edit, this.source.subject));
  }
}

export function withinLimit(edit: ListEdit, subject: string): ListEdit {
  return (contents) => {
    const next = edit(contents);
    checkLength(next.entries.idCount, subject);
    return next;
  };
}
