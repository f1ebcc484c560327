import type { RowKey } from '../../model/paged-list';
import type { Span } from '../../model/span';
import { RowHeights } from './row-heights';
import type { RowSlot } from './row-slots';

/** A row and the pixels from its top to the top of the view, or the edge of the view it rests on. */
export interface Anchor {
  readonly index: number;
  readonly offset: number | 'top' | 'bottom';
}

export const LIST_TOP: Anchor = { index: 0, offset: 0 };

/** The height taken for rows until some have been measured. */
export const FIRST_ESTIMATE = 72;

/** The estimate is fixed after this many rows, so that the scrollbar stops changing. */
const SAMPLE_SIZE = 50;

/** Pixels rendered beyond each edge of the view. */
const OVERSCAN = 200;

/** Bounds the work when rows have no height. */
const MAX_RENDERED_ROWS = 1000;

/** Which pixels of a list are in view. The anchor is the truth, and all else follows from it. */
export class ListGeometry {
  anchor = LIST_TOP;
  heights = new RowHeights(FIRST_ESTIMATE);
  length = 0;
  viewHeight = 0;
  footerHeight = 0;

  private readonly sample = new Map<RowKey, number>();
  private readonly headerHeights = new Map<number, number>();

  constructor(private readonly headerIndexAt: (index: number) => number) {}

  get total(): number {
    return this.heights.offsetOf(this.length) + this.footerHeight;
  }

  /** The pixel of the list that is at the top of the view. */
  get position(): number {
    const { index, offset } = this.anchor;
    const top = this.heights.offsetOf(index);
    const bottom = index + 1 < this.length ? this.heights.offsetOf(index + 1) : this.total;
    let position = bottom - this.viewHeight;
    if (offset !== 'bottom') position = top + (offset === 'top' ? -this.coverOf(index) : offset);
    return Math.max(0, Math.min(position, this.total - this.viewHeight));
  }

  /** The first row that shows below the sticky header. */
  get firstUncovered(): number {
    const { position } = this;
    return this.indexAt(position + this.headerHeightAt(this.indexAt(position + 0.5)) + 0.5);
  }

  /** The rows in view, and those that scrolling by `lead` pixels would bring into it. */
  rowsInView(lead = 0, margin = -0.5): Span {
    const { position } = this;
    const first = this.indexAt(position + Math.min(lead, 0) - margin);
    const last = this.indexAt(position + this.viewHeight + Math.max(lead, 0) + margin);
    return { start: first, end: Math.min(last + 1, this.length) };
  }

  /** At least one row more on each side than is in view, for the Tab key to find. */
  rowsToRender(lead = 0): Span {
    const visible = this.rowsInView();
    const near = this.rowsInView(lead, OVERSCAN);
    const start = Math.max(0, Math.min(near.start, visible.start - 1));
    const end = Math.min(this.length, Math.max(near.end, visible.end + 1));
    return {
      start: Math.max(start, visible.start - MAX_RENDERED_ROWS),
      end: Math.min(end, visible.start + MAX_RENDERED_ROWS),
    };
  }

  /** The anchor on a row that keeps the view where it is, or puts it at `position`. */
  anchorOn(index: number, position = this.position): Anchor & { offset: number } {
    return { index, offset: position - this.heights.offsetOf(index) };
  }

  /** The anchor that brings a row into view by the shortest way. */
  revealing(index: number): Anchor {
    const top = this.heights.offsetOf(index) - this.coverOf(index) - this.position;
    const bottom = this.heights.offsetOf(index + 1) - this.position;
    if (top < 0 || bottom - top > this.viewHeight) return { index, offset: 'top' };
    return bottom > this.viewHeight ? { index, offset: 'bottom' } : this.anchor;
  }

  indexAt(position: number): number {
    return this.heights.indexAt(position, this.length);
  }

  /** The height of the header of a row's section, if that header is rendered. */
  headerHeightAt(index: number): number {
    return this.headerHeights.get(this.headerIndexAt(index)) ?? 0;
  }

  /** Takes in the heights of the rendered rows. With a `fixed` height, none is measured. */
  record(
    slots: readonly RowSlot[],
    range: Span,
    fixed: number | undefined,
    measure: (at: number) => number,
  ): void {
    const inRange: number[] = [];
    this.headerHeights.clear();
    slots.forEach(({ key, index, kind, isParked }, at) => {
      if (isParked) return;
      const height = fixed ?? measure(at);
      if (index >= range.start) inRange.push(height);
      if (kind === 'header') this.headerHeights.set(index, height);
      if (kind === 'item' && height && this.sample.size < SAMPLE_SIZE) this.sample.set(key, height);
    });
    if (fixed) {
      this.heights = new RowHeights(fixed);
      this.sample.clear();
      return;
    }
    let sum = 0;
    for (const height of this.sample.values()) sum += height;
    const estimate = sum ? Math.ceil(sum / this.sample.size) : this.heights.estimate;
    this.heights = this.heights.withEstimate(estimate).withMeasured(range.start, inRange);
  }

  /** For other rows, or another width. */
  forgetHeights(): void {
    this.sample.clear();
    this.heights = new RowHeights(this.heights.estimate);
  }

  private coverOf(index: number): number {
    return this.headerIndexAt(index) === index ? 0 : this.headerHeightAt(index);
  }
}
