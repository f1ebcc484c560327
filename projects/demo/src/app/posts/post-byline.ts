import { DatePipe } from '@angular/common';
import { ChangeDetectionStrategy, Component, computed, inject, input } from '@angular/core';

import { isLocal, type Post } from '../wordpress/post';
import { WriteBadge } from '../writes/write-badge';
import { Posts } from './posts';

const WORDS_A_MINUTE = 200;

@Component({
  selector: 'demo-post-byline',
  imports: [DatePipe, WriteBadge],
  template: `
    @if (post().status === 'draft') {
      <b class="badge">{{ isLocal(post()) ? 'Local draft' : 'Draft' }}</b>
      <span>{{ post().date | date: 'd MMM y' }}</span>
    } @else {
      <span>{{ post().date | date: 'd MMM y' }} · {{ minutes() }} min read</span>
    }
    <demo-write-badge [state]="outbox.stateOf(post().id)" />
  `,
  host: { class: 'actions hint' },
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class PostByline {
  readonly post = input.required<Post>();

  protected readonly outbox = inject(Posts).outbox;
  protected readonly isLocal = isLocal;
  protected readonly minutes = computed(() =>
    Math.ceil(this.post().content.split(/\s+/).length / WORDS_A_MINUTE),
  );
}
