import { computed, signal, untracked, type WritableSignal } from '@angular/core';
import { patchState, type SignalState, signalState } from '@ngrx/signals';
import { verdictOn } from '../model/failure';
import { hasFirstPage, NO_CONTENTS } from '../model/list-contents';
import type { ListDescriptor } from '../model/list-descriptor';
import { during, type ListError } from '../model/list-error';
import type { ListState, PagedList, RowKey } from '../model/paged-list';
import type { RemoteId } from '../model/remote-id';
import {
  isLoaded,
  NO_ROWS,
  pagedListOf,
  type RowInputs,
  type RowSource,
} from '../model/row-source';
import { contains, isSameSpan, type Span } from '../model/span';
import type { LocateOptions } from '../model/wrapper-extras';
import { findPlace, loadMore, readOn } from '../paging/errands';
import { topOf, wholeOf } from '../paging/join/holes';
import { uncheckedCount } from '../paging/join/runs';
import type { Pager } from '../paging/pager';
import type { ListConsumer, PagerStatus } from '../paging/pager-contracts';
import type { EntryWindow } from '../paging/plan/list-needs';
import type { PageSource } from '../paging/read/page-reader';
import type { ListIdentity } from '../storage/records';
import type { SessionHost } from './list-host';
import type { ListOptions } from './list-options';
import type { OpenView } from './open-views';
import { ALL_ROWS, entrySpanOf, isUnbounded, reachesEnd, rowWindowOf } from './row-window';
import { Wait } from './wait';

/** Everything that it takes to show one list. */
export interface ListPlan<T> {
  readonly descriptor: ListDescriptor;
  readonly identity: ListIdentity;
  readonly source: PageSource;
  createRows(inputs: RowInputs): RowSource<T>;
  /** What the session is to show, if that is not the list's own status. Undefined says that it has closed. */
  standInFor?(
    status: PagerStatus | undefined,
    view: { reach(): number; showAgain(): void },
  ): PagerStatus | undefined;
}

interface SessionState extends PagerStatus {
  /** False until the list is read and the refresh that opening it called for has ended. */
  readonly isOpened: boolean;
  /** What `listDataFailure` reported. */
  readonly failure: ListError | null;
  readonly isClosed: boolean;
}

const AT_REST: readonly ListState[] = ['needs-refresh', 'can-load-more', 'fetched'];
const OPENING: readonly ListState[] = ['idle', 'restoring', 'fetching-first-page'];

/** After a jump, the view must rest this long before its ids are fetched. A drag never does. */
const REST_MS = 120;

/**
 * One wrapper's time with one list. A new query or account gets a new session, so that nothing of the old
 * list has a way into it. It has no effect on anything until it is opened.
 */
export class ListSession<T> implements ListConsumer, OpenView {
  readonly type: string;
  readonly source: PageSource;
  readonly status: SignalState<SessionState>;
  /** Apart from `status`, as it changes in every frame of a scroll. */
  readonly #range: WritableSignal<Span | undefined>;
  readonly #rows: WritableSignal<RowSource<T>>;
  readonly #hasJumped = signal(false);
  readonly #debounce: Wait;
  readonly #rest: Wait;
  #pager: Pager | undefined;
  /** Its rows are not the pager's. */
  isStoodIn = false;
  /** What it showed when it was closed. Its items may since have left the cache. */
  lastData: PagedList<T> | undefined;

  /** A view that asks for all rows would fetch and render the whole `total`. */
  readonly #seesHoles = computed(
    () => (Boolean(this.options.randomAccess) || this.#hasJumped()) && !isUnbounded(this.#range()),
  );
  readonly #contents = computed(() => {
    const contents = this.status.contents();
    if (!this.#seesHoles()) return topOf(contents);
    return this.options.randomAccess ? wholeOf(contents) : contents;
  });
  readonly #rowWindow = computed(() =>
    rowWindowOf(
      this.#range() ?? (this.options.manualPaging ? ALL_ROWS : undefined),
      this.source.config,
    ),
  );
  readonly #isSignedOut = computed(() => this.status.state() === 'idle');
  readonly #layout = computed(() => (this.#isSignedOut() ? NO_ROWS : this.#rows().layout()));

  readonly data = computed(() =>
    pagedListOf(
      this.plan.descriptor.uniqueIdentifier,
      this.#layout(),
      this.#rows().rowAt(),
      this.host.signIn.account,
    ),
  );

  readonly listError = computed(() => {
    if (this.#isSignedOut()) return null;
    const { error, failure } = this.status;
    return error() ?? this.#rows().layoutError() ?? this.#rows().itemError() ?? failure();
  });

  readonly state = computed((): ListState => {
    const state = this.status.isClosed() ? 'idle' : this.status.state();
    if (!AT_REST.includes(state)) return state;
    if (!this.#rows().isReady()) return 'restoring';
    if (this.listError()) return 'error';
    return state === 'fetched' && !this.#contents().isComplete ? 'can-load-more' : state;
  });

  readonly isFetchingFirstPage = computed(
    () =>
      this.state() === 'fetching-first-page' ||
      (this.state() === 'loading-more' && this.status.isRefreshing()),
  );

  readonly canLoadMore = computed(() => {
    const contents = this.#contents();
    return hasFirstPage(contents) && !contents.isComplete && this.status.state() !== 'restoring';
  });

  readonly isEmpty = computed(() => {
    const rows = this.#rows();
    const isKnown = this.status.isOpened() && rows.isReady() && !rows.layoutError();
    return isKnown && this.#contents().isComplete && this.#layout().itemCount === 0;
  });

  readonly total = computed(() => this.status.contents().total);

  /** How many of its unchecked rows the server's `total` has no room for. */
  readonly surplus = computed(() => {
    const contents = this.#contents();
    const excess = contents.entries.length - (contents.total ?? Infinity);
    return Math.max(0, Math.min(excess, uncheckedCount(contents)));
  });

  /** It has something of its own to show: the rows in range with their items, or why it has none. */
  readonly hasArrived = computed(() => {
    if (this.#isSignedOut() || this.isEmpty() || this.listError()) return true;
    const { start, end } = this.#rowWindow().visible;
    const rows = this.data().slice(start, end);
    return this.#contents().refreshedAt > 0 && rows.length > 0 && rows.every(isLoaded);
  });

  constructor(
    readonly host: SessionHost,
    readonly plan: ListPlan<T>,
    private readonly options: ListOptions & { readonly wasCleared: boolean },
    range: Span | undefined,
  ) {
    this.type = plan.identity.type;
    this.#debounce = new Wait(host.context.runtime);
    this.#rest = new Wait(host.context.runtime, () => this.#onRested());
    this.source = { ...plan.source, delay: () => this.#debounce.over };
    this.status = signalState<SessionState>({
      contents: host.contentsOf(plan.identity) ?? NO_CONTENTS,
      state: options.wasCleared ? 'idle' : 'restoring',
      isRefreshing: false,
      error: null,
      isOpened: false,
      failure: null,
      isClosed: false,
    });
    this.#range = signal(range);
    this.#rows = signal(this.#createRows());
  }

  get refreshInterval(): number | undefined {
    return this.options.refreshInterval;
  }

  get name(): string {
    return this.host.signIn.account + this.plan.descriptor.uniqueIdentifier;
  }

  /** Tracked. */
  lastSurePosition(): number | undefined {
    return this.source.paging === 'cursor' ? this.#contents().entries.holes[0]?.start : undefined;
  }

  open(): void {
    if (this.options.debounce) this.#debounce.start(this.options.debounce);
    this.#pager = this.host.openList(this.plan.identity, this, this.options.wasCleared);
  }

  close(): void {
    const pager = this.#pager;
    if (!pager) return;
    this.#pager = undefined;
    if (this.options.keepPrevious) this.lastData = this.data();
    this.#rows().close();
    this.plan.standInFor?.(undefined, this);
    this.host.closeList(pager, this);
    this.#stopWaiting();
    patchState(this.status, { isClosed: true });
  }

  /** For an effect: when the rows change without the pager, what they need is loaded too. */
  track(): void {
    this.#layout();
    untracked(() => this.#pager?.update());
  }

  setRange(range: Span): void {
    const old = this.#range();
    if (old && isSameSpan(old, range)) return;
    const isJump = old && this.#seesHoles() && (range.start > old.end || range.end < old.start);
    this.#range.set(range);
    if (isJump) this.#rest.start(REST_MS);
    this.#pager?.update();
  }

  async refresh(): Promise<void> {
    this.#goAhead();
    void this.heal();
    await this.#pager?.refresh(ngDevMode && 'fetchFirstPage() was called.');
  }

  async loadMore(): Promise<void> {
    this.#goAhead();
    if (this.#pager) await loadMore(this.#pager);
  }

  /** From now on it shows the islands that `locate` has loaded. False if the list can have none. */
  showIslands(): boolean {
    const { fetchAround, positionOf } = this.source;
    const mayJump = Boolean(fetchAround ?? positionOf) && !this.options.manualPaging;
    this.#hasJumped.set(mayJump);
    return mayJump && this.#seesHoles();
  }

  async locate(id: RemoteId, { maxPages, signal }: LocateOptions): Promise<number | undefined> {
    const pager = this.#pager;
    const mayJump = this.showIslands();
    const find = () => (this.#pager ? this.#layout().indexOfId(id) : -1);
    if (pager && find() < 0) {
      const isFound = () => find() >= 0 || signal?.aborted === true;
      await (mayJump ? findPlace(pager, id, signal) : readOn(pager, maxPages, isFound));
    }
    return find() < 0 ? undefined : find();
  }

  async retry(): Promise<void> {
    this.#goAhead();
    await Promise.all([this.heal(), this.#pager?.retry()]);
  }

  async heal(): Promise<void> {
    if (!this.#pager || this.#isSignedOut()) return;
    if (this.status.failure()) this.#rows().invalidate();
    patchState(this.status, { failure: null });
    await this.#rows().retry();
  }

  onPolled(): void {
    const error = this.#rows().itemError();
    if (error && verdictOn(error) !== 'refused') void this.heal();
  }

  wake(isReconnect: boolean): void {
    this.#pager?.wake(isReconnect);
    if (isReconnect) void this.heal();
  }

  invalidate(): void {
    this.#rows().invalidate();
    // By then, every call of this tick has been made.
    queueMicrotask(() => this.#pager?.update());
  }

  fail(error: ListError): void {
    if (!this.#isSignedOut()) patchState(this.status, { failure: during('items', error) });
  }

  restart(): void {
    this.#rows().close();
    patchState(this.status, { contents: NO_CONTENTS, isOpened: false, failure: null });
    this.#rows.set(this.#createRows());
  }

  isOnScreen(): boolean {
    return this.#range() !== undefined;
  }

  isMoving(): boolean {
    return this.#rest.over !== undefined;
  }

  window(): EntryWindow | undefined {
    if (this.isMoving() || this.isStoodIn) return undefined;
    const window = this.#rowWindow();
    const layout = this.#layout();
    const { length } = this.#contents().entries;
    const isManual = Boolean(this.options.manualPaging) && length > 0;
    const wantsMore =
      !isManual && !this.#rows().layoutError() && reachesEnd(this.#range(), window, layout.length);
    const span = entrySpanOf(window.loaded, layout, length);
    const view = entrySpanOf(window.visible, layout, length);
    return { ...span, wantsMore, isManual, view, length };
  }

  reach(): number {
    return this.#rowWindow().loaded.end;
  }

  showAgain(): void {
    this.#pager?.update();
  }

  onStatus(own: PagerStatus): void {
    const status = this.plan.standInFor?.(own, this) ?? own;
    this.isStoodIn = status.contents !== own.contents;
    const wasRefreshed = status.contents.refreshedAt > this.status.contents().refreshedAt;
    const names = Object.keys(status) as (keyof PagerStatus)[];
    if (names.some((name) => status[name] !== this.status[name]())) {
      const isOpened = this.status.isOpened() || !OPENING.includes(status.state);
      const first = this.#firstKeyInView();
      patchState(this.status, { ...status, isOpened }, wasRefreshed ? { failure: null } : {});
      // A hole above has proved longer or shorter. The view is about to follow its rows.
      const start = first === undefined ? -1 : this.#layout().indexOfKey(first);
      if (start >= 0 && !contains(this.#rowWindow().loaded, start)) this.#rest.start(REST_MS);
    }
    if (!this.#isSignedOut()) this.#rows().load();
  }

  #createRows(): RowSource<T> {
    return this.plan.createRows({ contents: this.#contents, window: this.#rowWindow });
  }

  #firstKeyInView(): RowKey | undefined {
    return this.#seesHoles() ? this.#layout().keyAt(this.#rowWindow().visible.start) : undefined;
  }

  /** What the application asks for outright waits for nothing. */
  #goAhead(): void {
    this.#stopWaiting();
    this.host.gateOf(this.type).open();
  }

  #stopWaiting(): void {
    this.#debounce.end();
    this.#rest.end();
  }

  /** A failure at one place says nothing of another, unless the network is gone. */
  #onRested(): void {
    const error = this.status.error();
    const { start, end } = this.#rowWindow().visible;
    const isUnknown = this.data().slice(start, end).includes(undefined);
    if (isUnknown && error && error.type !== 'network') void this.#pager?.retry();
    else this.#pager?.update();
  }
}
