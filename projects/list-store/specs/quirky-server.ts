import type { ItemRequest, PageRequest, Paging } from 'ngx-list-store';
import { belongsTo, type Post, type PostServer, type Query } from './posts';

/** Habits of real APIs. They combine, and one that does not fit the paging is ignored. */
export interface Quirks {
  /** Posts that are added to pages, wherever those begin. They may be in the list too. */
  featured?: {
    ids: number[];
    at?: 'start' | 'middle' | 'end';
    on?: 'every page' | 'the first page' | 'later pages';
    /** They take the room of others, instead of coming on top of the limit. */
    isWithinLimit?: boolean;
  };
  /** Posts that are left out after the page is cut. */
  hides?: (id: number) => boolean;
  /** The most posts in a page. */
  cap?: number;
  /** The posts in a page, whatever the limit. */
  fixedSize?: number;
  /** The default is the count before `hides`. */
  total?: 'none' | 'page length' | number;
  /** It says outright whether there is more. */
  saysMore?: boolean;
  /** The answer to a position past the end. The default is an empty page. */
  pastEnd?: 'last page' | 'first page' | 400 | 404 | 416;
  /** It answers 400 if `offset + limit` is over this. */
  depth?: number;
  /** So many posts in a row tie in the sort, and come in any order. */
  ties?: number;
  /** The cursor after the last post leads to an empty page, which gives the same cursor again. */
  repeatsLastCursor?: boolean;
  /** It answers 404 for a whole batch if one of its ids does not exist. */
  failsWholeBatch?: boolean;
  /** The answer to a cursor from before `forgetCursors`. */
  deadCursor?: 400 | 410 | 500 | 'first page';
}

/** Gives a fake server quirks. The fake still holds, fails and counts the requests. */
export class QuirkyServer {
  /** For each request by position: where its page ends, and the whole list at that moment. */
  readonly reads: { query: Query; end: number; all: Post[] }[] = [];
  private era = 0;
  private seed = 1;

  constructor(
    readonly fake: PostServer,
    readonly paging: Paging,
    readonly quirks: Quirks,
  ) {}

  forgetCursors() {
    if (this.quirks.deadCursor) this.era++;
  }

  isFeatured(id: number) {
    return this.quirks.featured?.ids.includes(id) ?? false;
  }

  /** What a client must show, in this order, apart from featured posts. */
  postsIn(query: Query) {
    return this.select(query).filter(({ id }) => !this.quirks.hides?.(id) && !this.isFeatured(id));
  }

  readonly fetchList = async (query: Query, request: PageRequest) => {
    return withEntries(await this.fetchWholePage(query, request));
  };

  readonly fetchAround = async (query: Query, id: number, request: PageRequest) => {
    const page = await this.fetchWholeAround(query, id, request);
    return page && withEntries(page);
  };

  readonly fetchWholeAround = async (query: Query, id: number, request: PageRequest) => {
    const index = this.select(query).findIndex((it) => it.id === id);
    if (index < 0 || this.quirks.hides?.(id))
      return this.fake.fetchAround(query, 0, request) as any;
    return this.fetchWholePage(query, { ...request, around: id } as PageRequest);
  };

  readonly positionOf = (query: Query, id: number, request: ItemRequest) =>
    this.fake.positionOf(query, this.quirks.hides?.(id) ? 0 : id, request);

  /** The reply is made when the request arrives, however long the fake holds it. */
  readonly fetchWholePage = async (query: Query, request: PageRequest) => {
    const { featured, hides, cap = Infinity, fixedSize, saysMore } = this.quirks;
    const all = this.select(query);
    const room = featured?.isWithinLimit ? featured.ids.length : 0;
    const limit = fixedSize ?? Math.max(1, Math.min(request.limit, cap) - room);
    const asked = { ...request, limit };
    const { posts, isFirst, hasMore, ...cursors } = await (this.paging === 'cursor'
      ? this.byCursor(query, asked)
      : this.byPosition(query, all, asked));
    const items = this.withFeatured(
      posts.filter(({ id }) => !hides?.(id)),
      isFirst,
    );
    const canLoadMore = saysMore ? hasMore : undefined;
    return { items, total: this.totalOf(all, items), canLoadMore, ...cursors };
  };

  readonly fetchItems = async (ids: readonly number[], request: ItemRequest) => {
    const posts = await this.fake.fetchItems(ids, request);
    const featured = ids.filter((id) => this.isFeatured(id) && !posts.some((it) => it.id === id));
    const items = [...posts, ...featured.map(featuredPost)];
    if (items.length === ids.length || !this.quirks.failsWholeBatch) return items;
    throw new Response(null, { status: 404 });
  };

  private async byPosition(query: Query, all: Post[], request: PageRequest) {
    const { pastEnd, depth = Infinity } = this.quirks;
    const { limit, page } = request;
    let offset = this.paging === 'page' ? (page - 1) * limit : request.offset;
    this.reads.push({ query, end: offset + limit, all });
    await this.fake.fetchList(query, request);
    if (offset + limit > depth) throw new Response(null, { status: 400 });
    if (offset > 0 && offset >= all.length) {
      if (typeof pastEnd === 'number') throw new Response(null, { status: pastEnd });
      if (pastEnd === 'first page') offset = 0;
      if (pastEnd === 'last page') offset = Math.max(0, Math.ceil(all.length / limit) - 1) * limit;
    }
    const posts = this.withTiesShuffled(all).slice(offset, offset + limit);
    return {
      posts,
      isFirst: offset === 0,
      hasMore: offset + limit < all.length,
    };
  }

  private async byCursor(query: Query, request: PageRequest & { around?: number }) {
    const { deadCursor, repeatsLastCursor } = this.quirks;
    const { era } = this;
    const [givenEra, given] = request.cursor?.split(':') ?? [];
    const isDead = givenEra !== undefined && Number(givenEra) !== era;
    const cursor = isDead || given === 'end' ? undefined : given;
    const isBackwards = request.isBackwards && !isDead;
    const { items, nextCursor, previousCursor } = await (request.around
      ? this.around(query, request.around, request)
      : this.fake.fetchWholePage(query, { ...request, cursor, isBackwards }));
    if (isDead && typeof deadCursor === 'number') throw new Response(null, { status: deadCursor });
    const isPastEnd = given === 'end' && !isDead;
    const next = (isPastEnd ? null : nextCursor) ?? (repeatsLastCursor ? 'end' : null);
    return {
      posts: isPastEnd ? [] : items,
      isFirst: previousCursor === null && !isPastEnd,
      hasMore: next !== null && next !== 'end',
      nextCursor: next && `${era}:${next}`,
      previousCursor: previousCursor && `${era}:${previousCursor}`,
    };
  }

  private async around(query: Query, id: number, request: PageRequest) {
    const posts = new Map(this.fake.items.map((it) => [it.id, { ...it }]));
    const { entries, ...cursors } = (await this.fake.fetchAround(query, id, request))!;
    return { items: entries.map((it) => posts.get(it.id)!), ...cursors };
  }

  private withFeatured(posts: Post[], isFirst: boolean) {
    const { ids = [], at = 'start', on = 'every page' } = this.quirks.featured ?? {};
    if (on !== 'every page' && isFirst !== (on === 'the first page')) return posts;
    const place = { start: 0, middle: posts.length >> 1, end: posts.length }[at];
    const featured = ids.map(
      (id) => this.fake.items.find((it) => it.id === id) ?? featuredPost(id),
    );
    return [...posts.slice(0, place), ...featured, ...posts.slice(place)];
  }

  private withTiesShuffled(all: Post[]) {
    const { ties } = this.quirks;
    if (!ties) return all;
    const random = () => (this.seed = (this.seed * 48_271) % 2_147_483_647) / 2_147_483_647;
    const ranked = all.map((post, index) => ({ post, rank: Math.floor(index / ties) + random() }));
    return ranked.sort((a, b) => a.rank - b.rank).map(({ post }) => post);
  }

  private totalOf(all: Post[], page: Post[]) {
    const { total = all.length } = this.quirks;
    if (total === 'page length') return page.length;
    return total === 'none' ? undefined : total;
  }

  private select(query: Query) {
    return this.fake.items.filter((it) => belongsTo(it, query));
  }
}

function withEntries({ items, ...hints }: { items: Post[] }) {
  return {
    entries: items.map(({ id, version, month }) => ({ id, version, meta: month })),
    ...hints,
  };
}

function featuredPost(id: number): Post {
  return { id, version: 1, title: `Featured ${id}`, status: 'publish', month: 'featured' };
}
