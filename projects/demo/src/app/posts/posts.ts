import { computed, effect, inject, Injectable } from '@angular/core';
import { ListStoreService } from 'ngx-list-store';
import { createOutbox } from 'ngx-list-store/outbox';

import { Site } from '../site/site';
import { monthOf, type Post, type PostQuery } from '../wordpress/post';
import { resume } from '../writes/resume';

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
      metaOf: (post) => monthOf(post),
      fetchList: (query: PostQuery, request) => this.site.api().ids(query, request),
      fetchItems: (ids) => this.site.api().byIds(ids),
      belongsTo,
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

/** Places a post that was just written here. The server has the last word at the next refresh. */
function belongsTo(post: Post, { status, search }: PostQuery): boolean {
  const text = `${post.title} ${post.excerpt} ${post.content}`.toLowerCase();
  const words = search.toLowerCase().split(/[\s"]+/);
  return (status === 'all' || status === post.status) && words.every((it) => text.includes(it));
}
