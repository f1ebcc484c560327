import { countUpTo } from '../../model/sorted';

/** Heights are remembered for this many rows on each side of the last ones measured. */
export const REMEMBERED_ROWS = 200;

/**
 * Where rows lie: one bounded run of measured rows, with an estimate for every other. Immutable.
 * Far rows may be forgotten because what is on screen is placed from an anchor row, not from the top.
 */
export class RowHeights {
  constructor(
    readonly estimate: number,
    private readonly start = 0,
    /** The top of each row of the run, from the run's own top, and then its bottom. */
    private readonly edges: readonly number[] = [0],
  ) {}

  /** The top of a row. For the list's length, the height of the whole list. */
  offsetOf(index: number): number {
    const measured = Math.max(0, Math.min(index - this.start, this.edges.length - 1));
    return (index - measured) * this.estimate + (this.edges[measured] ?? 0);
  }

  heightOf(index: number): number {
    return this.offsetOf(index + 1) - this.offsetOf(index);
  }

  /** The row that holds `offset`, or the nearest of the list's `length` rows. */
  indexAt(offset: number, length: number): number {
    return Math.max(0, countUpTo(offset, length, (index) => this.offsetOf(index)) - 1);
  }

  /** Records the heights of the rows from `first` on. */
  withMeasured(first: number, heights: readonly number[]): RowHeights {
    if (heights.every((height, at) => height === this.heightOf(first + at))) return this;
    const last = first + heights.length;
    const keptStart = Math.max(this.start, first - REMEMBERED_ROWS);
    const keptEnd = Math.min(this.end, last + REMEMBERED_ROWS);
    const keepsAny = keptStart < keptEnd;
    return this.withRun(
      keepsAny ? Math.min(first, keptStart) : first,
      keepsAny ? Math.max(last, keptEnd) : last,
      (index) => heights[index - first] ?? this.heightOf(index),
    );
  }

  /** After rows came or went above the measured ones. */
  shiftedBy(rows: number): RowHeights {
    return this.withRun(Math.max(0, this.start + rows), this.end + rows, (index) =>
      this.heightOf(index - rows),
    );
  }

  withEstimate(estimate: number): RowHeights {
    return estimate === this.estimate ? this : new RowHeights(estimate, this.start, this.edges);
  }

  private get end(): number {
    return this.start + this.edges.length - 1;
  }

  private withRun(start: number, end: number, heightOf: (index: number) => number): RowHeights {
    const edges = [0];
    let bottom = 0;
    for (let index = start; index < end; index++) edges.push((bottom += heightOf(index)));
    return new RowHeights(this.estimate, start, edges);
  }
}
