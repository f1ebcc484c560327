import type { PagedList } from '../../model/paged-list';
import { indicesOf, type Span } from '../../model/span';

type Keys = Pick<PagedList<unknown>, 'length' | 'keyAt' | 'indexOfKey'>;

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
    survivors[0] ?? { from: anchor, to: Math.max(0, Math.min(anchor, after.length - 1)) }
  );
}
