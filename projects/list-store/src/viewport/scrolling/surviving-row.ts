import type { PagedList } from '../../model/paged-list';
import { isUnknownAt } from '../../model/row-source';
import { indicesOf, type Span } from '../../model/span';

type Keys = Pick<PagedList<unknown>, 'length' | 'keyAt' | 'indexOfKey' | 'positionAt'>;

/** Bounds the search above a stretch of rows that has gone. */
const MAX_GONE_ROWS = 5000;

/**
 * The row to hold still while a list changes, with its old and new index: `anchor` if possible,
 * else one `nearby`. A row that left both its neighbours has moved, and the view does not chase it.
 */
export function survivingRow(
  before: Keys,
  after: Keys,
  anchor: number,
  nearby: Span,
): { from: number; to: number } {
  const isSame = (from: number, to: number) =>
    from >= 0 && from < before.length && before.keyAt(from) === after.keyAt(to);
  if (isSame(anchor, anchor)) return { from: anchor, to: anchor };

  const survivors = [
    ...indicesOf({ start: anchor, end: Math.max(nearby.end, anchor + 1) }),
    ...indicesOf({ start: nearby.start, end: anchor }).reverse(),
  ]
    .map((from) => ({ from, to: after.indexOfKey(before.keyAt(from)) }))
    .filter(({ to }) => to >= 0);
  return (
    survivors.find(({ from, to }) => isSame(from - 1, to - 1) || isSame(from + 1, to + 1)) ??
    survivors[0] ?? {
      from: anchor,
      to: Math.max(0, Math.min(heirOf(before, after, anchor), after.length - 1)),
    }
  );
}

/** With all the rows in view gone, the view goes on after the last one above, so none is skipped. */
function heirOf(before: Keys, after: Keys, anchor: number): number {
  for (let from = anchor - 1; from >= anchor - MAX_GONE_ROWS; from--) {
    const above = from < 0 ? -1 : after.indexOfKey(before.keyAt(from));
    // Rows that have become part of a hole are not gone.
    if (above >= 0 || from < 0) return isUnknownAt(after, above + 1) ? anchor : above + 1;
  }
  return anchor;
}
