import { signal } from '@angular/core';
import type { PagedList, PagedListWrapper, RowKey } from '../../model/paged-list';
import { isUnknownAt, NO_ROWS, pagedListOf } from '../../model/row-source';
import { clip, contains, covers, type Span } from '../../model/span';
import { type Anchor, FIRST_ESTIMATE, LIST_TOP, ListGeometry } from './list-geometry';
import { type RowSlot, slotsOf } from './row-slots';
import type { Movement } from './scroll-track';
import { survivingRow } from './surviving-row';

/** Rendered before anything can be measured, as on a server. */
const FIRST_ROWS: Span = { start: 0, end: 20 };

/** A scroll renders this many of its steps ahead, so that the next ones find their rows ready. */
const STEPS_AHEAD = 2;

/** Decides which rows are rendered, and keeps the anchor on its row. It never touches the page. */
export class RenderedRows {
  readonly slots = signal<readonly RowSlot[]>([]);
  /** The index of the header that sticks, or -1. */
  readonly stuckHeader = signal(-1);
  readonly estimate = signal(FIRST_ESTIMATE);
  readonly isAtEnd = signal(true);
  readonly geometry = new ListGeometry((index) => this.rows.headerIndexAt(index));

  rows: PagedList<unknown> = pagedListOf(undefined, NO_ROWS, () => undefined);
  /** The rows that `slots` holds in one run. */
  range = FIRST_ROWS;

  private list: PagedListWrapper<unknown> | undefined;
  /** What the list was last told is on screen. */
  private visible: Span | undefined;
  /** The anchor as the user's scrolling left it, on a row that nobody asked for. */
  private scrolledTo: Anchor | undefined;
  /** Pixels rendered ahead of a scroll. Negative on the way up. */
  private lead = 0;
  private published: readonly unknown[] = [];

  /** False for another wrapper or a new query. */
  shows(list: PagedListWrapper<unknown>): boolean {
    return list === this.list && list.data().listKey === this.rows.listKey;
  }

  /** Takes in the list's latest rows. */
  follow(list: PagedListWrapper<unknown>): void {
    if (!this.shows(list)) this.startOver(list);
    else if (list.data() !== this.rows) this.holdPlaceIn(list.data());
    this.rows = list.data();
    this.geometry.length = this.rows.length;
  }

  /** Moves the range to what the geometry now has in view, and tells the list. */
  fitRange(isScrolling: boolean): void {
    const { geometry, range, visible } = this;
    const lead = isScrolling ? this.lead : 0;
    const isAhead =
      lead !== 0 &&
      visible &&
      covers(range, geometry.rowsToRender()) &&
      covers(visible, geometry.rowsInView());
    if (isAhead) return;
    this.range = geometry.rowsToRender(lead);
    // Told before there are rows, the list loads a whole screen of them at once.
    const expected = { start: 0, end: Math.ceil(geometry.viewHeight / geometry.heights.estimate) };
    this.report(this.rows.length > 0 ? geometry.rowsInView(lead) : expected);
  }

  /** Writes the signals that the template shows. Returns whether to render and measure again. */
  publish(focusedKey: RowKey | undefined): boolean {
    const { rows, geometry } = this;
    const range = (this.range = clip(this.visible ? this.range : FIRST_ROWS, rows.length));
    const { estimate } = geometry.heights;
    const header = rows.headerIndexAt(Math.min(geometry.rowsInView().start, range.end - 1));
    const focused = focusedKey === undefined ? -1 : rows.indexOfKey(focusedKey);
    const causes = [range.start, range.end, rows, estimate, header, focused];
    if (causes.every((cause, at) => cause === this.published[at])) return false;
    // The slots stay the same when the range reaches the stuck header, which then needs its height.
    const hasMoved = range.start !== this.published[0];
    this.published = causes;

    const shown = () => [this.slots(), this.stuckHeader(), this.estimate(), this.isAtEnd()];
    const before = shown();
    this.slots.set(slotsOf(rows, range, header, focused, this.slots()));
    this.stuckHeader.set(header);
    this.estimate.set(estimate);
    this.isAtEnd.set(range.end === rows.length);
    return hasMoved || shown().some((value, at) => value !== before[at]);
  }

  scroll({ by, to }: Movement): void {
    const { geometry } = this;
    const position = typeof to === 'number' ? to : geometry.position + by;
    const isNear = to === undefined && Math.abs(by) < geometry.viewHeight;
    // The list loads the lead as if it were in view, so a longer one makes a refresh cost more.
    const reach = Math.min(STEPS_AHEAD * Math.abs(by), geometry.viewHeight / 2);
    this.lead = isNear ? Math.sign(by) * reach : 0;
    if (to === 'end' && (Math.abs(by) > geometry.viewHeight || !this.isAtEnd())) {
      geometry.anchor = { index: Math.max(0, geometry.length - 1), offset: 'bottom' };
    } else {
      // A row that was on screen stays the anchor until the rows that come in have been measured.
      const index = isNear ? geometry.anchor.index : geometry.indexAt(position);
      geometry.anchor = to === 0 ? LIST_TOP : geometry.anchorOn(index, position);
      this.scrolledTo = geometry.anchor;
    }
  }

  /**
   * Passes the anchor to the first loaded row in view. A row that was asked for keeps it until the
   * rows around it have their real heights.
   */
  settle(): void {
    const { geometry, scrolledTo } = this;
    this.scrolledTo = undefined;
    const visible = { start: geometry.firstUncovered, end: geometry.rowsInView().end };
    const inView = this.slots().filter(({ index }) => contains(visible, index));
    const isLoading =
      this.list?.state() === 'restoring' || inView.some(({ kind }) => kind === 'placeholder');
    if (isLoading && geometry.anchor !== scrolledTo) return;
    const known = inView.filter(
      ({ index, position }) => position && !isUnknownAt(this.rows, index),
    );
    const index = (known.find(({ kind }) => kind === 'item') ?? known[0])?.index ?? visible.start;
    geometry.anchor = geometry.position < 1 ? LIST_TOP : geometry.anchorOn(index);
  }

  private startOver(list: PagedListWrapper<unknown>): void {
    this.list = list;
    this.visible = undefined;
    this.geometry.anchor = LIST_TOP;
    this.geometry.forgetHeights();
    this.slots.set([]);
    this.published = [];
  }

  private holdPlaceIn(rows: PagedList<unknown>): void {
    const { geometry, range, visible } = this;
    const { anchor } = geometry;
    if (anchor === LIST_TOP) return;
    const { from, to } = survivingRow(this.rows, rows, anchor.index, geometry.rowsToRender());
    // The bottom edge of the last row includes the footer, which a new page takes away.
    const losesFooter =
      anchor.offset === 'bottom' &&
      geometry.footerHeight > 0 &&
      contains(range, from) &&
      rows.length > this.rows.length;
    const isHeld = from === anchor.index && !losesFooter;
    const { offset }: Anchor = isHeld ? anchor : geometry.anchorOn(from);
    geometry.anchor = rows.length > 0 ? { index: to, offset } : LIST_TOP;
    if (anchor === this.scrolledTo) this.scrolledTo = geometry.anchor;
    if (from === to) return;

    const shifted = ({ start, end }: Span) =>
      clip({ start: start + to - from, end: end + to - from }, rows.length);
    geometry.heights = geometry.heights.shiftedBy(to - from);
    this.range = shifted(range);
    if (visible) this.report(shifted(visible));
  }

  private report(visible: Span): void {
    if (visible.start === this.visible?.start && visible.end === this.visible.end) return;
    this.visible = visible;
    this.list?.setRange(visible);
  }
}
