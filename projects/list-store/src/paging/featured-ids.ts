import { type IdKey, idKey } from '../model/remote-id';
import type { Page } from './page';

/**
 * The ids that a server is seen to add to every page. Two slices of one list that begin or end
 * with the same id also go on alike, so pages that do not have had those ids added.
 */
export class FeaturedIds {
  private readonly keys = new Set<IdKey>();

  /** The pages are from different offsets. */
  learn(earlier: Page, page: Page): void {
    const [before, now] = [idKeysOf(earlier), idKeysOf(page)];
    this.learnLeading(before, now);
    this.learnLeading(before.reverse(), now.reverse());
  }

  /** A page of nothing but featured ids is an empty one: it says nothing of where the list is. */
  emptyIfOnlyFeatured(page: Page): Page {
    const isOnlyFeatured = page.offset > 0 && idKeysOf(page).every((key) => this.keys.has(key));
    return isOnlyFeatured && page.entries.length > 0 ? { ...page, entries: [], count: 0 } : page;
  }

  private learnLeading(before: readonly IdKey[], now: readonly IdKey[]): void {
    const parting = now.findIndex((key, i) => key !== before[i]);
    if (parting <= 0 || parting >= before.length) return;
    for (const key of now.slice(0, parting)) this.keys.add(key);
  }
}

function idKeysOf({ entries }: Page): IdKey[] {
  return entries.map(({ id }) => idKey(id));
}
