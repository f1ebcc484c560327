import type { RowKey } from '../../model/paged-list';
import { NO_ROWS, pagedListOf } from '../../model/row-source';
import { contains, type Span } from '../../model/span';
import { RowHeights } from './row-heights';
import type { RowSlot } from './row-slots';
import { ScreenRows } from './screen-rows';
import { NO_ROOM } from './scroller';

/**
 * What the view is held to. For a row, `offset` is the pixels from its top to the top of the view,
 * or the part of the view that it rests on.
 */
export interface RowAnchor {
  readonly index: number;
  readonly offset: number | 'top' | 'center' | 'bottom';
}

/** An edge of the list, whichever row is there, and how far the view has gone past it. */
export interface EdgeAnchor {
  readonly edge: 'top' | 'bottom';
  readonly past: number;
}

export type Anchor = RowAnchor | EdgeAnchor;

export const LIST_TOP: EdgeAnchor = { edge: 'top', past: 0 };
export const LIST_BOTTOM: EdgeAnchor = { edge: 'bottom', past: 0 };

/** The height taken for rows until some have been measured. */
export const FIRST_ESTIMATE = 72;

/** The estimate is fixed after this many lines, so that the scrollbar stops changing. */
const SAMPLE_SIZE = 50;

/** Pixels rendered beyond each edge of the view. */
const OVERSCAN = 200;

/** Bounds the work when rows have no height. */
const MAX_RENDERED_ROWS = 1000;

/**
 * Which pixels of a list are in view. The anchor is the truth, and all else follows from it. In a
 * grid, the last row of a line has the line's height and the others have none.
 */
export class ListGeometry {
  rows = new ScreenRows(
    pagedListOf(undefined, NO_ROWS, () => undefined),
    { isReversed: false, columns: 1 },
  );
  anchor: Anchor = LIST_TOP;
  heights = new RowHeights(FIRST_ESTIMATE);
  viewHeight = 0;
  room = NO_ROOM;
  /** The heights of the loading, empty or error view above the rows and below them. */
  notes = { above: 0, below: 0 };
  /** Below each line of a grid. */
  gap = 0;

  readonly #sample = new Map<RowKey, number>();
  readonly #headerHeights = new Map<number, number>();
  #hasReflowed = false;

  get total(): number {
    return this.#topOf(this.rows.length) + this.notes.below;
  }

  /** The pixel of the list that is at the top of the view. */
  get position(): number {
    const { before, after } = this.room;
    return Math.max(0 - before, Math.min(this.#wanted(), this.total - this.viewHeight + after));
  }

  /** False if the page has been scrolled past the list, or not yet to it. */
  get isInView(): boolean {
    const { position } = this;
    return position === 0 || (position < this.total && position > -this.viewHeight);
  }

  /** The first row that shows below the sticky header. */
  get firstUncovered(): number {
    const top = this.position + this.gap + 0.5;
    return this.indexAt(top + this.headerHeightAt(this.indexAt(top)));
  }

  /** The first row in view whose top shows. If none does, the row that fills the view. */
  get firstWhole(): number {
    const first = this.firstUncovered;
    const next = this.rows.lineAt(first).end;
    const isCut = this.#topOf(first) - this.#coverOf(first) < this.position - 0.5;
    return isCut && next < this.rowsInView().end ? next : first;
  }

  /** The anchor's row, or for an edge the first in view. */
  get anchorIndex(): number {
    return 'edge' in this.anchor ? this.indexAt(this.position) : this.anchor.index;
  }

  /** The rows in view, and those that scrolling by `lead` pixels would bring into it. */
  rowsInView(lead = 0, margin = -0.5): Span {
    const { position, rows } = this;
    const start = this.indexAt(position + this.gap + Math.min(lead, 0) - margin);
    const last = this.indexAt(position + this.viewHeight + Math.max(lead, 0) + margin);
    return { start, end: Math.min(rows.lineAt(last).end, rows.length) };
  }

  /** At least one line more on each side than is in view, for the Tab key to find. */
  rowsToRender(lead = 0): Span {
    const visible = this.rowsInView();
    const near = this.rowsInView(lead, OVERSCAN);
    const start = Math.max(0, Math.min(near.start, visible.start - 1));
    const end = Math.min(this.rows.length, Math.max(near.end, visible.end + 1));
    return this.rows.linesOf({
      start: Math.max(start, visible.start - MAX_RENDERED_ROWS),
      end: Math.min(end, visible.start + MAX_RENDERED_ROWS),
    });
  }

  /** The anchor on a row that keeps the view where it is, or puts it at `position`. */
  anchorOn(index: number, position = this.position): RowAnchor & { offset: number } {
    return { index, offset: position - this.#topOf(index) };
  }

  /**
   * The edge that holds the view where it is, if one should. That is the edge at which new rows
   * come, or the nearer one of a list that is out of view.
   */
  edgeInView(): EdgeAnchor | undefined {
    const { position, isInView, rows } = this;
    const past = position + this.viewHeight - this.total;
    if (position < 1 && (!isInView || !rows.isReversed)) {
      return { edge: 'top', past: Math.max(0, -position) };
    }
    const isAtBottom = !isInView || (rows.isReversed && past > -1);
    return isAtBottom ? { edge: 'bottom', past: Math.max(0, past) } : undefined;
  }

  /** The anchor that brings a row into view by the shortest way. */
  revealing(index: number): Anchor {
    const top = this.#topOf(index) - this.#coverOf(index) - this.position;
    const bottom = this.#bottomOf(index) - this.position;
    if (top < 0 || bottom - top > this.viewHeight) return { index, offset: 'top' };
    return bottom > this.viewHeight ? { index, offset: 'bottom' } : this.anchor;
  }

  /** The first row of the line at a pixel. */
  indexAt(position: number): number {
    const { rows, heights, notes } = this;
    return rows.lineAt(heights.indexAt(position - notes.above, rows.length)).start;
  }

  /** The height of the header of a row's section, if that header is rendered. */
  headerHeightAt(index: number): number {
    return this.#headerHeights.get(this.rows.headerIndexAt(index)) ?? 0;
  }

  /** Takes in the heights of the rendered rows. With a `fixed` height, none is measured. */
  record(
    slots: readonly RowSlot[],
    range: Span,
    fixed: number | undefined,
    measure: (at: number) => number,
  ): void {
    const inRange: number[] = [];
    const { gap } = this;
    const sample = this.#sample;
    this.#headerHeights.clear();
    slots.forEach(({ key, index, kind, isParked, spareCells }, at) => {
      if (isParked) return;
      const endsLine = spareCells !== undefined;
      const height = endsLine ? (fixed ?? measure(at)) : 0;
      if (index >= range.start) inRange.push(endsLine ? height + gap : 0);
      if (kind === 'header') this.#headerHeights.set(index, height);
      if (kind === 'item' && height && sample.size < SAMPLE_SIZE) sample.set(key, height);
    });
    let sum = 0;
    for (const height of sample.values()) sum += height;
    const line = fixed ?? (sum ? Math.ceil(sum / sample.size) : undefined);
    const estimate = line ? (line + gap) / this.rows.columns : this.heights.estimate;
    if (fixed) sample.clear();
    const known = fixed ? new RowHeights(estimate) : this.heights.withEstimate(estimate);
    this.heights =
      fixed && !gap && this.rows.columns === 1 ? known : known.withMeasured(range.start, inRange);
    if (this.#hasReflowed) this.#keepAnchorInView(range);
  }

  /** For other rows, another width or another number of columns. */
  forgetHeights(): void {
    this.#sample.clear();
    this.heights = new RowHeights(this.heights.estimate);
    this.#hasReflowed = true;
  }

  /** A row that was partly scrolled out may now be too short to show at all. */
  #keepAnchorInView(measured: Span): void {
    const { anchor } = this;
    this.#hasReflowed = false;
    if ('edge' in anchor || !contains(measured, anchor.index)) return;
    const { index } = anchor;
    if (this.#bottomOf(index) - this.#coverOf(index) > this.position + 1) return;
    this.anchor = { index, offset: 'top' };
  }

  #wanted(): number {
    const { anchor, viewHeight } = this;
    if ('edge' in anchor) {
      return anchor.edge === 'top' ? 0 - anchor.past : this.total - viewHeight + anchor.past;
    }
    const { index, offset } = anchor;
    const top = this.#topOf(index);
    if (typeof offset === 'number') return top + offset;
    if (offset === 'top') return top - this.#coverOf(index);
    if (offset === 'center') return (top + this.#bottomOf(index) - viewHeight) / 2;
    const isLast = this.rows.lineAt(index).end >= this.rows.length;
    return (isLast ? this.total : this.#bottomOf(index)) - viewHeight;
  }

  #topOf(index: number): number {
    return this.notes.above + this.heights.offsetOf(index);
  }

  #bottomOf(index: number): number {
    return this.#topOf(this.rows.lineAt(index).end) - this.gap;
  }

  #coverOf(index: number): number {
    return this.rows.headerIndexAt(index) === index ? 0 : this.headerHeightAt(index);
  }
}
