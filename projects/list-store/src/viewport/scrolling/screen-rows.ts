import type { PagedList, RowKey } from '../../model/paged-list';
import { contains, indicesOf, type Span } from '../../model/span';
import { reversedPlaceOf, reversedRowAt, sectionOf } from './direction';
import { lineOf } from './lines';

export interface Arrangement {
  readonly isReversed: boolean;
  readonly columns: number;
}

/**
 * A list's rows as they are on screen. Its indices count from the top, and all the geometry is in
 * those, so nothing else needs to know which way the list runs.
 */
export class ScreenRows implements Arrangement {
  readonly length: number;
  readonly isReversed: boolean;
  readonly columns: number;

  constructor(
    readonly list: PagedList<unknown>,
    { isReversed, columns }: Arrangement,
  ) {
    this.length = list.length;
    this.isReversed = isReversed;
    this.columns = columns;
  }

  /** An index outside the list, such as -1, stays as it is. */
  toList(index: number): number {
    return this.#isTurned(index) ? reversedRowAt(this.list, index) : index;
  }

  fromList(index: number): number {
    return this.#isTurned(index) ? reversedPlaceOf(this.list, index) : index;
  }

  /** The list's indices of these rows. A header counts if it is next to them in the list. */
  spanInList(span: Span): Span {
    if (!this.isReversed) return span;
    const indices = indicesOf(span).map((index) => this.toList(index));
    const items = indices.filter((index) => this.list.headerIndexAt(index) !== index);
    const [start, last] = [items.at(-1) ?? indices[0] ?? 0, items[0] ?? indices[0] ?? -1];
    const hasHeader = start > 0 && this.list.headerIndexAt(start) === start - 1;
    return { start: start - Number(hasHeader), end: last + 1 };
  }

  at(index: number): unknown {
    return this.list.at(this.toList(index));
  }

  keyAt(index: number): RowKey {
    return this.list.keyAt(this.toList(index));
  }

  indexOfKey(key: RowKey): number {
    return this.fromList(this.list.indexOfKey(key));
  }

  positionAt(index: number): number | undefined {
    return this.list.positionAt(this.toList(index));
  }

  headerIndexAt(index: number): number {
    if (!this.#isTurned(index)) return this.list.headerIndexAt(index);
    return this.fromList(sectionOf(this.list, this.toList(index)));
  }

  /** Lines are filled from row 0 on, so a later page moves no item to another line. */
  lineAt(index: number): Span {
    if (this.columns === 1 || index >= this.length) return { start: index, end: index + 1 };
    const { start, end } = lineOf(this.list, this.toList(index), this.columns);
    const top = this.fromList(this.isReversed ? end - 1 : start);
    return { start: top, end: top + end - start };
  }

  /** Widens a span to whole lines. */
  linesOf(span: Span): Span {
    if (span.end <= span.start) return span;
    return { start: this.lineAt(span.start).start, end: this.lineAt(span.end - 1).end };
  }

  #isTurned(index: number): boolean {
    return this.isReversed && contains({ start: 0, end: this.length }, index);
  }
}
