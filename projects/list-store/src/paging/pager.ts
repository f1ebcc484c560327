import type { Change } from '../model/change';
import { advised, type DevText } from '../model/development';
import { isDenial } from '../model/failure';
import { hasFirstPage, type ListContents } from '../model/list-contents';
import { during, ListError, toListError } from '../model/list-error';
import type { Span } from '../model/span';
import type { ListIdentity } from '../storage/records';
import { denied, errorOfDenial } from './denial';
import { topOf } from './join/holes';
import type { ListConsumer, PagerHost, PagerStatus } from './pager-contracts';
import { listStateOf, type PagerState } from './pager-state';
import { type Memory, PagingJob } from './paging-job';
import { Patience } from './patience';
import { type EntryWindow, ListNeeds, type Need, urgencyOf } from './plan/list-needs';
import { Poller } from './poller';
import { PageReader, type PageSource } from './read/page-reader';
import { reportFinding, staleReason, turnReason } from './reasons';
import { StoredList } from './stored-list';
import { type Turn, Work } from './work';

/** A list notes that it is in use once its first rows have had the disk to themselves. */
const TOUCH_DELAY_MS = 250;

const RESTING: PagerState = { is: 'resting' };

/**
 * The state of one list, shared by its consumers. At most one job works on it at a time. What is asked
 * of it beyond their windows is in `errands.ts`, and pages that no job asked for in `pushed-page.ts`.
 */
export class Pager {
  readonly poller: Poller;
  readonly #consumers = new Set<ListConsumer>();
  readonly needs = new ListNeeds();
  #memory: Memory = { drift: 0, cursors: new Map() };
  #patience = new Patience();
  readonly reader: PageReader;
  list: StoredList;
  private state = RESTING;
  /** Each is called once, when a reply has been dealt with. */
  readonly onPause: (() => void)[] = [];
  #waiters: (() => boolean)[] = [];

  constructor(
    readonly identity: ListIdentity,
    private readonly host: PagerHost,
  ) {
    this.reader = new PageReader(host.context, host.gate, () => this.#notePause());
    this.list = this.#openList();
    this.poller = new Poller(identity.key, host.context, this);
  }

  get contents(): ListContents {
    return this.list.contents;
  }

  get error(): ListError | null {
    const state = this.state;
    const failure = state.is === 'failed' ? state.error : (state.work?.quiet?.error ?? null);
    // A denial stands until a request succeeds, so an outage does not take its place.
    if ((state.work && !state.work.quiet) || (failure && isDenial(failure))) return failure;
    return errorOfDenial(this.contents) ?? failure;
  }

  get status(): PagerStatus {
    const { contents, error } = this;
    const state = this.state;
    const isRefreshing = state.work?.refresh !== undefined;
    return { contents, error, isRefreshing, state: listStateOf(state, this.list) };
  }

  get work(): Work | undefined {
    return this.state.work;
  }

  /** After `clear()`, nothing is fetched until someone asks for it. */
  get isSuspended(): boolean {
    return this.state.is === 'suspended';
  }

  get isOpen(): boolean {
    return this.#consumers.size > 0;
  }

  /** Nothing would be lost if it were closed now. */
  get isUnused(): boolean {
    return !this.isOpen && !this.list.isBusy;
  }

  /** A consumer that `wasCleared` shows the list again after `clear()`, and asks for nothing. */
  attach(consumer: ListConsumer, wasCleared: boolean): void {
    if (wasCleared && !this.isOpen) this.#enter({ is: 'suspended' });
    else if (!wasCleared && this.state.is === 'suspended') this.#enter(RESTING);
    this.#consumers.add(consumer);
    this.#timePolls();
    this.refreshIfStale(consumer.source);
    this.update();
  }

  detach(consumer: ListConsumer): void {
    this.#consumers.delete(consumer);
    this.#timePolls();
    if (this.isOpen) return;
    if (this.state.work?.refresh === 'due') this.list.edit((list) => ({ ...list, isStale: true }));
    this.stop();
    this.touch();
  }

  /** Resolves when the list is read, nothing is being fetched and all is stored. */
  async settled(): Promise<void> {
    await this.list.ready;
    while (this.state.work) await this.state.work.done;
    await this.list.save();
  }

  /** It follows the request that is under way. Many calls become one. */
  refresh(reason: DevText): Promise<void> {
    this.startRefresh(reason);
    return this.settled();
  }

  retry(): Promise<void> {
    return this.error?.operation === 'refresh'
      ? this.refresh(ngDevMode && 'The last refresh failed.')
      : this.resume();
  }

  /** The window has focus again, or the network is back. */
  wake(isReconnect: boolean): void {
    for (const { source } of this.#consumers) this.refreshIfStale(source);
    this.poller.wake();
    if (isReconnect) void this.retry();
    else this.update();
  }

  /** Ends the idling after `clear()`. */
  unsuspend(): void {
    if (this.state.is === 'suspended')
      this.startRefresh(ngDevMode && 'The user has signed in again.');
  }

  follow(change: Change): void {
    const before = this.contents.entries.idCount;
    const hasChanged = this.list.follow(change);
    const growth = this.contents.entries.idCount - before;
    if (growth > 0) this.#memory.learned?.habits.notePlaced(growth);
    if (this.isOpen && this.list.isFallingBehind) this.touch();
    if (change.kind === 'gap' && this.state.is !== 'suspended') {
      // A reply that is under way cannot be amended by changes that no one knows.
      this.stop();
      this.startRefresh(ngDevMode && 'The list has missed changes from other tabs.');
    }
    // A job may have made the same change without showing it yet.
    if (hasChanged || this.state.work) this.update();
  }

  /** Publishes the status, and starts on whatever the consumers' windows now need. */
  update(isRetry = false): void {
    this.#publish();
    const { is, work: running } = this.state;
    const need = is === 'resting' || running?.quiet ? this.#nextNeed() : undefined;
    if (!need) return;
    const work = running ?? this.#startWork(isRetry);
    work.isLoadingMore = true;
    work.heed(this.contents, need, this.poller.isOn);
    this.#publish();
  }

  pull(): void {
    void this.list.pull();
  }

  touch(): void {
    void this.list.touch();
  }

  /** Starts over from storage, which has just been emptied. */
  reset(): void {
    this.close();
    this.#memory = { drift: 0, cursors: new Map() };
    this.list = this.#openList();
    this.#timePolls();
    this.#enter(RESTING);
    this.#publish();
  }

  close(): void {
    this.poller.setInterval(Infinity);
    this.stop();
    this.list.close();
  }

  /** The only way to another state. A job that the new state does not carry on is aborted. */
  #enter(state: PagerState): void {
    const { work } = this.state;
    this.state = state;
    if (!work || work === state.work) return;
    work.job.abort();
    // A reply may itself move the view, so a wait for that to rest is no new beginning.
    const isPause = state.is === 'resting' && [...this.#consumers].some((it) => it.isMoving?.());
    if (!isPause) this.#patience = new Patience();
    this.#notePause();
    this.#tellWaiters();
  }

  startRefresh(reason: DevText): void {
    if (this.isOpen) (this.state.work ?? this.#startWork(false)).wantRefresh(reason);
    else this.stop();
    this.#publish();
  }

  /** Gives the list's error, if it has one afterwards. */
  async poll(): Promise<ListError | null> {
    if (this.isSuspended || this.list.phase !== 'ready') return null;
    const work = this.state.work ?? this.#startWork(this.error !== null);
    if (work.refresh === undefined) [work.poll, work.isPoll] = ['due', true];
    await this.until(() => work.poll === undefined && !work.quiet);
    if (!this.error) for (const consumer of this.#consumers) consumer.onPolled?.();
    await this.list.save();
    return this.error;
  }

  /** Another tab has read the top for this one. What is left is to read its own rows in view. */
  async followPoll(error: ListError | null): Promise<void> {
    await this.list.pull();
    if (!this.poller.isOn || this.isSuspended || this.state.work) return;
    if (error) {
      this.fail(error);
      return;
    }
    this.#enter(RESTING);
    const work = this.#startWork(false);
    work.isPoll = true;
    work.job.edit((list) => work.job.withViewsUnchecked(list, this.#views()));
    for (const consumer of this.#consumers) consumer.onPolled?.();
  }

  #timePolls(): void {
    const intervals = [...this.#consumers].map((it) => it.refreshInterval ?? Infinity);
    this.poller.setInterval(Math.min(...intervals));
  }

  /** Goes on after a failure, and resolves when all is settled. */
  resume(): Promise<void> {
    const hasFailed = this.state.is === 'failed';
    if (hasFailed) this.#enter(RESTING);
    this.update(hasFailed);
    return this.settled();
  }

  stop(): void {
    this.needs.forgetLoadMore();
    if (this.state.is !== 'suspended') this.#enter(RESTING);
  }

  fail(error: ListError): void {
    if (ngDevMode) reportFinding(error);
    this.#enter({ is: 'failed', error });
    this.#publish();
  }

  #startWork(isRetry: boolean): Work {
    const { list, reader } = this;
    const memory = this.#memory;
    const { log, runtime } = this.host.context;
    const context = { list, log, reader, memory, source: () => this.source() };
    const job = new PagingJob(context, isRetry, this.#patience);
    // Starting a microtask later makes one request of all that is asked for in this tick.
    const done = Promise.resolve().then(() => this.#run(work).finally(() => work.release()));
    const quiet = { error: this.error, wasComplete: topOf(this.contents).isComplete };
    const work: Work = new Work(job, done, quiet, runtime);
    this.#enter({ is: 'working', work });
    return work;
  }

  async #run(work: Work): Promise<void> {
    while (!work.job.isAborted) {
      const turn = work.beginTurn(this.contents, this.#nextNeed());
      if (!turn) this.#enter(RESTING);
      else if (typeof turn === 'object') work.heed(this.contents, turn, this.poller.isOn);
      this.#publish();
      if (!turn || work !== this.state.work) return;
      work.job.purpose = ngDevMode && {
        typeIdentifier: this.identity.type,
        reason: turnReason(this.contents, turn, work.refreshReason),
      };
      const error = await this.#attempt(work, turn);
      work.endTurn(this.contents, turn, error !== undefined);
      if (error && this.state.work === work && work.refresh !== 'due') this.fail(error);
      void this.list.save();
      // The consumers' windows count in the list as they were last told of it.
      this.#publish();
    }
  }

  async #attempt(work: Work, turn: Turn): Promise<ListError | undefined> {
    const { job } = work;
    const { subject } = this.source();
    const isStep = typeof turn === 'object';
    const startedAt = this.host.context.runtime.clock.stamp();
    const isOnScreen = [...this.#consumers].some((it) => it.isOnScreen());
    job.urgency = urgencyOf(this.contents, turn, isOnScreen);
    try {
      await (isStep ? (await work.walker()).step(turn) : this.#readTop(work, turn));
      return undefined;
    } catch (thrown) {
      const error = during(isStep ? 'load-more' : 'refresh', toListError(thrown, subject));
      if (!isStep && !job.isAborted) this.heed(error, startedAt);
      return error;
    }
  }

  async #readTop(work: Work, turn: 'refresh' | 'poll'): Promise<void> {
    // The request does not wait for the walker's code.
    const top = await work.job.readTop();
    const views = turn === 'poll' ? () => this.#views() : undefined;
    const hasNewIds = await (await work.walker()).refresh(top, views);
    if (work.job.isAborted) return;
    const { entries } = top.before;
    if (this.poller.isOn && entries.length > 0) this.needs.wantAllSince(entries);
    if (hasNewIds) this.host.onNewIdsAtTop();
  }

  /** Respects the server's refusal of a refresh that began at that stamp. */
  heed(error: ListError, startedAt: number): void {
    const { list } = this;
    if (isDenial(error)) list.edit((contents) => denied(contents, error, startedAt));
    if (error.status !== 401) return;
    void list.ready.then(() => {
      const hadLoaded = hasFirstPage(list.contents) && list.contents.refreshedAt < startedAt;
      if (hadLoaded && list === this.list) this.host.context.line.noteSessionEnd();
    });
  }

  #nextNeed(): Need | undefined {
    const { contents, phase } = this.list;
    if (!this.isOpen || phase !== 'ready' || !hasFirstPage(contents)) return undefined;
    return this.needs.next(contents, this.#windows());
  }

  #windows(): EntryWindow[] {
    return [...this.#consumers].flatMap((it) => it.window() ?? []);
  }

  /** The entries that someone is looking at. */
  #views(): Span[] {
    return [...this.#consumers].flatMap((consumer) => {
      const window = consumer.window();
      return window && (window.isManual || consumer.isOnScreen()) ? window.view : [];
    });
  }

  private refreshIfStale({ config }: PageSource): void {
    const isWaiting = this.isSuspended || this.state.work?.refresh === 'sent';
    if (isWaiting || this.list.phase === 'opening') return;
    const age = Date.now() - Math.floor(this.contents.refreshTime);
    // A refresh in the future means that the clock has been set back.
    const isOld = this.contents.refreshedAt === 0 || age >= config.staleTime || age < -60_000;
    if (isOld || this.contents.isStale || this.contents.isUnsure)
      this.startRefresh(ngDevMode && staleReason(this.contents));
  }

  #openList(): StoredList {
    const { context } = this.host;
    let isFirstLoad = true;
    const list = new StoredList(this.identity, context, {
      apply: (contents, change) => {
        const isSpared = change.kind === 'stale' && change.except && this.list.phase === 'ready';
        return isSpared && this.isOpen ? contents : this.host.apply(contents, change);
      },
      onLoaded: () => {
        if (list !== this.list) return;
        const needsAgeCheck = isFirstLoad || (this.contents.refreshedAt === 0 && !this.error);
        isFirstLoad = false;
        if (needsAgeCheck) this.wake(false);
        else this.update();
      },
      onPagedElsewhere: () => this.isOpen && this.host.onPagedElsewhere(),
      onCannotClone: (cause) => {
        const advice =
          ngDevMode && 'Its meta and params must be values that structuredClone can copy.';
        const message = advised(`A list of "${this.identity.type}" cannot be stored.`, advice);
        this.fail(new ListError('storage', message, { cause }));
      },
    });
    void list.ready.finally(context.runtime.hold()).then(() => {
      if (this.isOpen)
        context.runtime.after(TOUCH_DELAY_MS, () => this.isOpen && void list.touch());
    });
    return list;
  }

  #notePause(): void {
    for (const resolve of this.onPause.splice(0)) resolve();
  }

  source(): PageSource {
    const [consumer] = this.#consumers;
    if (!consumer) throw new ListError('generic', 'The list is closed.');
    return consumer.source;
  }

  #publish(): void {
    const { status } = this;
    for (const consumer of [...this.#consumers]) consumer.onStatus(status);
    if (ngDevMode) this.host.context.line.recording?.noteChange();
    this.#tellWaiters();
  }

  /** Resolves when the condition holds, or the work has ended. */
  until(isMet: () => boolean): Promise<void> {
    return new Promise((resolve) => {
      this.#waiters.push(() => (isMet() || !this.state.work ? (resolve(), false) : true));
      this.#tellWaiters();
    });
  }

  #tellWaiters(): void {
    this.#waiters = this.#waiters.filter((keepsWaiting) => keepsWaiting());
  }
}
