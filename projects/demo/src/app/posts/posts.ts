import { computed, inject, Injectable } from '@angular/core';
import { ListStoreService } from 'ngx-list-store';

import { Site } from '../site/site';
import { monthOf, type Post, type PostQuery } from '../wordpress/post';

@Injectable({ providedIn: 'root' })
export class Posts {
  private readonly store = inject(ListStoreService);
  private readonly site = inject(Site);

  /** The current site's posts. Every list and detail page reads from here. */
  readonly all = computed(() => {
    const api = this.site.api();
    return this.store.collection({
      typeIdentifier: this.site.postsType(),
      paging: api.account.paging,
      idOf: (post: Post) => post.id,
      versionOf: (post) => post.modified,
      metaOf: (post) => monthOf(post),
      fetchList: (query: PostQuery, request) => api.ids(query, request),
      fetchItems: (ids) => api.byIds(ids),
      belongsTo,
    });
  });
}

/** Places a post that was just written here. The server has the last word at the next refresh. */
function belongsTo(post: Post, { status, search }: PostQuery): boolean {
  const text = `${post.title} ${post.excerpt} ${post.content}`.toLowerCase();
  const words = search.toLowerCase().split(/[\s"]+/);
  return (status === 'all' || status === post.status) && words.every((it) => text.includes(it));
}
