import { type IdKey, idKey, type RemoteId } from '../model/remote-id';
import { type Page, pageNumberOf } from './page';

/**
 * The ids that a server is seen to add to every page. Two slices of one list that begin or end
 * with the same id also go on alike, so pages that differ in between have had those ids added.
 */
export class FeaturedIds {
  private readonly keys = new Set<IdKey>();
  /** By how many ids a page has been a little over its limit. They may be new ones each time. */
  private extras = 0;

  has(id: RemoteId): boolean {
    return this.keys.has(idKey(id));
  }

  /** The pages are from different offsets. */
  learn(earlier: Page, page: Page): void {
    // An insertion or deletion between the two can make them differ in that way too.
    if (hasTotalChanged(earlier, page)) return;
    const [before, now] = [idKeysOf(earlier), idKeysOf(page)];
    const leading = now.findIndex((key, i) => key !== before[i]);
    const trailing = now.findIndex((_, i) => now.at(-1 - i) !== before.at(-1 - i));
    if (leading < 0 || trailing < 0) return;
    if (leading + trailing >= Math.min(before.length, now.length)) return;
    const added = [...now.slice(0, leading), ...now.slice(now.length - trailing)];
    for (const key of added) this.keys.add(key);
  }

  /** `limit` is the one that was sent. */
  noteSize({ count }: Page, limit: number): void {
    if (count - limit <= limit / 4) this.extras = Math.max(this.extras, count - limit);
  }

  /**
   * A page of nothing but featured ids is an empty one: it says nothing of where the list is. An id
   * may have been taken for featured wrongly, so one that the list has yet to check is kept.
   */
  emptyIfOnlyFeatured(page: Page, limit: number, isChecked: (id: RemoteId) => boolean): Page {
    const { offset, count, entries, statedTotal = Infinity } = page;
    const start = page.isNumbered ? (pageNumberOf(page) - 1) * limit : offset;
    // A cap may have put a numbered page earlier, and `canLoadMore` makes the guess needless.
    const mayGuess = !page.isNumbered || page.canLoadMore === undefined;
    const isOnlyExtras = mayGuess && start >= statedTotal && count <= this.extras;
    const isOnlyKnown = entries.every(({ id }) => this.has(id) && isChecked(id));
    const isOnlyFeatured = offset > 0 && (isOnlyExtras || isOnlyKnown);
    return isOnlyFeatured ? { ...page, entries: [], count: 0 } : page;
  }
}

function hasTotalChanged(earlier: Page, { statedTotal: total }: Page): boolean {
  if (total === undefined) return false;
  return earlier.exceedsTotal ? total >= earlier.count : total !== (earlier.statedTotal ?? total);
}

function idKeysOf({ entries }: Page): IdKey[] {
  return entries.map(({ id }) => idKey(id));
}
