import {
  afterNextRender,
  ChangeDetectionStrategy,
  Component,
  computed,
  ElementRef,
  inject,
  input,
} from '@angular/core';
import { RouterLink } from '@angular/router';
import { loadItem } from 'ngx-list-store';

import { Traffic } from '../panel/traffic';
import { Site } from '../site/site';
import { Icon } from '../ui/icon';
import { isLocal, type Post, titleOf } from '../wordpress/post';
import { PostActions } from './post-actions';
import { PostByline } from './post-byline';
import { Posts } from './posts';

@Component({
  selector: 'demo-post-row',
  imports: [Icon, PostByline, RouterLink],
  template: `
    <a [routerLink]="['/posts', post().id]" (pointerenter)="preload()" (focus)="preload()">{{
      title()
    }}</a>
    <p>{{ post().excerpt || post().content }}</p>
    <div class="actions">
      <demo-post-byline [post]="post()" />
      @if (isSignedIn()) {
        @if (post().status === 'draft') {
          <button
            type="button"
            [attr.aria-label]="'Publish ' + title()"
            (click)="actions.publish(post())"
          >
            Publish
          </button>
        }
        <button
          type="button"
          class="quiet"
          title="Trash"
          [attr.aria-label]="'Trash ' + title()"
          (click)="actions.trash(post())"
        >
          <demo-icon name="trash" />
        </button>
      }
    </div>
  `,
  styleUrl: './post-row.css',
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class PostRow {
  readonly post = input.required<Post>();

  private readonly posts = inject(Posts).all;
  protected readonly actions = inject(PostActions);
  protected readonly isSignedIn = inject(Site).isSignedIn;
  protected readonly title = computed(() => titleOf(this.post()));

  constructor() {
    const { nativeElement } = inject<ElementRef<HTMLElement>>(ElementRef);
    nativeElement.addEventListener('click', ignoreSecondClick, { capture: true });
    const traffic = inject(Traffic);
    afterNextRender(() => {
      if (!isLocal(this.post())) traffic.countShown(this.post().id);
    });
  }

  /** Checks an old copy before the click. If that fails, the post's page tries again. */
  protected preload(): void {
    loadItem(this.posts(), this.post().id).catch(() => undefined);
  }
}

/** The second click of a double click on Trash falls on the row that has moved up. */
function ignoreSecondClick(event: MouseEvent): void {
  if (event.detail < 2) return;
  event.preventDefault();
  event.stopPropagation();
}
