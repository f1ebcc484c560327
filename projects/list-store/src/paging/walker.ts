import { type ListContents, NO_CONTENTS } from '../model/list-contents';
import { isSameValue } from '../model/plain-value';
import { idKey, type RemoteId } from '../model/remote-id';
import type { Span } from '../model/span';
import type { Mark } from '../storage/change-log';
import { recounted, sortedBy } from './amendments';
import { endingWith, refreshWith, withTail } from './join/edits';
import { join, land } from './join/join';
import { withPolled } from './join/polling';
import { checkedCount, lastIdOf } from './join/runs';
import {
  isRefusal,
  LostPlace,
  noProgress,
  tooManyEmptyPages,
  unsteadyOrder,
} from './paging-errors';
import type { JobContext, PagingJob, Top } from './paging-job';
import { landOn } from './plan/land-on';
import type { Need } from './plan/list-needs';
import { Planner } from './plan/planner';
import type { Target } from './plan/target';
import { Habits } from './read/habits';
import type { PageSource } from './read/page-reader';
import { isTop, type Reply, saysMore, type Slot } from './read/reply';
import { Slots } from './read/slots';
import { checkWhole, sliceAtTop } from './read/to-slice';
import type { Slice } from './slice';
import type { ListEdit } from './stored-list';

/** Takes a job's replies into the list, and chooses its requests. With all that it uses, it is a lazy chunk. */
export class Walker implements Target {
  mayGrow = true;
  readonly isRetry: boolean;
  private readonly context: JobContext;
  #planner = new Planner(this, true);
  #mark: Mark;

  constructor(private readonly job: PagingJob) {
    this.isRetry = job.isRetry;
    this.context = job.context;
    this.#mark = job.context.log.mark();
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

  /** True if the first page has new ids above old ones. A poll gives the `views`. */
  async refresh(top: Top, views?: () => readonly Span[]): Promise<boolean> {
    const { before } = top;
    this.job.patience.hasStartedOver = false;
    const { entries, total } = await this.#startOver(top, views);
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
      if (this.job.patience.hasStartedOver) throw thrown.failure;
      this.job.patience.hasStartedOver = true;
      await this.#startOver(await this.job.readTop());
      this.edit((list) => ({ ...list, tailCursor: undefined }));
    }
  }

  async ask(slot: Slot): Promise<Reply> {
    this.job.patience.idleRequests++;
    try {
      return await this.job.read(slot);
    } catch (thrown) {
      const isFirstPage = isTop(slot) && slot.limit === this.source.config.networkPageSize;
      if (isFirstPage || !isRefusal(thrown)) throw thrown;
      return { slot, startedAt: 0, entries: [], refusal: thrown };
    }
  }

  positionOf(id: RemoteId): Promise<number | undefined> {
    return this.job.positionOf(id);
  }

  lay(slice: Slice, mayLand = false): boolean {
    const { list, habits } = this;
    const isTail = isSameValue(slice.follows, { is: 'cursor', token: list.tailCursor });
    const laid = (isTail ? withTail : mayLand && slice.entries.length > 0 ? land : join)(
      list,
      slice,
    );
    if (laid) checkWhole(this, laid);
    if (isTail && lastIdOf(laid ?? list) !== lastIdOf(list)) this.job.patience.idleRequests = 0;
    // A slice that has met nothing still says how long the list is.
    const next = laid ?? (list.total === slice.total ? list : { ...list, total: slice.total });
    const mayGrow = this.mayGrow || habits.paging === 'cursor';
    const hasShifted = list.total !== undefined && list.total !== next.total;
    const noted = hasShifted ? { ...next, hasShifted } : next;
    this.#commit(slice, () => (mayGrow ? noted : endingWith(noted, lastIdOf(list))), habits);
    return laid !== undefined;
  }

  edit(edit: ListEdit): void {
    this.job.edit(edit);
  }

  /** Makes the first page the only checked one. The other rows stay, and so does the reader. */
  async #startOver(
    { reply, before, mark, time }: Top,
    views?: () => readonly Span[],
  ): Promise<Slice> {
    this.#mark = mark;
    const { source } = this;
    const atHand = [Promise.resolve(reply)];
    const habits = new Habits(source.paging, source.config, { ...before, pageSize: 0 });
    const reading = {
      source,
      habits,
      slots: new Slots(habits),
      list: NO_CONTENTS,
      ask: (slot: Slot) => atHand.pop() ?? this.ask(slot),
    };
    const slice = await sliceAtTop(reading);
    const inView = views?.();
    const refreshed: ListEdit = (it) => {
      // Another tab may have made a later refresh meanwhile.
      if (it.refreshedAt > slice.startedAt) return it;
      const doubted = inView && this.job.withViewsUnchecked(it, inView);
      return (doubted && withPolled(doubted, slice)) ?? refreshWith(it, slice, time);
    };
    this.#commit(slice, refreshed, habits);
    this.context.memory.learned = { habits, refreshedAt: this.list.refreshedAt };
    this.#planner = new Planner(this, false);
    this.job.patience.forgetProgress();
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
    if (!this.job.patience.isSpent(checkedCount(this.list))) return;
    const { subject, paging } = this.source;
    const isEmpty = paging === 'cursor' && this.habits.recent[0]?.entries.length === 0;
    throw isEmpty ? tooManyEmptyPages(subject) : new LostPlace(noProgress(subject));
  }
}
