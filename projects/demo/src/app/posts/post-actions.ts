import { formatDate } from '@angular/common';
import { inject, Injectable } from '@angular/core';

import { NOTICE_MS, Notices } from '../ui/notices';
import { isLocal, type Post, type PostChanges, titleOf } from '../wordpress/post';
import { Posts } from './posts';

/** What a user can do to a post. Each resolves when the change is on disk, online or not. */
@Injectable({ providedIn: 'root' })
export class PostActions {
  private readonly posts = inject(Posts).all;
  private readonly outbox = inject(Posts).outbox;
  private readonly notices = inject(Notices);
  /** Of the posts that were changed on this visit, for the panel. A write has only its patch. */
  readonly titles = new Map<number, string>();

  blankDraft(): Post {
    const date = formatDate(Date.now(), "yyyy-MM-dd'T'HH:mm:ss", 'en');
    const text = { title: '', excerpt: '', content: '' };
    return { id: -Date.now(), status: 'draft', date, modified: date, ...text };
  }

  edit(post: Post, changes: PostChanges): Promise<boolean> {
    this.titles.set(post.id, titleOf(post));
    const stored = this.isUnpublished(post)
      ? this.posts().putLocal({ ...post, ...changes })
      : this.outbox.update(post.id, changes);
    return this.notices.attempt('Not saved.', stored);
  }

  publish(post: Post): Promise<boolean> {
    if (!this.isUnpublished(post)) return this.edit(post, { status: 'publish' });
    const stored = this.outbox.create({ ...post, status: 'publish' });
    return this.notices.attempt('Not published.', stored);
  }

  /** The post leaves every list now. The server hears of it once the chance to undo has passed. */
  async trash(post: Post): Promise<void> {
    const { outbox } = this;
    this.titles.set(post.id, titleOf(post));
    const stored = outbox.delete(post.id, { delay: NOTICE_MS });
    if (!(await this.notices.attempt('Not trashed.', stored))) return;
    const key = await stored;
    this.notices.show({
      text: `${isLocal(post) ? 'Discarded' : 'Trashed'} “${titleOf(post)}”`,
      action: {
        label: 'Undo',
        run: () => void this.notices.attempt('Not undone.', outbox.discard(key)),
      },
      isTimed: true,
    });
  }

  /** A draft that is in this browser alone, and not on its way to the site. */
  private isUnpublished(post: Post): boolean {
    return isLocal(post) && post.status === 'draft';
  }
}
