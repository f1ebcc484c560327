import type { Span } from '../../model/span';
import type { RowShapes } from './direction';

/**
 * The rows that stand side by side with this one. Each section begins a new line, and a header or
 * an end marker has one to itself. It looks only at the neighbours, so no list is too long for it.
 */
export function lineOf(rows: RowShapes, index: number, columns: number): Span {
  let [start, end] = [index, index + 1];
  if (columns === 1 || !rows.positionAt(index)) return { start, end };
  const header = rows.headerIndexAt(index);
  const isLike = (other: number) =>
    other < rows.length && rows.positionAt(other) && rows.headerIndexAt(other) === header;
  const first = index - ((index - header - 1) % columns);
  while (start > first && isLike(start - 1)) start--;
  while (end < first + columns && isLike(end)) end++;
  return { start, end };
}

/** How many columns of at least `least` pixels fit. */
export function columnsIn(width: number, least: number, gap: number): number {
  return Math.max(1, Math.floor((width + gap) / (least + gap)));
}
