import { formatDate } from '@angular/common';
import { inject, Injectable } from '@angular/core';
import { firstValueFrom } from 'rxjs';

import { Site } from '../site/site';
import { Notices } from '../ui/notices';
import { explainFailure } from '../wordpress/explain-failure';
import { isLocal, type Post, type PostChanges, titleOf } from '../wordpress/post';
import { Posts } from './posts';

/** What a user can do to a post. Each resolves with whether it worked, and says so if it did not. */
@Injectable({ providedIn: 'root' })
export class PostActions {
  private readonly posts = inject(Posts).all;
  private readonly api = inject(Site).api;
  private readonly notices = inject(Notices);
  /** A second click must not create a second post. */
  private readonly uploading = new Set<number>();

  blankDraft(): Post {
    const date = formatDate(Date.now(), "yyyy-MM-dd'T'HH:mm:ss", 'en');
    const text = { title: '', excerpt: '', content: '' };
    return { id: -Date.now(), status: 'draft', date, modified: date, ...text };
  }

  edit(post: Post, changes: PostChanges): Promise<boolean> {
    const [posts, api] = [this.posts(), this.api()];
    return this.attempt('Not saved.', () =>
      isLocal(post)
        ? posts.putLocal({ ...post, ...changes })
        : posts.update(
            post.id,
            (current) => ({ ...current, ...changes }),
            () => api.save(changes, post.id),
          ),
    );
  }

  publish(post: Post): Promise<boolean> {
    if (!isLocal(post)) return this.edit(post, { status: 'publish' });
    const [posts, api] = [this.posts(), this.api()];
    const { id, title, excerpt, content } = post;
    return this.attempt('Not published.', async () => {
      if (this.uploading.has(id)) return;
      this.uploading.add(id);
      try {
        const saved = await firstValueFrom(
          api.save({ title, excerpt, content, status: 'publish' }),
        );
        await posts.promote(id, saved);
      } finally {
        this.uploading.delete(id);
      }
    });
  }

  /** The post leaves every list now. The server hears of it once the chance to undo has passed. */
  trash(post: Post): void {
    const [posts, api] = [this.posts(), this.api()];
    const hidden = posts.hide([post.id]);
    const commit = async () => {
      if (isLocal(post)) return posts.removeLocal(post.id);
      await firstValueFrom(api.trash(post.id));
      await posts.remove([post.id]);
    };
    this.notices.show({
      text: `${isLocal(post) ? 'Discarded' : 'Trashed'} “${titleOf(post)}”`,
      action: { label: 'Undo', run: () => hidden.undo() },
      otherwise: () => void this.attempt('Not trashed.', commit).then(() => hidden.undo()),
    });
  }

  private async attempt(failure: string, work: () => Promise<unknown>): Promise<boolean> {
    try {
      await work();
      return true;
    } catch (error) {
      this.notices.show({
        text: `${failure} ${explainFailure(error)}`,
        action: { label: 'Try again', run: () => void this.attempt(failure, work) },
      });
      return false;
    }
  }
}
