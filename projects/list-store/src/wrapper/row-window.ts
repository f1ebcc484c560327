import { advised } from '../model/development';
import type { ListConfig } from '../model/list-config';
import type { RowLayout, RowWindow } from '../model/row-source';
import type { Span } from '../model/span';

// From the range that a view reports, to the rows to load and the entries to have checked.

/** A table outside a viewport asks for more rows than could ever be. */
const UNBOUNDED = Number.MAX_SAFE_INTEGER;

export const ALL_ROWS: Span = { start: 0, end: UNBOUNDED };

export function isUnbounded(range: Span | undefined): boolean {
  return range !== undefined && range.end >= UNBOUNDED;
}

export function checkRange({ start, end }: Span): Span {
  if (!Number.isFinite(start) || typeof end !== 'number' || !(end >= start)) {
    const given = `setRange was given { start: ${start}, end: ${end} }`;
    throw new RangeError(
      advised(`${given}.`, ngDevMode && 'Pass two row indices, with start at most end.'),
    );
  }
  return { start: Math.max(0, Math.floor(start)), end: Math.max(0, Math.ceil(end)) };
}

export function rowWindowOf(range: Span | undefined, config: ListConfig): RowWindow {
  const visible = range ?? { start: 0, end: config.initialLoadSize };
  const margin = range ? config.prefetchDistance : 0;
  return {
    visible,
    loaded: { start: Math.max(0, visible.start - margin), end: visible.end + margin },
  };
}

/** A view whose rows end exactly with the list cannot scroll on, so that too calls for a page. */
export function reachesEnd(range: Span | undefined, { loaded }: RowWindow, rows: number): boolean {
  return range ? loaded.end >= rows && !isUnbounded(range) : loaded.end > rows;
}

export function entrySpanOf(rows: Span, layout: RowLayout, entryCount: number): Span {
  const entryAt = (row: number) => {
    if (row === 0) return 0;
    return row < layout.length ? layout.entryIndexAt(row) : entryCount;
  };
  // A data source may show the ids in an order of its own.
  const edges = [entryAt(rows.start), entryAt(rows.end)];
  return { start: Math.min(...edges), end: Math.max(...edges) };
}
