import type { PagedList } from '../../model/paged-list';
import { isUnknownAt } from '../../model/row-source';
import { contains, indicesOf, type Span } from '../../model/span';

type Keys = Pick<PagedList<unknown>, 'length' | 'keyAt' | 'indexOfKey' | 'positionAt'>;

/** A row's old and new index. */
interface Survivor {
  readonly from: number;
  readonly to: number;
  /** It followed the rows in view, which have all gone, so it has no pixel to keep. */
  readonly isHeir?: boolean;
}

/** Bounds the search above a stretch of rows that has gone. */
const MAX_GONE_ROWS = 5000;

/**
 * The row to hold still while a list changes: `anchor` if possible, else one `nearby`. A row that
 * left both its neighbours has moved, and the view does not chase it.
 */
export function survivingRow(
  before: Keys,
  after: Keys,
  anchor: number,
  { visible, nearby }: { visible: Span; nearby: Span },
): Survivor {
  const isSame = (from: number, to: number) =>
    from >= 0 && from < before.length && before.keyAt(from) === after.keyAt(to);
  if (isSame(anchor, anchor)) return { from: anchor, to: anchor };

  const survivors = [
    ...indicesOf({ start: anchor, end: Math.max(visible.end, anchor + 1) }),
    ...indicesOf({ start: nearby.start, end: anchor }).reverse(),
    ...indicesOf({ start: Math.max(visible.end, anchor + 1), end: nearby.end }),
  ]
    .map((from) => ({ from, to: after.indexOfKey(before.keyAt(from)) }))
    .filter(({ to }) => to >= 0);
  const held =
    survivors.find(({ from, to }) => isSame(from - 1, to - 1) || isSame(from + 1, to + 1)) ??
    survivors[0];
  if (held && (held.from === anchor || contains(visible, held.from))) return held;
  const to = Math.max(0, Math.min(anchor, after.length - 1));
  return heirOf(before, after, anchor) ?? held ?? { from: anchor, to };
}

/** With all the rows in view gone, the view goes on after the last one above, so none is skipped. */
function heirOf(before: Keys, after: Keys, anchor: number): Survivor | undefined {
  for (let from = anchor - 1; from >= anchor - MAX_GONE_ROWS; from--) {
    const above = from < 0 ? -1 : after.indexOfKey(before.keyAt(from));
    if (above < 0 && from >= 0) continue;
    // Rows that have become part of a hole are not gone.
    if (isUnknownAt(after, above + 1)) return undefined;
    const to = Math.max(0, Math.min(above + 1, after.length - 1));
    const isReplaced = from === anchor - 1 && before.indexOfKey(after.keyAt(to)) < 0;
    return { from: anchor, to, isHeir: !isReplaced };
  }
  return undefined;
}
