import { ListError } from '../model/list-error';
import { Crossing } from './crossing';
import type { Slot } from './page';
import { endOf } from './page-slots';
import type { PagedTarget } from './paged-target';
import {
  LostPlace,
  meansPastTheEnd,
  noProgress,
  refusedPage,
  unsteadyOrder,
} from './paging-errors';
import { type Outcome, RunEnd } from './run-end';
import { withoutRun } from './runs';

const MAX_PROBES = 24;
/** A run other than the head may have moved either way, so it is soon sought afresh. */
const MAX_MISSES_OFF_HEAD = 3;
/** Servers that limit how deep a list can be read do so at a round number. */
const ROUND_DEPTH = 1000;

/** Adds one page to a run of an offset or page-number API, with proof that nothing lies between. */
export class RunExtender {
  private readonly end: RunEnd;
  /** The server has refused a slot that reached further. */
  private ceiling = Infinity;
  /** Where the run ended when a page last confirmed it. */
  private foundAt: number | undefined;

  /** `from` is an index at or after the start of the run. */
  constructor(
    private readonly target: PagedTarget,
    from: number,
  ) {
    this.end = new RunEnd(target, from);
  }

  async extend(): Promise<void> {
    const { target, end } = this;
    for (let probes = 0; probes < MAX_PROBES; probes++) {
      const { slots } = target;
      const slot = end.nextSearch() ?? slots.across(end.boundary, this.ceiling);
      const outcome = await (slot
        ? this.probe(slot)
        : new Crossing(target, end, slots.endingAt(end.boundary)).cross());
      if (outcome === 'grew') return;
      if (end.misses > MAX_MISSES_OFF_HEAD && end.run !== target.contents.runs[0]) {
        target.write(withoutRun(target.contents, end.run));
        return;
      }
      if (probes === MAX_PROBES / 2) target.habits.stopVaryingLimit();
      if (target.slots.kind !== slots.kind) end.searchAfresh();
    }
    const explain = target.habits.isUnsteady ? unsteadyOrder : noProgress;
    throw new LostPlace(explain(target.source.subject));
  }

  /** Reads a slot that should overlap the run. */
  private async probe(slot: Slot): Promise<Outcome> {
    const { target, end } = this;
    const { kind } = target.slots;
    const page = await target.read(slot).catch((thrown: unknown) => {
      // A server in front of a search engine may pass its refusal on as a fault of its own.
      const isFault = thrown instanceof ListError && thrown.status === 500;
      if (isFault && roundDepthIn(slot) > slot.offset) return thrown;
      throw thrown;
    });
    if (page instanceof ListError) return this.refused(slot, page);
    const outcome = end.take(page);
    if (outcome === 'inside') this.foundAt = end.boundary;
    if (target.slots.kind === kind) {
      return outcome === 'at-end' ? new Crossing(target, end, page).cross() : outcome;
    }
    // The page has shown that only numbers count. It may happen to be the next one.
    const isNext = outcome === 'missed' && page.isNumbered && page.offset === end.boundary;
    return isNext
      ? new Crossing(target, end, target.slots.endingAt(end.boundary)).crossTo(page)
      : outcome;
  }

  /** A refusal may mean that the slot begins past the end, or that it ends too deep. */
  private refused(slot: Slot, error: ListError): Outcome {
    const { contents, habits, source, isRetry } = this.target;
    const { boundary, run } = this.end;
    const { total = Infinity } = contents;
    const depth = endOf(slot);
    if (total === boundary && !habits.filters && depth > total) return this.end.complete();

    const halfway = isRetry ? (boundary + depth) >> 1 : 0;
    const ceiling = [total, roundDepthIn(slot), halfway].find((it) => it > boundary && it < depth);
    if (ceiling !== undefined && slot.offset < boundary && ceiling < this.ceiling) {
      this.ceiling = ceiling;
      return 'inside';
    }
    // A search has since found the run where it was, so the list has not shrunk.
    const isAgain = depth > boundary && this.foundAt === boundary && !habits.filters;
    const isShallow = boundary < source.config.networkPageSize;
    const mayBePastTheEnd =
      meansPastTheEnd(error, source.paging) || slot.offset >= total || isShallow || isRetry;
    if (mayBePastTheEnd && !(isAgain && total > boundary)) return this.end.miss(slot.offset);
    const failure = refusedPage(error, run.end);
    // No server limits the depth to less than a page, so it is the run that is wrong.
    throw isShallow ? new LostPlace(failure) : failure;
  }
}

/** The last round number before the slot's end. */
function roundDepthIn(slot: Slot): number {
  return Math.floor((endOf(slot) - 1) / ROUND_DEPTH) * ROUND_DEPTH;
}
