import { Location } from '@angular/common';
import {
  afterRenderEffect,
  ChangeDetectionStrategy,
  Component,
  computed,
  effect,
  type ElementRef,
  inject,
  input,
  numberAttribute,
  signal,
  viewChild,
} from '@angular/core';
import { Router, RouterLink } from '@angular/router';

import { Site } from '../site/site';
import { Icon } from '../ui/icon';
import { type Post, type PostChanges, titleOf } from '../wordpress/post';
import { PostActions } from './post-actions';
import { PostByline } from './post-byline';
import { PostEditor } from './post-editor';
import { PostNeighbours } from './post-neighbours';
import { Posts } from './posts';

@Component({
  selector: 'demo-post-page',
  imports: [Icon, PostByline, PostEditor, PostNeighbours, RouterLink],
  templateUrl: './post-page.html',
  styles: `
    .back {
      margin-inline: -0.5rem auto;
    }
    .paragraphs {
      font-size: 1rem;
      line-height: 1.65;
      white-space: pre-line;
      overflow-wrap: anywhere;
    }
  `,
  host: { class: 'sheet' },
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class PostPage {
  readonly id = input.required({ transform: numberAttribute });
  readonly editor = viewChild(PostEditor);

  private readonly router = inject(Router);
  private readonly location = inject(Location);
  private readonly cameFrom = this.router.currentNavigation()?.previousNavigation;
  protected readonly query =
    this.cameFrom?.finalUrl?.root.hasChildren() === false ? inject(Posts).lastQuery() : undefined;
  private readonly heading = viewChild<ElementRef<HTMLElement>>('heading');
  protected readonly actions = inject(PostActions);
  protected readonly isSignedIn = inject(Site).isSignedIn;
  protected readonly isEditing = signal(false);
  protected readonly titleOf = titleOf;

  /** The very post that the lists show, so an edit here is an edit there. */
  protected readonly item = inject(Posts)
    .all()
    .item(() => (Number.isSafeInteger(this.id()) ? this.id() : undefined));

  protected readonly related = inject(Posts)
    .all()
    .item(() => this.item.value()?.related ?? undefined);

  /** The site no longer has it, but the text that was being read stays. */
  protected readonly isGone = computed(() => this.item.error()?.type === 'not-found');

  constructor() {
    afterRenderEffect(() => this.heading()?.nativeElement.focus());
    // Publishing gives a local draft its real id, and a reload must find it under that.
    effect(() => {
      const id = this.item.value()?.id;
      if (id && id !== this.id()) void this.router.navigate(['/posts', id], { replaceUrl: true });
    });
  }

  protected async save(post: Post, changes: PostChanges): Promise<void> {
    if (await this.actions.edit(post, changes)) this.isEditing.set(false);
  }

  protected trash(post: Post): void {
    void this.actions.trash(post);
    this.back();
  }

  protected back(): void {
    // After a reload the router knows of no earlier page, but the browser does.
    const { navigation } = window as { navigation?: { canGoBack: boolean } };
    if (this.cameFrom ?? navigation?.canGoBack) this.location.back();
    else void this.router.navigate(['/']);
  }
}
