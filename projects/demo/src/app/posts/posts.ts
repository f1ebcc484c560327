import { computed, effect, inject, Injectable, signal, untracked } from '@angular/core';
import { createDownloads, type ListEntry, ListStoreService } from 'ngx-list-store';
import { createOutbox } from 'ngx-list-store/outbox';

import { Site } from '../site/site';
import { type Post, type PostQuery, straightened } from '../wordpress/post';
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
      positionOf: this.site.isDemo()
        ? (query, id) => this.site.api().positionOf(query, id)
        : undefined,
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

  readonly downloads = createDownloads(this.all(), { covers });

  /** What the Posts page showed last, for a post's Previous and Next. */
  readonly lastQuery = signal<PostQuery | undefined>(undefined);

  constructor() {
    // Writes and downloads may have been waiting for the password.
    effect(() => {
      if (!this.site.account().password) return;
      resume(this.outbox);
      for (const { params, state } of untracked(this.downloads.all)) {
        if (state === 'failed') this.downloads.add(params).catch(() => undefined);
      }
    });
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

/** Only an order by date can be made without the server. */
function covers(downloaded: PostQuery, { status, order }: PostQuery): boolean {
  const hasAll = !downloaded.search && [status, 'all'].includes(downloaded.status);
  return hasAll && (order === 'newest' || order === 'oldest');
}

/** Says which lists show a post that was just written here, or is searched for offline. The server has the last word at the next refresh. */
function belongsTo(post: Post, { status, search }: PostQuery): boolean {
  const text = straightened(`${post.title} ${post.excerpt} ${post.content}`).toLowerCase();
  const words = straightened(search)
    .toLowerCase()
    .split(/[\s"]+/);
  return (status === 'all' || status === post.status) && words.every((it) => text.includes(it));
}
