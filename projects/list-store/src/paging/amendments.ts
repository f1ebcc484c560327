import { warnOnce } from '../model/development';
import type { ListContents } from '../model/list-contents';
import type { Order } from '../model/placing';
import { isSorted, withoutOutsorted } from './join/sorting';
import { isAllKnown } from './list-edits';
import type { Slice } from './slice';

// What is left to do once a slice has been laid into a list.

/** If the slice disagrees with `order`, the server wins. `owner` is warned once. */
export function sortedBy(
  order: Order,
  list: ListContents,
  slice: Slice,
  owner: { readonly subject: string },
): ListContents {
  if (isSorted(slice, order)) return list.isUnsorted ? list : withoutOutsorted(list, slice, order);
  if (ngDevMode) {
    const advice = "Make it match the server's order, and give entries the meta that metaOf gives.";
    warnOnce(
      owner,
      `${owner.subject}: compare disagrees with a page, so new rows go first. ${advice}`,
    );
  }
  return { ...list, isUnsorted: true };
}

/**
 * Settles `total` once the changes that a slice may lack have been `replayed` over it. `isCounted`
 * says that the list has counted some since the request began, which the server may or may not have.
 */
export function recounted(
  { before, laid, replayed }: Record<'before' | 'laid' | 'replayed', ListContents>,
  slice: Slice,
  { isCounted, hasOrder }: { readonly isCounted: boolean; readonly hasOrder: boolean },
): ListContents {
  // A row that the slice still has is in its total. One that it lacks is not, if it had its place there.
  const growth = replayed.entries.idCount - laid.entries.idCount;
  const expected = isCounted ? (before.total ?? Infinity) - (laid.total ?? 0) : 0;
  const lacksNone = isAllKnown(laid) && laid.entries.idCount >= (laid.total ?? 0);
  const proven = hasOrder || lacksNone ? growth : Math.min(growth, Math.max(0, expected));
  const shown = laid.total === undefined ? undefined : Math.max(0, laid.total + proven);
  if (!isCounted && growth === 0) return { ...replayed, total: shown };
  const total = isCounted && slice.before.is !== 'end' ? (before.total ?? shown) : shown;
  const isUnsure = Boolean(replayed.isUnsure) || !isAllKnown(replayed);
  return { ...replayed, total, isUnsure };
}
