import { signal } from '@angular/core';
import type { PagedList, RowKey } from '../../model/paged-list';
import { nameOfRows, type RowLayout } from '../../model/row-source';
import { clip, contains, indicesOf } from '../../model/span';
import { survivingRow } from './surviving-row';

type Rows = PagedList<unknown> & Pick<RowLayout, 'ownKeys'>;

/** The first item that the reader knows of. */
interface Mark {
  readonly rows: Rows;
  readonly index: number;
}

/** So many rows are tried, if the marked one has moved or gone. */
const STAND_BYS = 20;

/** Counts the rows that have come before the first one that the reader knows of. */
export class UnseenRows {
  readonly count = signal(0);
  #mark: Mark | undefined;
  /** Rows above the mark that are no news: the user has brought them, or seen them. */
  readonly #known = new Set<RowKey>();

  /** `firstInView` is 0 at the start of the list. */
  note(rows: Rows, firstInView: number): void {
    const mark = this.#mark;
    const known = this.#known;
    const isSameList = mark && rows.length > 0 && nameOfRows(mark.rows) === nameOfRows(rows);
    const followed = isSameList ? this.#indexIn(rows, mark) : -1;
    const isSettled = firstInView >= followed || this.count() === 0;
    if (isSettled && followed === mark?.index && rows.itemCount === mark.rows.itemCount) {
      this.#mark = { rows, index: followed };
      return;
    }
    let index = Math.max(0, Math.min(firstInView, followed));
    if (firstInView === 0 || !isSameList) known.clear();
    for (const key of rows.ownKeys?.() ?? []) known.add(key);
    // A header stays on top, and a refresh takes the user's own rows there.
    while (index < rows.length && (!rows.positionAt(index) || known.has(rows.keyAt(index))))
      index++;
    const isAbove = (key: RowKey) => contains({ start: 0, end: index }, rows.indexOfKey(key));
    const above = (rows.positionAt(index) ?? rows.itemCount + 1) - 1;
    this.#mark = index < rows.length ? { rows, index } : undefined;
    this.count.set(above - [...known].filter(isAbove).length);
  }

  /** The mark passes from a row that has gone, has moved up, or has had new rows put after it. */
  #indexIn(rows: Rows, { rows: before, index }: Mark): number {
    const standBys = clip({ start: index, end: index + STAND_BYS }, before.length);
    for (const from of indicesOf(standBys)) {
      const to = rows.indexOfKey(before.keyAt(from));
      const isLast = from + 1 === before.length || to + 1 === rows.length;
      const next = to < 0 ? -1 : isLast ? Infinity : before.indexOfKey(rows.keyAt(to + 1));
      if (next > from) return to;
      if (next < 0) this.#known.add(before.keyAt(from));
    }
    return survivingRow(before, rows, index, { visible: standBys, nearby: standBys }).to;
  }
}
