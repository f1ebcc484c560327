import { inject, Injectable, signal } from '@angular/core';
import type { ListSelection } from 'ngx-list-store';
import { firstValueFrom } from 'rxjs';

import { Posts } from '../posts/posts';
import { Site } from '../site/site';
import { Notices } from '../ui/notices';

/** Trashes a selection of published posts in one request. Undo is a second. */
@Injectable({ providedIn: 'root' })
export class BulkTrash {
  private readonly posts = inject(Posts).all;
  private readonly api = inject(Site).api;
  private readonly notices = inject(Notices);
  readonly isBusy = signal(false);

  async trash(selected: ListSelection<number>): Promise<void> {
    if (this.isBusy() || selected.count() === 0) return;
    this.isBusy.set(true);
    await this.notices.attempt('Not trashed.', this.send(selected));
    this.isBusy.set(false);
  }

  private async send(selected: ListSelection<number>): Promise<void> {
    const value = selected.value();
    // "All" goes as the query with its exceptions, so that 90,000 ids need not be read.
    const posts = value.kind === 'all' ? { except: value.except } : { ids: await selected.ids() };
    const hidden = this.posts().hide(posts.ids ?? []);
    try {
      const ids = await firstValueFrom(this.api().setStatus('trash', posts));
      await (posts.ids ? this.posts().remove(ids) : this.posts().refresh());
      selected.set([]);
      this.notices.show({
        text: `Trashed ${ids.length.toLocaleString('en')} ${ids.length === 1 ? 'post' : 'posts'}`,
        action: {
          label: 'Undo',
          run: () => void this.notices.attempt('Not undone.', this.restore(ids)),
        },
        isTimed: true,
      });
    } finally {
      hidden.undo();
    }
  }

  private async restore(ids: readonly number[]): Promise<void> {
    await firstValueFrom(this.api().setStatus('publish', { ids }));
    await this.posts().refresh();
  }
}
