import { computed, DestroyRef, effect, inject, Injectable } from '@angular/core';
import { createOutbox, type Outbox } from 'ngx-list-store/outbox';

import { resume } from '../writes/resume';
import { Site } from '../site/site';
import type { Post } from '../wordpress/post';
import type { PostsApi } from '../wordpress/posts-api';
import { Posts } from './posts';

/** One outbox for each site and user, so that a write goes to the site that it was made for. */
@Injectable({ providedIn: 'root' })
export class PostOutboxes {
  private readonly site = inject(Site);
  private readonly posts = inject(Posts).all;
  private readonly destroyRef = inject(DestroyRef);
  private readonly known = new Map<string, { api: PostsApi; outbox: Outbox<Post, number> }>();

  readonly current = computed(() => {
    const [type, api] = [this.site.postsType(), this.site.api()];
    const apiNow = () => this.known.get(type)?.api ?? api;
    const outbox =
      this.known.get(type)?.outbox ??
      createOutbox(
        this.posts(),
        {
          create: (post, { key }) => apiNow().save(post, key),
          update: (id, changes, { key }) => apiNow().save(changes, key, id),
          delete: (id, { key }) => apiNow().trash(id, key),
        },
        this.destroyRef,
      );
    this.known.set(type, { api, outbox });
    return outbox;
  });

  constructor() {
    // The writes may have been waiting for the password.
    effect(() => this.site.account().password && resume(this.current()));
  }
}
