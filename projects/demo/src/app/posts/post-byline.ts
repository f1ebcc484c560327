import { DatePipe } from '@angular/common';
import { ChangeDetectionStrategy, Component, computed, input } from '@angular/core';

import { isLocal, type Post } from '../wordpress/post';

const WORDS_A_MINUTE = 200;

@Component({
  selector: 'demo-post-byline',
  imports: [DatePipe],
  template: `
    @if (post().status === 'draft') {
      <b>{{ isLocal(post()) ? 'Local draft' : 'Draft' }}</b>
      <span>{{ post().date | date: 'd MMM y' }}</span>
    } @else {
      <span>{{ post().date | date: 'd MMM y' }} · {{ minutes() }} min read</span>
    }
  `,
  styles: `
    b {
      padding: 0 0.5rem;
      border-radius: 1rem;
      background: var(--warning-tint);
      color: var(--warning);
      font-weight: 550;
    }
  `,
  host: { class: 'actions hint' },
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class PostByline {
  readonly post = input.required<Post>();

  protected readonly isLocal = isLocal;
  protected readonly minutes = computed(() =>
    Math.ceil(this.post().content.split(/\s+/).length / WORDS_A_MINUTE),
  );
}
