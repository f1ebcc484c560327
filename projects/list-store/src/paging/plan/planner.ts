import type { ListContents, Run } from '../../model/list-contents';
import type { RemoteId } from '../../model/remote-id';
import { contains } from '../../model/span';
import { holeAt, withoutStretch } from '../join/holes';
import {
  offsetAt,
  runAbove,
  runBelow,
  runHolding,
  runWith,
  uncheckedAround,
  uncheckedCount,
  withUnchecked,
} from '../join/runs';
import { sliceAtCursor } from '../read/by-cursor';
import { sliceAfter, sliceBefore } from '../read/by-offset';
import { sliceAtTop } from '../read/to-slice';
import { landOn } from './land-on';
import type { PageNeed } from './list-needs';
import { Search } from './search';
import type { Target } from './target';

/** Pages of new ids that may go by without meeting the entries in view, before those count as gone. */
const MAX_PAGES_WITHOUT_MEETING = 40;
/** Ids are often deleted in a row, so the very next one is not worth a request. */
const FIRST_DISTANCE = 8;

/** Chooses the next slice, to get one run to cover a window. It lives until the next refresh. */
export class Planner {
  readonly #search: Search;
  /** A search has failed, so unchecked entries are walked to until one is met. */
  #isWalking = false;
  /** Ids that `fetchAround` has not found. */
  readonly #absent = new Set<RemoteId>();
  #unmet: { readonly id: RemoteId; readonly pages: number } | undefined;

  /** `isCursorOld` says that the list's cursors come from an earlier spell of work. */
  constructor(
    private readonly target: Target,
    private isCursorOld: boolean,
  ) {
    this.#search = new Search(target);
  }

  /** It extends the run that has the first row in view, or one that is near. Else it starts one there. */
  async step(need: PageNeed): Promise<void> {
    const { list, source, slots } = this.target;
    const focus = Math.max(0, Math.min(need.view.start, need.length - 1));
    const run = runHolding(list, focus);
    if (run) {
      const isShort = run.end < need.end || (need.wantsMore && run.after.is !== 'end');
      return isShort ? this.#goDown(run, need) : this.#goUp(run, need);
    }
    const [above, below] = [runAbove(list, focus), runBelow(list, focus)];
    if (need.start - (above?.end ?? 0) < slots.size / 2) return this.#goDown(above, need);
    if (below && below.start - need.view.end < slots.size / 2) return this.#goUp(below, need);
    if (source.paging === 'cursor') return this.#reachByCursor(focus, above, need);
    return this.reachByOffset(focus, above, need);
  }

  /** With no run, it starts one at the top. */
  async #goDown(run: Run | undefined, need: PageNeed): Promise<void> {
    const { target } = this;
    if (!run) return void this.#search.lay(await sliceAtTop(target), 0);
    const { list } = target;
    await this.extend(run, false);
    if (uncheckedCount(target.list) < uncheckedCount(list)) this.#isWalking = false;
    this.#countUnmet(list, run, Math.min(need.view.end, need.length) - 1);
  }

  async #goUp(run: Run, need: PageNeed): Promise<void> {
    const { list } = this.target;
    await this.extend(run, true);
    this.#countUnmet(list, run, need.view.start);
  }

  /** Reads across one edge of a run. A run whose edge is not found becomes unchecked. */
  private async extend(run: Run, isUp: boolean): Promise<void> {
    const { target } = this;
    const search = this.#search;
    const [edge, index] = isUp ? [run.before, run.start] : [run.after, run.end];
    const id =
      run.end > run.start ? target.list.entries.at(isUp ? index : index - 1)?.id : undefined;
    if (target.source.paging === 'cursor') {
      if (edge.is === 'cursor') await this.#follow(edge.token, index, isUp);
      else target.edit((list) => ({ ...list, runs: list.runs.filter((it) => it !== run) }));
      return;
    }
    const at = edge.is === 'offset' ? edge.at : offsetAt(target.list, index);
    const readAcross = () => (isUp ? sliceBefore : sliceAfter)(target, at, id);
    if (id === undefined) return void search.lay(await readAcross(), at);
    const offset = () => {
      const [now, place] = [runWith(target.list, id), target.list.entries.indexOf(id)];
      const outer = isUp ? now?.start === place && now.before : now?.end === place + 1 && now.after;
      return outer && outer.is === 'offset' ? outer.at : undefined;
    };
    const { size, overlap } = target.slots;
    const lead = isUp ? size - overlap : overlap;
    if (await search.find({ offset, lead, floor: 0, length: run.end - run.start, readAcross }))
      return;
    const lost = runWith(target.list, id);
    if (lost) target.edit((list) => withUnchecked(list, lost));
  }

  private async reachByOffset(
    focus: number,
    above: Run | undefined,
    need: PageNeed,
  ): Promise<void> {
    const { target } = this;
    const search = this.#search;
    const { list } = target;
    const { size, overlap } = target.slots;
    const floor = above ? offsetAt(list, above.end) : 0;
    const at = Math.max(floor, offsetAt(list, focus));
    const known = [focus, Math.min(need.view.end, focus + size) - 1].find((it) =>
      list.entries.at(it),
    );
    if (search.ceiling < floor) search.ceiling = Infinity;
    if (at >= search.ceiling) {
      if (search.ceiling - floor < 1.5 * size) return this.#goDown(above, need);
      const half = (floor + search.ceiling) >> 1;
      return search.probe(half, half, known === undefined);
    }

    // The rows in view come first. If there is room, the rows above them come too.
    const isRoomy = focus - need.start < 0.75 * size;
    const first = isRoomy ? need.start - overlap : Math.min(focus, need.view.end - size);
    if (known !== undefined)
      return this.#isWalking
        ? this.#goDown(above, need)
        : this.#searchFor(known, known - first, floor);
    // A page that is one short of full shows that the list ends with it.
    const from = Math.min(at + first - focus, (list.total ?? Infinity) - size + 1);
    return search.probe(at, from, true);
  }

  /** Looks for the unchecked entry at `index`, with `lead` entries before it. */
  async #searchFor(index: number, lead: number, floor: number): Promise<void> {
    const { target } = this;
    const search = this.#search;
    const { list } = target;
    const id = list.entries.at(index)?.id;
    if (id === undefined) return;
    const offset = () => {
      const place = target.list.entries.indexOf(id);
      return place < 0 || runHolding(target.list, place) ? undefined : offsetAt(target.list, place);
    };
    const { start, end } = uncheckedAround(list, index);
    if (await search.find({ offset, lead, floor, length: end - start })) target.drift = 0;
    else if (!(target.source.positionOf && (await landOn(target, id)))) {
      // An island may be any distance from the run above, so it cannot be walked to.
      if (index < list.entries.top.length) this.#isWalking = true;
      else this.#giveUp(id);
    }
  }

  async #reachByCursor(focus: number, above: Run | undefined, need: PageNeed): Promise<void> {
    const { list, source } = this.target;
    // In a hole, the nearer side grows.
    const hole = holeAt(list, focus);
    const isNearerBelow = hole && hole.end - need.view.end < focus - hole.start;
    const index = hole ? (isNearerBelow ? hole.end : hole.start - 1) : focus;
    const [run, id] = [runHolding(list, index), list.entries.at(index)?.id];
    if (run && isNearerBelow) return this.#goUp(run, need);
    if (!run && id !== undefined && source.fetchAround) return this.#landNear(index, id, need);
    // The rows that the reader waits for come before the walk that checks those above them.
    if (need.wantsMore && list.tailCursor && !hole)
      return this.#follow(list.tailCursor, list.entries.length, false);
    return this.#goDown(above, need);
  }

  /** Reads the page that a cursor leads to from `offset`. */
  async #follow(token: string, offset: number, isBackwards: boolean): Promise<void> {
    const { target, isCursorOld: isOld } = this;
    const { list, source, mayGrow, isRetry } = target;
    this.isCursorOld = false;
    // A cursor stands for the end of its page, so that page must end where the list does.
    const room = mayGrow || isBackwards ? Infinity : Math.max(1, list.entries.length - offset);
    const limit = Math.min(room, source.config.networkPageSize);
    target.lay(await sliceAtCursor(target, { token, isBackwards, offset, limit, isOld, isRetry }));
  }

  /** Checks the entry `id` by `fetchAround`. If the server lacks it, others are tried at doubling distances. */
  async #landNear(index: number, id: RemoteId, need: PageNeed): Promise<void> {
    const { target } = this;
    const absent = this.#absent;
    const { list } = target;
    const { start, end } = uncheckedAround(list, index);
    for (
      let distance = 0;
      distance < 2 * (end - start + FIRST_DISTANCE);
      distance = 2 * distance || FIRST_DISTANCE
    ) {
      for (const at of [Math.min(index + distance, end), Math.max(index - distance, start - 1)]) {
        const run = runHolding(list, at);
        if (run) return at > index ? this.#goUp(run, need) : this.#goDown(run, need);
        const other = list.entries.at(Math.max(start, Math.min(at, end - 1)))?.id ?? id;
        if (absent.has(other)) continue;
        if (!(await landOn(target, other))) absent.add(other);
        return;
      }
    }
    this.#giveUp(id);
  }

  /**
   * A view that holds on to an entry which the server no longer has would have a run grow towards it
   * for ever. So this counts the steps that have brought new ids and met no old one, while the
   * entry at `index` of `before` has stayed in view.
   */
  #countUnmet(before: ListContents, run: Run, index: number): void {
    const { list, drift } = this.target;
    const id = contains(run, index) ? undefined : before.entries.at(index)?.id;
    // As many new ids as the total has gained are to be expected.
    if (id === undefined || drift > 0 || list.entries.idCount <= before.entries.idCount) return;
    const hasMet = uncheckedCount(list) < uncheckedCount(before);
    this.#unmet = { id, pages: hasMet ? 0 : 1 + (this.#unmet?.id === id ? this.#unmet.pages : 0) };
    // Once `fetchAround` has denied ids there, one such step is enough.
    if (this.#unmet.pages >= (this.#absent.size > 0 ? 1 : MAX_PAGES_WITHOUT_MEETING))
      this.#giveUp(id);
  }

  /** Forgets an entry, and those around it that no slice has met either. */
  #giveUp(id: RemoteId): void {
    this.#search.ceiling = Infinity;
    this.target.edit((given) => {
      const place = given.entries.indexOf(id);
      const run = runHolding(given, place);
      const list = run ? withUnchecked(given, run) : given;
      return place < 0 ? list : withoutStretch(list, uncheckedAround(list, place));
    });
  }
}
