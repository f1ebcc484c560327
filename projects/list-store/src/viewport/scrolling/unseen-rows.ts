import { signal } from '@angular/core';
import type { PagedList, RowKey } from '../../model/paged-list';
import { nameOfRows, type RowLayout } from '../../model/row-source';
import { clip, contains } from '../../model/span';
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
  private mark: Mark | undefined;
  /** A row that the user has brought stays theirs once the server has confirmed it. */
  private readonly own = new Set<RowKey>();

  /** `firstInView` is 0 at the start of the list. */
  note(rows: Rows, firstInView: number): void {
    const { mark, own } = this;
    const isSameList = mark && rows.length > 0 && nameOfRows(mark.rows) === nameOfRows(rows);
    const followed = isSameList ? indexIn(rows, mark) : -1;
    const isSettled = firstInView >= followed || this.count() === 0;
    if (isSettled && followed === mark?.index && rows.itemCount === mark.rows.itemCount) {
      this.mark = { rows, index: followed };
      return;
    }
    let index = Math.max(0, Math.min(firstInView, followed));
    if (index === 0) own.clear();
    for (const key of rows.ownKeys?.() ?? []) own.add(key);
    // A header stays on top, and a refresh takes the user's own rows there.
    while (index < rows.length && (!rows.positionAt(index) || own.has(rows.keyAt(index)))) index++;
    const isAbove = (key: RowKey) => contains({ start: 0, end: index }, rows.indexOfKey(key));
    const above = (rows.positionAt(index) ?? rows.itemCount + 1) - 1;
    this.mark = index < rows.length ? { rows, index } : undefined;
    this.count.set(above - [...own].filter(isAbove).length);
  }
}

function indexIn(rows: Rows, { rows: before, index }: Mark): number {
  const visible = clip({ start: index, end: index + STAND_BYS }, before.length);
  return survivingRow(before, rows, index, { visible, nearby: visible }).to;
}
