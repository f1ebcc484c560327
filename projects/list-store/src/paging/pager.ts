import type { ListContents } from '../model/list-contents';
import { during, ListError, type Operation, toListError } from '../model/list-error';
import type { ListState } from '../model/paged-list';
import type { RemoteId } from '../model/remote-id';
import type { ListIdentity } from '../storage/records';
import type { Amendment } from './amendments';
import { withoutIds } from './list-edits';
import { appendPage, refreshWith } from './merge-page';
import { type Page, parsePage } from './page';
import { type LateReply, PageReader, type PageSource } from './page-reader';
import type { ListConsumer, PagerHost } from './pager-contracts';
import { PagingJob, withinLimit } from './paging-job';
import { endsInRun, neededFrom } from './runs';
import { type ListEdit, StoredList } from './stored-list';

type Activity = Exclude<Operation, 'items'>;

/** The state of one list, shared by its consumers. At most one job works on it at a time. */
export class Pager {
  private readonly consumers = new Set<ListConsumer>();
  private readonly reader: PageReader;
  private list: StoredList;
  private work: { job: PagingJob; activity?: Activity; done: Promise<void> } | undefined;
  private error: ListError | null = null;
  private isOpened = false;
  /** After sign-out, nothing is fetched until someone asks for it. */
  private isSuspended = false;
  private wantsRefresh = false;
  /** The length that `loadMore` has asked the list to grow beyond. */
  private wantsMoreThan: number | undefined;
  private onPause: (() => void)[] = [];

  constructor(
    readonly identity: ListIdentity,
    private readonly host: PagerHost,
  ) {
    this.reader = new PageReader(host.runtime, () => {
      this.notePause();
    });
    this.list = this.openList();
  }

  get contents(): ListContents {
    return this.list.contents;
  }

  get isOpen(): boolean {
    return this.consumers.size > 0;
  }

  /** Nothing would be lost if it were closed now. */
  get isUnused(): boolean {
    return !this.isOpen && !this.list.isBusy;
  }

  attach(consumer: ListConsumer): void {
    if (!this.isOpen) this.isOpened = false;
    this.consumers.add(consumer);
    this.isSuspended = false;
    this.refreshIfStale(consumer.source);
    this.update();
  }

  detach(consumer: ListConsumer): void {
    this.consumers.delete(consumer);
    if (this.isOpen) return;
    if (this.wantsRefresh) this.list.markStale(this.host.runtime.stamp());
    this.stop();
    void this.list.save();
    this.list.touch();
  }

  /** Resolves when the list is read, nothing is being fetched and all is stored. */
  async settled(): Promise<void> {
    await this.list.ready;
    while (this.work) await this.work.done;
    await this.list.save();
  }

  /** Takes the place of a load-more. Asked for during a refresh, it follows that one. */
  refresh(): Promise<void> {
    if (this.work?.activity === 'load-more') this.stop();
    this.isSuspended = false;
    this.wantsRefresh = this.isOpen;
    return this.resume();
  }

  async loadMore(): Promise<void> {
    if (this.list.phase !== 'ready') await this.list.ready;
    if (this.isSuspended || !this.isOpen) return;
    if (this.contents.refreshedAt > 0) this.wantsMoreThan ??= this.contents.entries.length;
    else if (!this.work) this.wantsRefresh = true;
    return this.resume();
  }

  retry(): Promise<void> {
    if (this.error?.operation === 'refresh') this.wantsRefresh = true;
    return this.resume();
  }

  /** The window has focus again, or the network is back. */
  wake(isReconnect: boolean): void {
    for (const { source } of this.consumers) this.refreshIfStale(source);
    if (isReconnect) void this.retry();
    else this.update();
  }

  markStale(at: number): void {
    this.list.markStale(at);
    this.publish();
  }

  /** Publishes the status, and starts on whatever the consumers' windows now need. */
  update(): void {
    this.publish();
    if (this.work || !this.nextActivity()) return;
    const job = new PagingJob(this.list, this.reader, () => this.source());
    const release = this.host.runtime.hold();
    // Starting a microtask later makes one request of all that is asked for in this tick.
    this.work = { job, done: Promise.resolve().then(() => this.run(job).finally(release)) };
    this.publish();
  }

  /** Shows the change at once. Resolves when it is stored. */
  edit(edit: ListEdit): Promise<void> {
    if (this.list.edit(edit)) this.update();
    return this.list.save();
  }

  remove(ids: readonly RemoteId[]): Promise<void> {
    this.amend(ids.map((id) => ({ id, isRemoved: true })));
    return this.edit((contents) => withoutIds(contents, ids));
  }

  /** Tells the replies that are under way of an edit. */
  amend(amendments: readonly Amendment[]): void {
    this.work?.job.amendments.add(amendments, this.host.runtime.stamp());
  }

  /** Takes a reply that answers the waiting request, or else, without a `request`, a push. */
  async receive(reply: LateReply, subject: string): Promise<void> {
    if (this.reader.answer(reply)) {
      await new Promise<void>((resolve) => this.onPause.push(resolve));
    } else if (!reply.request && !this.isSuspended) {
      if (!reply.isFirstPage) await this.list.ready;
      this.push(reply, subject);
    }
    await this.list.save();
  }

  /** Takes a first page that no one asked for, such as the one a server rendered. */
  startFrom(page: Page): void {
    this.stop();
    void this.edit((contents) => refreshWith(contents, page));
  }

  pull(): Promise<void> {
    return this.list.pull();
  }

  /** Starts over from storage, which has just been emptied. */
  reset(isSuspended: boolean): void {
    this.close();
    this.list = this.openList();
    this.isSuspended = isSuspended;
    this.isOpened = false;
    this.publish();
  }

  close(): void {
    this.stop();
    this.list.close();
  }

  private openList(): StoredList {
    const { storage, runtime } = this.host;
    let isFirstLoad = true;
    const list = new StoredList(this.identity, storage, runtime, {
      onLoaded: () => {
        if (list !== this.list) return;
        const needsAgeCheck = isFirstLoad || (this.contents.refreshedAt === 0 && !this.error);
        isFirstLoad = false;
        if (needsAgeCheck) this.wake(false);
        else this.update();
      },
      onSaved: () => {
        this.host.onSaved();
      },
      onSaveFailed: (cause) => {
        const advice = 'Its meta and params must be values that structuredClone can copy.';
        const message = `List ${this.identity.key} cannot be stored. ${advice}`;
        this.error = new ListError('storage', message, { cause });
        this.publish();
      },
    });
    void list.ready.finally(runtime.hold()).then(() => {
      if (this.isOpen) list.touch();
    });
    return list;
  }

  private async run(job: PagingJob): Promise<void> {
    for (
      let next = this.nextActivity();
      next && this.work?.job === job;
      next = this.nextActivity()
    ) {
      this.work.activity = next.activity;
      this.publish();
      try {
        job.throwIfAborted();
        if (next.activity === 'refresh') await this.fetchFirstPage(job);
        else await job.step(next.from);
      } catch (thrown) {
        if (job.isAborted) return;
        if (!this.wantsRefresh)
          this.error = during(next.activity, toListError(thrown, job.subject));
      }
      if (job.isAborted) return;
      this.work.activity = undefined;
      void this.list.save();
      this.publish();
    }
    if (this.work?.job !== job) return;
    this.work = undefined;
    this.publish();
    this.notePause();
  }

  private async fetchFirstPage(job: PagingJob): Promise<void> {
    this.wantsRefresh = false;
    if ((await job.refresh()) && !job.isAborted) this.host.onNewIdsAtTop();
  }

  private push({ page: reply, error, isFirstPage }: LateReply, subject: string): void {
    try {
      if (error) throw error;
      const offset = isFirstPage ? 0 : this.contents.entries.length;
      const slot = { offset, limit: Infinity };
      const startedAt = this.host.runtime.stamp();
      const page = parsePage(reply, { subject, paging: 'offset', slot, startedAt });
      const append: ListEdit = (list) => {
        const run = list.runs.at(-1) ?? list.runs[0];
        return appendPage(list, page, run, run.end);
      };
      this.error = null;
      if (isFirstPage || this.contents.generation === 0) this.startFrom(page);
      else void this.edit(withinLimit(append, subject));
    } catch (thrown) {
      this.error = during(isFirstPage ? 'refresh' : 'load-more', toListError(thrown, subject));
      this.publish();
    }
  }

  private nextActivity(): { activity: Activity; from: number } | undefined {
    if (this.error || this.isSuspended || !this.isOpen) return undefined;
    if (this.wantsRefresh) return { activity: 'refresh', from: 0 };
    const { contents } = this;
    if (this.list.phase !== 'ready' || contents.refreshedAt === 0) return undefined;

    const { length } = contents.entries;
    const hasGrown = length > (this.wantsMoreThan ?? 0) && endsInRun(contents);
    if (hasGrown || contents.isComplete) this.wantsMoreThan = undefined;
    const windows = Array.from(this.consumers, (consumer) => consumer.window());
    if (this.wantsMoreThan !== undefined)
      windows.push({ start: length, end: length, wantsMore: true });
    const from = windows.map((it) => neededFrom(contents, it)).find((it) => it !== undefined);
    return from === undefined ? undefined : { activity: 'load-more', from };
  }

  private refreshIfStale({ config }: PageSource): void {
    if (this.list.phase === 'opening' || this.isSuspended || this.work?.activity === 'refresh')
      return;
    const age = Date.now() - Math.floor(this.contents.refreshedAt);
    // A refresh in the future means that the clock has been set back.
    const isOld = this.contents.refreshedAt === 0 || age >= config.staleTime || age < -60_000;
    if (!isOld && !this.list.isStale) return;
    if (this.work?.activity === 'load-more') this.stop();
    this.error = null;
    this.wantsRefresh = true;
  }

  private resume(): Promise<void> {
    this.error = null;
    this.update();
    return this.settled();
  }

  private stop(): void {
    this.work?.job.abort();
    this.work = undefined;
    this.error = null;
    this.wantsRefresh = false;
    this.wantsMoreThan = undefined;
    this.notePause();
  }

  /** Ends the wait of `receive`: its reply has been dealt with. */
  private notePause(): void {
    for (const resolve of this.onPause.splice(0)) resolve();
  }

  private source(): PageSource {
    const [consumer] = this.consumers;
    if (!consumer) throw new ListError('generic', 'The list is closed.');
    return consumer.source;
  }

  private publish(): void {
    const state = this.state();
    this.isOpened ||= this.list.phase === 'ready' && state !== 'fetching-first-page';
    const status = { contents: this.contents, state, error: this.error, isOpened: this.isOpened };
    for (const consumer of [...this.consumers]) consumer.onStatus(status);
  }

  private state(): ListState {
    if (this.isSuspended) return 'idle';
    if (this.error) return 'error';
    if (this.list.phase !== 'ready') return 'restoring';
    if (this.wantsRefresh || this.work?.activity === 'refresh') return 'fetching-first-page';
    if (this.work) return 'loading-more';
    if (this.list.isStale || this.contents.refreshedAt === 0) return 'needs-refresh';
    return this.contents.isComplete ? 'fetched' : 'can-load-more';
  }
}
