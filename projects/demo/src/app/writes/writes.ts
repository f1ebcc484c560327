import { computed, inject, Injectable } from '@angular/core';
import type { Outbox, PendingWrite } from 'ngx-list-store/outbox';

import { Cards } from '../board/cards';
import { Messages } from '../chat/messages';
import { PostActions } from '../posts/post-actions';
import { Posts } from '../posts/posts';
import { resume } from './resume';

export interface ListedWrite extends PendingWrite<unknown, number> {
  readonly label: string;
  readonly outbox: Pick<Outbox<unknown, number>, 'retry' | 'discard'>;
}

/** The waiting writes of the posts, the chat and the board. To inject it starts their outboxes. */
@Injectable({ providedIn: 'root' })
export class Writes {
  private readonly posts = inject(Posts).outbox;
  private readonly messages = inject(Messages).outbox;
  private readonly cards = inject(Cards).outbox;
  private readonly titles = inject(PostActions).titles;

  readonly all = computed((): ListedWrite[] => {
    const { posts, messages, cards } = this;
    return [
      ...posts.writes().map((write) => {
        const { kind, id, data } = write;
        const verb = kind === 'delete' ? 'Trash' : data?.status ? 'Publish' : 'Edit';
        const title = data?.title ?? this.titles.get(id);
        return { ...write, outbox: posts, label: `${verb} ${title ? `“${title}”` : 'a post'}` };
      }),
      ...messages.writes().map((write) => {
        return { ...write, outbox: messages, label: `Send “${write.data?.text ?? ''}”` };
      }),
      ...cards
        .writes()
        .map((write) => ({ ...write, outbox: cards, label: `Move card #${write.id}` })),
    ];
  });

  resume(): void {
    resume(this.posts);
    resume(this.messages);
    resume(this.cards);
  }
}
