import { createContentMatcher, seedContent } from '../seed/seed-content';
import { NEWEST_DATE, seedDates, seedModified, seedStatus } from '../seed/seed-timeline';
import { seedTitle } from '../seed/seed-title';
import { fold } from './fold';
import type { OrderKey, Post, PostChanges, PostQuery, Status } from './post';
import { parseSearchTerms, type SearchTerm } from './search-terms';

const CACHED_RESULTS = 16;

/** Holds only the posts that were written to. The rest are computed from their ids when needed. */
export class PostStore {
  private readonly dates: Float64Array;
  private readonly written = new Map<number, Post>();
  private readonly deleted = new Set<number>();
  /** Of seeded posts that a bulk action has changed, and nothing else has. */
  private readonly statuses = new Map<number, Status>();
  /** Every id in ascending order of a key. Writes repair these, since sorting again is slow. */
  private readonly orders = new Map<OrderKey, number[]>();
  private readonly results = new Map<string, readonly number[]>();
  /** Keeps new posts on top even where the system clock is behind the newest seeded one. */
  private readonly clockOffsetMs = Math.max(0, (NEWEST_DATE + 1) * 1000 - Date.now());
  private lastId: number;

  constructor(count: number) {
    this.dates = seedDates(count);
    this.lastId = count;
  }

  get nextId(): number {
    return this.lastId + 1;
  }

  get(id: number): Post | undefined {
    if (!this.has(id)) return undefined;
    const date = this.seededDate(id);
    return (
      this.written.get(id) ?? {
        id,
        status: this.statusOf(id),
        date,
        modified: seedModified(id, date),
        title: seedTitle(id),
        ...seedContent(id),
      }
    );
  }

  /** The ids of all matching posts, in order. Ties are broken by id. */
  find(query: PostQuery): readonly number[] {
    // Lookups by id rarely repeat, and would push the long lists out of the cache.
    if (query.include.length > 0) {
      const ids = [...new Set(query.include)].filter((id) => this.has(id));
      return this.select(this.sort(ids, query.orderBy), query);
    }
    const key = JSON.stringify(query);
    const ids = this.results.get(key) ?? this.select(this.allIds(query.orderBy), query);
    this.results.delete(key);
    this.results.set(key, ids);
    const [leastRecent = key] = this.results.keys();
    if (this.results.size > CACHED_RESULTS) this.results.delete(leastRecent);
    return ids;
  }

  create(changes: PostChanges): Post {
    const date = changes.date ?? this.now();
    const blank = { status: 'draft', title: '', excerpt: '', content: '' } as const;
    // WordPress sets a new post's modified time to its date, even a backdated one.
    return this.save({ ...blank, ...changes, id: ++this.lastId, date, modified: date });
  }

  update(post: Post, changes: PostChanges): Post {
    return this.save({ ...post, ...changes, modified: this.now() });
  }

  /** For many posts at once. It leaves their times, and so every order, as they are. */
  setStatus(given: readonly number[], status: Status): number[] {
    const ids = given.filter((id) => this.has(id));
    for (const id of ids) {
      const post = this.written.get(id);
      if (post) this.written.set(id, { ...post, status });
      else this.statuses.set(id, status);
    }
    this.results.clear();
    return ids;
  }

  delete(id: number): void {
    this.written.delete(id);
    this.deleted.add(id);
    this.unlist(id);
  }

  private save(post: Post): Post {
    this.written.set(post.id, post);
    this.unlist(post.id);
    for (const [orderBy, ids] of this.orders) {
      ids.splice(this.positionFor(post.id, ids, orderBy), 0, post.id);
    }
    return post;
  }

  private unlist(id: number): void {
    this.results.clear();
    for (const ids of this.orders.values()) {
      const index = ids.indexOf(id);
      if (index >= 0) ids.splice(index, 1);
    }
  }

  private positionFor(id: number, ids: readonly number[], orderBy: OrderKey): number {
    const entry = this.sortEntry(id, orderBy);
    let low = 0;
    let high = ids.length;
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (compare(this.sortEntry(ids[middle] ?? id, orderBy), entry) < 0) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  private allIds(orderBy: OrderKey): readonly number[] {
    let ids = this.orders.get(orderBy);
    if (!ids) {
      ids = Array.from({ length: this.lastId }, (_, index) => index + 1);
      ids = this.sort(
        ids.filter((id) => this.has(id)),
        orderBy,
      );
      this.orders.set(orderBy, ids);
    }
    return ids;
  }

  private sort(ids: readonly number[], orderBy: OrderKey): number[] {
    const entries = ids.map((id) => this.sortEntry(id, orderBy));
    return entries.sort(compare).map(({ id }) => id);
  }

  private sortEntry(id: number, orderBy: OrderKey): SortEntry {
    const post = this.written.get(id);
    switch (orderBy) {
      case 'id':
        return { id, key: id };
      case 'date':
        return { id, key: post?.date ?? this.seededDate(id) };
      case 'modified':
        return { id, key: post?.modified ?? seedModified(id, this.seededDate(id)) };
      case 'title':
        return { id, key: fold(post?.title ?? seedTitle(id)) };
    }
  }

  private select(sorted: readonly number[], query: PostQuery): number[] {
    let ids = sorted.filter((id) => query.statuses.includes(this.statusOf(id)));
    for (const term of parseSearchTerms(query.search)) ids = ids.filter(this.matcherFor(term));
    return query.descending ? ids.reverse() : ids;
  }

  private matcherFor({ text, excluded }: SearchTerm): (id: number) => boolean {
    const inSeededContent = createContentMatcher(text);
    return (id) => {
      const post = this.written.get(id);
      const found = post
        ? [post.title, post.excerpt, post.content].some((part) => fold(part).includes(text))
        : inSeededContent(id) || fold(seedTitle(id)).includes(text);
      return found !== excluded;
    };
  }

  private has(id: number): boolean {
    return id >= 1 && id <= this.lastId && !this.deleted.has(id);
  }

  private statusOf(id: number): Status {
    return this.written.get(id)?.status ?? this.statuses.get(id) ?? seedStatus(id);
  }

  private seededDate(id: number): number {
    return this.dates[id] ?? NEWEST_DATE;
  }

  private now(): number {
    return Math.floor((Date.now() + this.clockOffsetMs) / 1000);
  }
}

interface SortEntry {
  readonly id: number;
  readonly key: number | string;
}

function compare(a: SortEntry, b: SortEntry): number {
  if (a.key === b.key) return a.id - b.id;
  return a.key < b.key ? -1 : 1;
}
