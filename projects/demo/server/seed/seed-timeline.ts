import type { Status } from '../posts/post';
import { Random } from './random';
import { hasSpecialTitle } from './seed-title';

const DAY = 86_400;
const MONTH = 30.44 * DAY;

export const NEWEST_DATE = Date.UTC(2026, 11, 1, 9, 30) / 1000;

/** Dates in seconds, indexed by id. The highest id is the newest. */
export function seedDates(count: number): Float64Array {
  const dates = new Float64Array(count + 1);
  let age = 0;
  for (let id = count; id >= 1; id--) {
    dates[id] = NEWEST_DATE - Math.round(age);
    // Short months on top, and ever fuller ones further back, fit 100,000 posts after 2000.
    const postsPerMonth = 54 + 0.009 * (age / MONTH) ** 2;
    age += (MONTH / postsPerMonth) * (0.1 + 1.8 * new Random(id, 'date').fraction());
  }
  return dates;
}

/** A third of the posts were edited in the weeks after their date. */
export function seedModified(id: number, date: number): number {
  const random = new Random(id, 'modified');
  if (random.below(3) > 0) return date;
  return date + random.below(Math.min(40 * DAY, NEWEST_DATE - date));
}

export function seedStatus(id: number): Status {
  if (hasSpecialTitle(id)) return 'publish';
  // Thinning out, so that the trash holds a few posts whatever the size of the site.
  if (Number.isInteger(Math.log2(id / 13))) return 'trash';
  // Round ids are never drafts, so on a site of a round size the newest post is public.
  return id % 10 !== 0 && new Random(id, 'status').below(9) === 0 ? 'draft' : 'publish';
}
