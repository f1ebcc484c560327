import { computed, effect, inject, Injectable } from '@angular/core';
import { type ListEntry, ListStoreService } from 'ngx-list-store';
import { createOutbox } from 'ngx-list-store/outbox';

import { Site } from '../site/site';
import { type Post, type PostQuery } from '../wordpress/post';
import { resume } from '../writes/resume';

type Dated = ListEntry<number, string>;

export const POSTS_TYPE = 'posts';

@Injectable({ providedIn: 'root' })
export class Posts {
  private readonly store = inject(ListStoreService);
  private readonly site = inject(Site);

  /** Every list and detail page reads from here. It is defined anew for a site's way of paging. */
  readonly all = computed(() =>
    this.store.collection({
      typeIdentifier: POSTS_TYPE,
      paging: this.site.account().paging,
      idOf: (post: Post) => post.id,
      versionOf: (post) => post.modified,
      metaOf: (post) => post.date,
      fetchList: (query: PostQuery, request) => this.site.api().ids(query, request),
      fetchItems: (ids) => this.site.api().byIds(ids),
      belongsTo,
      compare,
    }),
  );

  readonly outbox = createOutbox(this.all(), {
    create: (post, { key }) => this.site.api().create(post, key),
    findCreated: (post, { key }) => this.site.api().findCreated(post, key),
    update: (id, changes, { key }) => this.site.api().update(id, changes, key),
    delete: (id, { key }) => this.site.api().trash(id, key),
  });

  constructor() {
    // The writes may have been waiting for the password.
    effect(() => this.site.account().password && resume(this.outbox));
  }
}

/** Entries have no title, so in that order all tie, and a new post goes first. */
function compare(a: Dated, b: Dated, { order }: PostQuery): number {
  // A local post is the newest, whatever the site's clock and time zone make of its date.
  const dateOf = ({ id, meta = '' }: Dated) => (id < 0 ? `9${meta}` : meta);
  const [first, second] = [dateOf(a), dateOf(b)];
  const byDate = Number(first > second) - Number(first < second);
  return order === 'oldest' ? byDate : order === 'newest' ? -byDate : 0;
}

/** Says which lists show a post that was just written here. The server has the last word at the next refresh. */
function belongsTo(post: Post, { status, search }: PostQuery): boolean {
  const text = `${post.title} ${post.excerpt} ${post.content}`.toLowerCase();
  const words = search.toLowerCase().split(/[\s"]+/);
  return (status === 'all' || status === post.status) && words.every((it) => text.includes(it));
}
