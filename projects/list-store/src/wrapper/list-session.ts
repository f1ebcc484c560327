import { computed, signal, untracked, type WritableSignal } from '@angular/core';
import { patchState, type SignalState, signalState } from '@ngrx/signals';
import { NO_CONTENTS } from '../model/list-contents';
import type { ListDescriptor } from '../model/list-descriptor';
import { during, type ListError } from '../model/list-error';
import type { ListState } from '../model/paged-list';
import { NO_ROWS, pagedListOf, type RowInputs, type RowSource } from '../model/row-source';
import type { Span } from '../model/span';
import type { PageSource } from '../paging/page-reader';
import type { Pager } from '../paging/pager';
import type { ListConsumer, PagerStatus } from '../paging/pager-contracts';
import type { EntryWindow } from '../paging/runs';
import type { ListIdentity } from '../storage/records';
import type { SessionHost } from './list-host';
import type { OpenView } from './open-views';
import { ALL_ROWS, entrySpanOf, reachesEnd, rowWindowOf } from './row-window';

/** Everything that it takes to show one list. */
export interface ListPlan<T> {
  readonly descriptor: ListDescriptor;
  readonly identity: ListIdentity;
  readonly source: PageSource;
  readonly manualPaging: boolean;
  createRows(inputs: RowInputs): RowSource<T>;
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

/**
 * One wrapper's time with one list. A new query gets a new session, so that nothing of the old
 * list has a way into it. It has no effect on anything until it is opened.
 */
export class ListSession<T> implements ListConsumer, OpenView {
  readonly type: string;
  readonly source: PageSource;
  private readonly status: SignalState<SessionState>;
  /** Apart from `status`, as it changes in every frame of a scroll. */
  private readonly range: WritableSignal<Span | undefined>;
  private readonly rows: WritableSignal<RowSource<T>>;
  private pager: Pager | undefined;

  private readonly rowWindow = computed(() =>
    rowWindowOf(
      this.range() ?? (this.plan.manualPaging ? ALL_ROWS : undefined),
      this.source.config,
    ),
  );
  private readonly isSignedOut = computed(() => this.status.state() === 'idle');
  private readonly layout = computed(() => (this.isSignedOut() ? NO_ROWS : this.rows().layout()));

  readonly data = computed(() =>
    pagedListOf(this.plan.descriptor.uniqueIdentifier, this.layout(), this.rows().rowAt()),
  );

  readonly listError = computed(() => {
    if (this.isSignedOut()) return null;
    const { error, failure } = this.status;
    return error() ?? this.rows().layoutError() ?? this.rows().itemError() ?? failure();
  });

  readonly state = computed((): ListState => {
    const state = this.status.isClosed() ? 'idle' : this.status.state();
    if (!AT_REST.includes(state)) return state;
    if (!this.rows().isReady()) return 'restoring';
    return this.listError() ? 'error' : state;
  });

  readonly canLoadMore = computed(() => {
    const { refreshedAt, isComplete } = this.status.contents();
    return refreshedAt > 0 && !isComplete && this.status.state() !== 'restoring';
  });

  readonly isEmpty = computed(() => {
    const rows = this.rows();
    const isKnown = this.status.isOpened() && rows.isReady() && !rows.layoutError();
    return isKnown && this.status.contents().isComplete && this.layout().itemCount === 0;
  });

  readonly total = computed(() => this.status.contents().total);

  constructor(
    private readonly host: SessionHost,
    private readonly plan: ListPlan<T>,
    range: Span | undefined,
  ) {
    this.type = plan.identity.type;
    this.source = plan.source;
    this.status = signalState<SessionState>({
      contents: host.contentsOf(plan.identity) ?? NO_CONTENTS,
      state: 'restoring',
      error: null,
      isOpened: false,
      failure: null,
      isClosed: false,
    });
    this.range = signal(range);
    this.rows = signal(this.createRows());
  }

  open(): void {
    this.pager = this.host.openList(this.plan.identity, this);
  }

  close(): void {
    const { pager } = this;
    if (!pager) return;
    this.pager = undefined;
    this.rows().close();
    this.host.closeList(pager, this);
    patchState(this.status, { isClosed: true });
  }

  /** For an effect: when the rows change without the pager, what they need is loaded too. */
  track(): void {
    this.layout();
    untracked(() => this.pager?.update());
  }

  setRange(range: Span): void {
    const old = this.range();
    if (old?.start === range.start && old.end === range.end) return;
    this.range.set(range);
    this.pager?.update();
  }

  async refresh(): Promise<void> {
    this.host.gateOf(this.type).open();
    void this.heal();
    await this.pager?.refresh();
  }

  async loadMore(): Promise<void> {
    this.host.gateOf(this.type).open();
    await this.pager?.loadMore();
  }

  async retry(): Promise<void> {
    this.host.gateOf(this.type).open();
    await Promise.all([this.heal(), this.pager?.retry()]);
  }

  async heal(): Promise<void> {
    if (!this.pager || this.isSignedOut()) return;
    if (this.status.failure()) this.rows().invalidate();
    patchState(this.status, { failure: null });
    await this.rows().retry();
  }

  wake(isReconnect: boolean): void {
    this.pager?.wake(isReconnect);
    if (isReconnect) void this.heal();
  }

  invalidate(): void {
    this.rows().invalidate();
    // By then, every call of this tick has been made.
    queueMicrotask(() => this.pager?.update());
  }

  fail(error: ListError): void {
    if (!this.isSignedOut()) patchState(this.status, { failure: during('items', error) });
  }

  restart(): void {
    this.rows().close();
    patchState(this.status, { contents: NO_CONTENTS, isOpened: false, failure: null });
    this.rows.set(this.createRows());
  }

  window(): EntryWindow {
    const window = this.rowWindow();
    const layout = this.layout();
    const { length } = this.status.contents().entries;
    const isManual = this.plan.manualPaging && length > 0;
    const wantsMore =
      !isManual && !this.rows().layoutError() && reachesEnd(this.range(), window, layout.length);
    const span = entrySpanOf(window, layout, length);
    return { ...span, wantsMore, isManual };
  }

  onStatus(status: PagerStatus): void {
    const wasRefreshed = status.contents.refreshedAt > this.status.contents().refreshedAt;
    const names = Object.keys(status) as (keyof PagerStatus)[];
    if (names.some((name) => status[name] !== this.status[name]())) {
      const isOpened = this.status.isOpened() || !OPENING.includes(status.state);
      patchState(this.status, { ...status, isOpened }, wasRefreshed ? { failure: null } : {});
    }
    if (!this.isSignedOut()) this.rows().load();
  }

  private createRows(): RowSource<T> {
    return this.plan.createRows({ contents: this.status.contents, window: this.rowWindow });
  }
}
