import { signal } from '@angular/core';
import type { PagedList, PagedListWrapper, RowKey } from '../../model/paged-list';
import { isSameValue } from '../../model/plain-value';
import { isUnknownAt, nameOfRows } from '../../model/row-source';
import { clip, contains, covers, isSameSpan, type Span } from '../../model/span';
import {
  type Anchor,
  FIRST_ESTIMATE,
  LIST_BOTTOM,
  LIST_TOP,
  ListGeometry,
  type RowAnchor,
} from './list-geometry';
import type { Grid } from './row-elements';
import { type RowSlot, slotsOf } from './row-slots';
import { type Arrangement, ScreenRows } from './screen-rows';
import type { Movement } from './scroll-track';
import { survivingRow } from './surviving-row';
import { UnseenRows } from './unseen-rows';

/** Rendered before anything can be measured, as on a server. */
const FIRST_ROWS = 20;

/** A scroll renders this many of its steps ahead, so that the next ones find their rows ready. */
const STEPS_AHEAD = 2;

const NO_SPAN: Span = { start: 0, end: 0 };

/** A row in view keeps its view while fewer than this many come between it and the anchor. */
const MAX_ROWS_BETWEEN = 100;

/** Decides which rows are rendered, and keeps the anchor on its row. It never touches the page. */
export class RenderedRows {
  readonly slots = signal<readonly RowSlot[]>([]);
  /** The index of the header that sticks, or -1. */
  readonly stuckHeader = signal(-1);
  /** The height of a line that has not loaded. */
  readonly estimate = signal(FIRST_ESTIMATE);
  /** The list's last row is rendered. */
  readonly isAtEnd = signal(true);
  /** Undefined for a plain list, and until a grid has been measured. */
  readonly grid = signal<Grid | undefined>(undefined, { equal: isSameValue });
  readonly visibleRange = signal(NO_SPAN, { equal: isSameSpan });
  readonly isAtStart = signal(true);
  readonly unseen = new UnseenRows();
  readonly geometry = new ListGeometry();

  /** The rows that `slots` holds in one run. */
  range = NO_SPAN;

  /** The anchor is on an id that was located, and the rows after it may have yet to come. */
  isAwaitingRoom = false;

  #list: PagedListWrapper<unknown> | undefined;
  /** What was on screen when the range was last fitted, and what the list was told of it. */
  #visible: Span | undefined;
  #reported: Span | undefined;
  /** The anchor as the user's scrolling left it, on a row that nobody asked for. */
  #scrolledTo: Anchor | undefined;
  /** Pixels rendered ahead of a scroll. Negative on the way up. */
  #lead = 0;
  #published: readonly unknown[] = [];

  /** `onLeap` is told when more than a screen of rows has come or gone above the view. */
  constructor(private readonly onLeap: () => void) {}

  get rows(): ScreenRows {
    return this.geometry.rows;
  }

  /** False for another wrapper, a new query or the other direction. */
  shows(list: PagedListWrapper<unknown>, { isReversed }: Arrangement): boolean {
    const { rows } = this;
    const isSameList = list === this.#list && nameOfRows(list.data()) === nameOfRows(rows.list);
    return isSameList && isReversed === rows.isReversed;
  }

  /** Takes in the list's latest rows. */
  follow(
    list: PagedListWrapper<unknown>,
    data: PagedList<unknown>,
    arrangement: Arrangement,
  ): void {
    const { geometry, rows: before } = this;
    const hasReflowed = arrangement.columns !== before.columns;
    const rows = () => new ScreenRows(data, arrangement);
    if (!this.shows(list, arrangement)) this.#startOver(list, rows());
    else if (data !== before.list || hasReflowed) this.#holdPlaceIn(rows());
    if (hasReflowed) geometry.forgetHeights();
  }

  /** Moves the range to what the geometry now has in view, and tells the list. */
  fitRange(isScrolling: boolean): void {
    const { geometry, range } = this;
    const visible = this.#visible;
    const lead = isScrolling ? this.#lead : 0;
    const isAhead =
      lead !== 0 &&
      visible &&
      covers(range, geometry.rowsToRender()) &&
      covers(visible, geometry.rowsInView());
    if (isAhead) return;
    this.range = geometry.rowsToRender(lead);
    this.#report(geometry.rowsInView(lead));
  }

  /** Writes the signals that the template shows. Returns whether to render and measure again. */
  publish(focusedKey: RowKey | undefined, kept: readonly (RowKey | undefined)[]): boolean {
    const { rows, geometry } = this;
    const first = rows.isReversed ? rows.length - FIRST_ROWS : 0;
    const wanted = this.#visible ? this.range : { start: first, end: first + FIRST_ROWS };
    const range = (this.range = rows.linesOf(clip(wanted, rows.length)));
    const estimate = geometry.heights.estimate * rows.columns - geometry.gap;
    const top = this.#visible ? geometry.rowsInView().start : range.start;
    const header = rows.headerIndexAt(Math.min(top, range.end - 1));
    const causes = [range.start, range.end, rows, estimate, header, focusedKey, ...kept];
    if (causes.every((cause, at) => cause === this.#published[at])) return false;
    // The slots stay the same when the range reaches the stuck header, which then needs its height.
    const hasMoved = range.start !== this.#published[0];
    this.#published = causes;

    const shown = () => [this.slots(), this.stuckHeader(), this.estimate(), this.isAtEnd()];
    const before = shown();
    this.slots.set(slotsOf(rows, range, { header, focusedKey, kept }, this.slots()));
    this.stuckHeader.set(header);
    this.estimate.set(estimate);
    this.isAtEnd.set(rows.isReversed ? range.start === 0 : range.end === rows.length);
    return hasMoved || shown().some((value, at) => value !== before[at]);
  }

  scroll({ by, to }: Movement): void {
    const { geometry, rows } = this;
    const position = typeof to === 'number' ? to : geometry.position + by;
    const isNear = to === undefined && Math.abs(by) < geometry.viewHeight;
    // The list loads the lead as if it were in view, so a longer one makes a refresh cost more.
    const reach = Math.min(STEPS_AHEAD * Math.abs(by), geometry.viewHeight / 2);
    this.#lead = isNear ? Math.sign(by) * reach : 0;
    const isFar = Math.abs(by) > geometry.viewHeight || this.range.end < rows.length;
    if (to === 'end' && (isFar || rows.isReversed)) {
      geometry.anchor = { edge: 'bottom', past: geometry.room.after };
    } else {
      // A row that was on screen stays the anchor until the rows that come in have been measured.
      const index = isNear ? geometry.anchorIndex : geometry.indexAt(position);
      const isAtTop = typeof to === 'number' && to <= 0;
      geometry.anchor = isAtTop ? { edge: 'top', past: -to } : geometry.anchorOn(index, position);
      this.#scrolledTo = geometry.anchor;
    }
  }

  /** Takes the page as it is found, so that showing a list does not move it. */
  adopt(movement: Movement): void {
    const { geometry, rows } = this;
    const isBelowView = typeof movement.to === 'number' && movement.to <= -geometry.viewHeight;
    if ('edge' in geometry.anchor && (!rows.isReversed || isBelowView)) this.scroll(movement);
  }

  /** Ends an update: says what is in view, and chooses what holds it. */
  settle(): void {
    const { geometry, rows } = this;
    const scrolledTo = this.#scrolledTo;
    this.#scrolledTo = undefined;
    const all = geometry.rowsInView();
    this.visibleRange.set(geometry.isInView ? rows.spanInList(all) : NO_SPAN);
    const isAtStart = geometry.edgeInView()?.edge === (rows.isReversed ? 'bottom' : 'top');
    const first = geometry.isInView ? this.visibleRange().start : rows.length;
    this.isAtStart.set(isAtStart);
    this.unseen.note(rows.list, isAtStart ? 0 : first);
    this.#passAnchor(all, scrolledTo);
  }

  /**
   * Passes the anchor to an edge, or to the first loaded row in view. A row that was asked for keeps
   * it until the rows around it have their real heights.
   */
  #passAnchor(all: Span, scrolledTo: Anchor | undefined): void {
    const { geometry, rows } = this;
    const visible = { start: geometry.firstUncovered, end: all.end };
    const inView = this.slots().filter(({ index }) => contains(visible, index));
    const isLoading =
      this.#list?.state() === 'restoring' || inView.some(({ kind }) => kind === 'placeholder');
    this.isAwaitingRoom &&= !scrolledTo && this.isAtEnd() && this.#list?.canLoadMore() === true;
    if ((isLoading || this.isAwaitingRoom) && geometry.anchor !== scrolledTo) return;
    const isKnown = ({ index, position }: RowSlot) => position && !isUnknownAt(rows, index);
    const first =
      (inView.find(({ kind }) => kind === 'item') ?? inView.find(isKnown))?.index ?? visible.start;
    // It stays within its line, so that going back to a number of columns brings the same line back.
    const index = contains(rows.lineAt(first), geometry.anchorIndex) ? geometry.anchorIndex : first;
    geometry.anchor = geometry.edgeInView() ?? geometry.anchorOn(index);
  }

  /** A page stays where it is, unless it shows the middle of the old list. */
  #startOver(list: PagedListWrapper<unknown>, rows: ScreenRows): void {
    const { geometry } = this;
    const edge = geometry.edgeInView();
    const first = rows.isReversed ? LIST_BOTTOM : LIST_TOP;
    geometry.anchor = edge && (edge.edge === first.edge || !geometry.isInView) ? edge : first;
    geometry.rows = rows;
    geometry.forgetHeights();
    this.#list = list;
    this.#visible = this.#reported = undefined;
    this.slots.set([]);
    this.#published = [];
  }

  #holdPlaceIn(rows: ScreenRows): void {
    const { geometry, range, rows: before } = this;
    const visible = this.#visible;
    const given = geometry.anchor;
    const anchor =
      rows.list.itemCount === before.list.itemCount ? given : this.#lastingAnchor(rows);
    const spans = { visible: geometry.rowsInView(), nearby: geometry.rowsToRender() };
    const index = 'edge' in anchor ? Math.max(0, spans.visible.end - 1) : anchor.index;
    const isAtTop = 'edge' in anchor && anchor.edge === 'top';
    const { from, to, isHeir } = isAtTop
      ? { from: 0, to: 0 }
      : survivingRow(before, rows, index, spans);
    if ('edge' in anchor) geometry.anchor = anchor;
    else if (isHeir) geometry.anchor = { index: to, offset: 'top' };
    else {
      const { offset } = from === anchor.index ? anchor : geometry.anchorOn(from);
      geometry.anchor = { index: to, offset };
    }
    geometry.rows = rows;
    if (given === this.#scrolledTo) this.#scrolledTo = geometry.anchor;

    const shifted = ({ start, end }: Span) =>
      clip({ start: start + to - from, end: end + to - from }, rows.length);
    if (from !== to) geometry.heights = geometry.heights.shiftedBy(to - from);
    if (Math.abs(to - from) * geometry.heights.estimate > geometry.viewHeight) this.onLeap();
    this.range = withRowsOf(from === to ? range : shifted(range), spans.visible, before, rows);
    if (visible && (from !== to || rows.isReversed)) this.#report(shifted(visible));
  }

  /** The anchor for a list that gains or loses items. A later page must not take the view with it. */
  #lastingAnchor(rows: ScreenRows): Anchor {
    const { geometry, range } = this;
    const { anchor } = geometry;
    const first = rows.isReversed ? LIST_BOTTOM : LIST_TOP;
    if (!geometry.isInView) return geometry.edgeInView() ?? anchor;
    if ('edge' in anchor && anchor.edge === first.edge) return anchor;
    if (rows.length === 0) return first;
    const last = Math.max(0, this.rows.length - 1);
    let held: RowAnchor = geometry.anchorOn(geometry.anchorIndex);
    if (!('edge' in anchor)) held = anchor;
    else if (anchor.edge === 'bottom' && anchor.past === 0)
      held = { index: last, offset: 'bottom' };
    // The bottom edge of the last row includes the note below it, which a new page takes away.
    const losesNote =
      held.offset === 'bottom' && geometry.notes.below > 0 && rows.length > last + 1;
    return losesNote && contains(range, held.index) ? geometry.anchorOn(held.index) : held;
  }

  /** A list that is out of view is told nothing, or it would page on for ever at its end. */
  #report(visible: Span): void {
    const { geometry, rows } = this;
    this.#visible = visible;
    // Told before there are rows, the list loads a whole screen of them at once.
    const expected = { start: 0, end: Math.ceil(geometry.viewHeight / geometry.heights.estimate) };
    const range = rows.length > 0 ? rows.spanInList(visible) : expected;
    if (!geometry.isInView || (this.#reported && isSameSpan(range, this.#reported))) return;
    this.#reported = range;
    this.#list?.setRange(range);
  }
}

/** Widens a range to the rows that were `visible`. Only measuring can tell whether they still are. */
function withRowsOf(range: Span, visible: Span, before: ScreenRows, rows: ScreenRows): Span {
  if (rows.list.itemCount === before.list.itemCount || visible.end === 0) return range;
  const near = {
    start: Math.max(0, range.start - MAX_ROWS_BETWEEN),
    end: range.end + MAX_ROWS_BETWEEN,
  };
  const places = [visible.start, visible.end - 1]
    .map((index) => rows.indexOfKey(before.keyAt(index)))
    .filter((index) => contains(near, index));
  return { start: Math.min(range.start, ...places), end: Math.max(range.end - 1, ...places) + 1 };
}
