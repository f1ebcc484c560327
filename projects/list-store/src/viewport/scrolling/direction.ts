import type { PagedList } from '../../model/paged-list';
import { countUpTo } from '../../model/sorted';

// A reversed list is its rows from last to first, but each header still stands above its section:
//
//   in the list  A 1 2 B 3 4 end
//   on screen    end B 4 3 A 2 1

export type RowShapes = Pick<PagedList<unknown>, 'length' | 'headerIndexAt' | 'positionAt'>;

/** Where a reversed list shows a row, counted from the top. */
export function reversedPlaceOf(rows: RowShapes, index: number): number {
  const header = sectionOf(rows, index);
  if (header < 0) return rows.length - 1 - index;
  if (header < index) return rows.length - index;
  const isPast = (at: number) => Number(sectionOf(rows, header + at) !== header);
  return rows.length - header - countUpTo(0, rows.length - header, isPast);
}

/** The row that a reversed list shows at a place. */
export function reversedRowAt(rows: RowShapes, place: number): number {
  const mirrored = rows.length - 1 - place;
  const header = sectionOf(rows, mirrored);
  if (header < 0) return mirrored;
  return sectionOf(rows, mirrored + 1) === header ? mirrored + 1 : header;
}

/** The index of a row's header, or -1. The end marker is in no section. */
export function sectionOf(rows: RowShapes, index: number): number {
  if (index >= rows.length) return -1;
  const header = rows.headerIndexAt(index);
  const isEnd = index === rows.length - 1 && header !== index && !rows.positionAt(index);
  return isEnd ? -1 : header;
}
