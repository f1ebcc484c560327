import { type ListContents, NO_CONTENTS } from '../model/list-contents';
import { isSameValue } from '../model/plain-value';
import type { Purpose } from '../model/recording';
import { type IdKey, idKey, type RemoteId } from '../model/remote-id';
import type { Span } from '../model/span';
import type { Urgency } from '../requests/request-queue';
import type { ChangeLog, Mark } from '../storage/change-log';
import { recounted, sortedBy } from './amendments';
import { endingWith, refreshWith, withTail } from './join/edits';
import { join, land } from './join/join';
import { withPolled, withViewUnchecked } from './join/polling';
import { checkedCount, lastIdOf } from './join/runs';
import {
  isRefusal,
  LostPlace,
  noProgress,
  tooManyEmptyPages,
  unsteadyOrder,
} from './paging-errors';
import { landOn } from './plan/land-on';
import type { Need } from './plan/list-needs';
import { Planner } from './plan/planner';
import type { Target } from './plan/target';
import { Habits } from './read/habits';
import type { Asker, PageReader, PageSource } from './read/page-reader';
import { checkLength, isTop, type Reply, saysMore, type Slot } from './read/reply';
import { Slots } from './read/slots';
import { checkWhole, sliceAtTop } from './read/to-slice';
import type { Slice } from './slice';
import type { ListEdit, StoredList } from './stored-list';

/** What a list's jobs have learned. It is not stored, as it is quickly learned again. */
export interface Memory {
  learned?: { readonly habits: Habits; readonly refreshedAt: number };
  drift: number;
  /** The cursor that leads on from each page's last id. */
  readonly cursors: Map<IdKey, string>;
}

/** What a job works with. All of it outlives the job. */
export interface JobContext {
  readonly list: StoredList;
  readonly log: Pick<ChangeLog, 'mark'>;
  readonly reader: PageReader;
  readonly memory: Memory;
  source(): PageSource;
}

/** Requests that may go by without checking more entries. */
const MAX_IDLE_REQUESTS = 40;

/**
 * One spell of requests for a list. It is the only way from a reply to the list, and once it is
 * aborted every read throws, so a reply that has lost a race has nowhere to go.
 */
export class PagingJob implements Target {
  urgency: Urgency = 'further page';
  purpose: Purpose | null = null;
  mayGrow = true;
  readonly #controller = new AbortController();
  #planner = new Planner(this, true);
  #progress = { checked: -1, idleRequests: 0 };
  #hasStartedOver = false;
  #mark: Mark;

  constructor(
    private readonly context: JobContext,
    readonly isRetry: boolean,
  ) {
    this.#mark = context.log.mark();
  }

  get isAborted(): boolean {
    return this.#controller.signal.aborted;
  }

  get source(): PageSource {
    return this.context.source();
  }

  get list(): ListContents {
    return this.context.list.contents;
  }

  /** Learned anew after a refresh, whichever tab has made it. */
  get habits(): Habits {
    const { memory } = this.context;
    const { list, source } = this;
    const { learned } = memory;
    const isSameSize = learned?.habits.config.networkPageSize === source.config.networkPageSize;
    if (isSameSize && learned.refreshedAt === list.refreshedAt) return learned.habits;
    const habits = new Habits(source.paging, source.config, list);
    memory.learned = { habits, refreshedAt: list.refreshedAt };
    return habits;
  }

  get slots(): Slots {
    return new Slots(this.habits);
  }

  get drift(): number {
    return this.context.memory.drift;
  }

  set drift(drift: number) {
    this.context.memory.drift = drift;
  }

  abort(): void {
    this.#controller.abort();
  }

  /** Fetches the first page. True if it has new ids above old ones. A poll gives the `views`. */
  async refresh(views?: () => readonly Span[]): Promise<boolean> {
    const before = this.list;
    this.#hasStartedOver = false;
    const { entries, total } = await this.#startOver(views);
    // A short page with no word on more may be the whole list. To find out before anyone looks
    // keeps the old tail from showing for a moment.
    const { first, config } = this.habits;
    const isSilent = first && saysMore(first) === undefined && total === undefined;
    const [run] = this.list.runs;
    const hasTail = this.context.list.phase === 'ready' && run?.end !== this.list.entries.length;
    if (isSilent && entries.length < config.networkPageSize && hasTail) {
      const view = { start: 0, end: 0 };
      await this.step({ ...view, view, length: 0, wantsMore: true, mayGrow: true });
    }
    const isNew = entries.map(({ id }) => !before.entries.find(id));
    return (
      before.refreshedAt > 0 && isNew.slice(0, Math.max(1, isNew.lastIndexOf(false))).includes(true)
    );
  }

  /** Brings the list nearer to a need. If it has lost its place, it starts from the top, once. */
  async step(need: Need): Promise<void> {
    this.#mark = this.context.log.mark();
    this.mayGrow = 'id' in need || need.mayGrow || this.list.isComplete;
    if ('id' in need)
      return landOn(this, need.id).then(
        () => need.end(),
        (error: unknown) => need.fail(error),
      );
    try {
      this.#watchProgress();
      await this.#planner.step(need);
    } catch (thrown) {
      if (!(thrown instanceof LostPlace)) throw thrown;
      if (this.habits.disorder > 0) throw unsteadyOrder(this.source.subject);
      if (this.#hasStartedOver) throw thrown.failure;
      this.#hasStartedOver = true;
      await this.#startOver();
      this.edit((list) => ({ ...list, tailCursor: undefined }));
    }
  }

  async ask(slot: Slot): Promise<Reply> {
    this.#progress.idleRequests++;
    try {
      return await this.context.reader.read(this.#asker, slot);
    } catch (thrown) {
      const isFirstPage = isTop(slot) && slot.limit === this.source.config.networkPageSize;
      if (isFirstPage || !isRefusal(thrown)) throw thrown;
      return { slot, startedAt: 0, entries: [], refusal: thrown };
    }
  }

  positionOf(id: RemoteId): Promise<number | undefined> {
    return this.context.reader.positionOf(this.#asker, id);
  }

  lay(slice: Slice, mayLand = false): boolean {
    const { list, habits } = this;
    const isTail = isSameValue(slice.follows, { is: 'cursor', token: list.tailCursor });
    const laid = (isTail ? withTail : mayLand && slice.entries.length > 0 ? land : join)(
      list,
      slice,
    );
    if (laid) checkWhole(this, laid);
    if (isTail && lastIdOf(laid ?? list) !== lastIdOf(list)) this.#progress.idleRequests = 0;
    // A slice that has met nothing still says how long the list is.
    const next = laid ?? (list.total === slice.total ? list : { ...list, total: slice.total });
    const mayGrow = this.mayGrow || habits.paging === 'cursor';
    const hasShifted = list.total !== undefined && list.total !== next.total;
    const noted = hasShifted ? { ...next, hasShifted } : next;
    this.#commit(slice, () => (mayGrow ? noted : endingWith(noted, lastIdOf(list))), habits);
    return laid !== undefined;
  }

  edit(edit: ListEdit): void {
    this.#controller.signal.throwIfAborted();
    this.context.list.edit(withinLimit(edit, this.source.subject));
  }

  withViewsUnchecked(list: ListContents, views: readonly Span[]): ListContents {
    const { paging, fetchAround } = this.source;
    const { cursors } = this.context.memory;
    const means = { cursors, mayLand: paging !== 'cursor' || Boolean(fetchAround) };
    return views.reduce((next, view) => withViewUnchecked(next, view, means), list);
  }

  get #asker(): Asker {
    return {
      source: this.source,
      signal: this.#controller.signal,
      urgency: this.urgency,
      purpose: this.purpose,
    };
  }

  /** Makes the first page the only checked one. The other rows stay, and so does the reader. */
  async #startOver(views?: () => readonly Span[]): Promise<Slice> {
    this.#mark = this.context.log.mark();
    const { source, list } = this;
    const time = Date.now();
    const habits = new Habits(source.paging, source.config, { ...list, pageSize: 0 });
    const reading = {
      source,
      habits,
      slots: new Slots(habits),
      list: NO_CONTENTS,
      ask: (slot: Slot) => this.ask(slot),
    };
    const slice = await sliceAtTop(reading);
    const inView = views?.();
    const refreshed: ListEdit = (it) => {
      // Another tab may have made a later refresh meanwhile.
      if (it.refreshedAt > slice.startedAt) return it;
      const doubted = inView && this.withViewsUnchecked(it, inView);
      return (doubted && withPolled(doubted, slice)) ?? refreshWith(it, slice, time);
    };
    this.#commit(slice, refreshed, habits);
    this.context.memory.learned = { habits, refreshedAt: this.list.refreshedAt };
    this.#planner = new Planner(this, false);
    this.#progress = { checked: -1, idleRequests: 0 };
    return slice;
  }

  /** Makes the edit that a slice calls for, and notes what that says of the server. */
  #commit(slice: Slice, edit: ListEdit, habits: Habits): void {
    const before = this.list;
    const amend = this.amendmentOf(slice);
    const { pageSize } = habits;
    const ignoresLimit = habits.has('ignores limits');
    this.edit((list) => {
      const next = edit(list);
      return next === list ? list : { ...amend(list, next), pageSize, ignoresLimit };
    });
    const { cursors } = this.context.memory;
    const [last, { after }] = [slice.entries.at(-1), slice];
    if (last && after.is === 'cursor') cursors.set(idKey(last.id), after.token);
    const unreadIn = ({ entries, total = NaN }: ListContents) => total - entries.length;
    const growth =
      lastIdOf(before) === lastIdOf(this.list) ? unreadIn(this.list) - unreadIn(before) : NaN;
    this.drift = this.drift + growth || 0;
  }

  private amendmentOf(slice: Slice): (before: ListContents, laid: ListContents) => ListContents {
    const { source, context } = this;
    const concurrent = this.#mark.since(slice.startedAt);
    return (before, laid) => {
      const sorted = source.order ? sortedBy(source.order, laid, slice, source) : laid;
      const lagging = source.lagging?.(slice.startedAt, before, sorted) ?? [];
      const replayed = context.list.after([...lagging, ...concurrent], sorted);
      const hasOrder = source.order !== undefined && !sorted.isUnsorted;
      const isCounted = concurrent.some(({ kind }) => kind === 'put' || kind === 'remove');
      return recounted({ before, laid: sorted, replayed }, slice, { isCounted, hasOrder });
    };
  }

  #watchProgress(): void {
    const checked = checkedCount(this.list);
    if (checked > this.#progress.checked) this.#progress = { checked, idleRequests: 0 };
    if (this.#progress.idleRequests < MAX_IDLE_REQUESTS) return;
    const { subject, paging } = this.source;
    const isEmpty = paging === 'cursor' && this.habits.recent[0]?.entries.length === 0;
    throw isEmpty ? tooManyEmptyPages(subject) : new LostPlace(noProgress(subject));
  }
}

export function withinLimit(edit: ListEdit, subject: string): ListEdit {
  return (contents) => {
    const next = edit(contents);
    checkLength(next.entries.idCount, subject);
    return next;
  };
}
