import { DecimalPipe } from '@angular/common';
import { ChangeDetectionStrategy, Component, inject, input } from '@angular/core';
import { Router } from '@angular/router';
import { neighbours } from 'ngx-list-store';

import type { PostQuery } from '../wordpress/post';
import { Posts } from './posts';

@Component({
  selector: 'demo-post-neighbours',
  imports: [DecimalPipe],
  template: `
    @let near = around();
    <button type="button" [disabled]="!near.previous" (click)="go(near.previous)">Previous</button>
    @if (near.position && list.total()) {
      <span class="hint">{{ near.position | number }} of {{ list.total() | number }}</span>
    }
    <button type="button" [disabled]="!near.next" (click)="go(near.next)">Next</button>
  `,
  styles: `
    :host {
      justify-content: space-between;
    }
  `,
  host: { class: 'actions', role: 'navigation', 'aria-label': 'Posts in the list' },
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class PostNeighbours {
  readonly query = input.required<PostQuery>();
  readonly postId = input.required<number>();

  private readonly router = inject(Router);
  protected readonly list = inject(Posts).all().list(this.query, { randomAccess: true });
  protected readonly around = neighbours(this.list, this.postId);

  /** Back still leads to the list. */
  protected go(id: number | undefined): void {
    void this.router.navigate(['/posts', id], { replaceUrl: true });
  }
}
