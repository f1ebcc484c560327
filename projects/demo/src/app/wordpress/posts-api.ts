import { DOCUMENT } from '@angular/common';
import { HttpClient } from '@angular/common/http';
import { inject } from '@angular/core';
import { ListError, type ListPage, type PageRequest } from 'ngx-list-store';
import { map, type Observable, throwError } from 'rxjs';

import { type Account, DEMO_ACCOUNT } from './account';
import { htmlToText, textToHtml } from './html-text';
import { type Post, type PostChanges, type PostQuery, straightened } from './post';

type TextField = 'title' | 'excerpt' | 'content';
type PostJson = Omit<Post, TextField | 'modified'> &
  Record<TextField, { rendered: string }> & { modified_gmt: string; meta?: Pick<Post, 'related'> };

const ENTRY_FIELDS = { _fields: 'id,date,modified_gmt' };
const POST_FIELDS = { _fields: 'id,status,date,modified_gmt,title,excerpt,content,meta.related' };
const STATUSES = { publish: 'publish', draft: 'draft', all: 'publish,draft' };
const ORDERS = {
  newest: { orderby: 'date', order: 'desc' },
  oldest: { orderby: 'date', order: 'asc' },
  title: { orderby: 'title', order: 'asc' },
  'title-reversed': { orderby: 'title', order: 'desc' },
};

/** The posts of one WordPress site, as one user sees them. */
export class PostsApi {
  private readonly http = inject(HttpClient);
  private readonly document = inject(DOCUMENT);

  constructor(readonly account: Account) {}

  /** A page of ids, each with its version and its date. */
  ids(
    { status, search, order }: PostQuery,
    { offset, page, limit }: Pick<PageRequest, 'offset' | 'page' | 'limit'>,
  ): Observable<ListPage<number, string>> {
    const params = {
      ...ENTRY_FIELDS,
      ...ORDERS[order],
      ...(this.account.paging === 'page' ? { page } : { offset }),
      ...(search && { search: straightened(search) }),
      status: STATUSES[status],
      per_page: limit,
    };
    return this.send<PostJson[]>('GET', '', params).pipe(
      map(({ body, headers }) => ({
        entries: (body ?? []).map((it) => ({
          id: it.id,
          version: it.modified_gmt,
          meta: it.date,
        })),
        total: headers.has('X-WP-Total') ? Number(headers.get('X-WP-Total')) : undefined,
      })),
    );
  }

  byIds(ids: readonly number[]): Observable<Post[]> {
    // Unless it is told otherwise, WordPress sends ten posts and no drafts.
    const status = this.account.password ? STATUSES.all : STATUSES.publish;
    const params = { ...POST_FIELDS, include: ids.join(), per_page: ids.length, status };
    return this.send<PostJson[]>('GET', '', params).pipe(
      map(({ body }) => (body ?? []).map((json) => this.toPost(json))),
    );
  }

  /** Only the embedded server has this, and `setStatus`. */
  positionOf({ status, search, order }: PostQuery, id: number): Observable<number | undefined> {
    const params = { ...ORDERS[order], status: STATUSES[status], search: straightened(search), id };
    return this.http
      .get<number | null>(`${this.account.root}/demo/v1/position`, { params })
      .pipe(map((index) => index ?? undefined));
  }

  /** For these posts, or for all published ones but those. Gives the ids that it has changed. */
  setStatus(
    status: 'publish' | 'trash',
    posts: { ids: readonly number[] } | { except: readonly number[] },
  ): Observable<number[]> {
    return this.http.post<number[]>(`${this.account.root}/demo/v1/status`, { ...posts, status });
  }

  /** WordPress does not honour the `key` of a write, so it goes into the slug, to be found by. */
  create(post: PostChanges, key: string): Observable<Post> {
    return this.save('', { ...bodyOf(post), slug: slugOf(post, key) }, key);
  }

  /** The post that an attempt with this key has made, if it has. */
  findCreated(post: PostChanges, key: string): Observable<Post | undefined> {
    const slug = slugOf(post, key);
    const params = { _fields: `${POST_FIELDS._fields},slug`, slug, status: STATUSES.all };
    return this.send<(PostJson & { slug?: string })[]>('GET', '', params).pipe(
      map(({ body }) => body?.find((json) => json.slug === slug)),
      map((json) => json && this.toPost(json)),
    );
  }

  update(id: number, changes: PostChanges, key: string): Observable<Post> {
    return this.save(`/${id}`, bodyOf(changes), key);
  }

  trash(id: number, key: string): Observable<unknown> {
    return this.send('DELETE', `/${id}`, { _fields: 'id' }, { key });
  }

  private save(path: string, body: object, key: string): Observable<Post> {
    return this.send('POST', path, POST_FIELDS, { body, key }).pipe(
      map(({ body }) => this.toPost(body as PostJson)),
    );
  }

  private send<Body>(
    method: 'GET' | 'POST' | 'DELETE',
    path: string,
    params: Record<string, string | number>,
    { body, key }: { body?: unknown; key?: string } = {},
  ) {
    const { root, user, password } = this.account;
    // Only published posts can be had without a password, and WordPress would not say so clearly.
    if (!password && params['status'] !== 'publish') {
      const advice = 'Enter your application password on the Site page.';
      return throwError(() => new ListError('permission', advice, { status: 401 }));
    }
    const headers = {
      ...(password && { Authorization: `Basic ${base64(`${user}:${password}`)}` }),
      // WordPress knows no such header, and its CORS rules would refuse the request for it.
      ...(key && root === DEMO_ACCOUNT.root && { 'Idempotency-Key': key }),
    };
    const url = `${root}/wp/v2/posts${path}`;
    return this.http.request<Body>(method, url, { params, body, headers, observe: 'response' });
  }

  private toPost({ id, status, date, modified_gmt, meta, ...html }: PostJson): Post {
    const text = (field: TextField) => htmlToText(html[field].rendered, this.document);
    const [title, excerpt, content] = [text('title'), text('excerpt'), text('content')];
    return {
      id,
      status,
      date,
      modified: modified_gmt,
      title,
      excerpt,
      content,
      related: meta?.related,
    };
  }
}

function bodyOf({ status, title, excerpt, content, related }: PostChanges): object {
  const texts = Object.entries({ title, excerpt, content }).map(([name, text]) => {
    return [name, text && textToHtml(text)] as const;
  });
  return {
    status,
    ...Object.fromEntries(texts),
    ...(related !== undefined && { meta: { related } }),
  };
}

/** It has only what WordPress leaves as it is. */
function slugOf({ title = '' }: PostChanges, key: string): string {
  const words =
    title
      .slice(0, 60)
      .toLowerCase()
      .match(/[a-z\d]+/g) ?? [];
  return [...words, key.slice(-12)].join('-');
}

/** `btoa` alone refuses letters outside Latin-1. */
function base64(text: string): string {
  return btoa(String.fromCharCode(...new TextEncoder().encode(text)));
}
