import { ChangeDetectionStrategy, Component, inject, viewChild } from '@angular/core';
import { Router } from '@angular/router';

import type { PostChanges } from '../wordpress/post';
import { PostActions } from './post-actions';
import { PostEditor } from './post-editor';

@Component({
  selector: 'demo-new-post-page',
  imports: [PostEditor],
  template: `
    <h1>New draft</h1>
    <p class="hint">It stays in this browser, also offline, until you publish it.</p>
    <demo-post-editor [post]="draft" (saved)="save($event)" (cancelled)="leave()" />
  `,
  host: { class: 'sheet' },
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class NewPostPage {
  readonly editor = viewChild(PostEditor);

  private readonly router = inject(Router);
  private readonly actions = inject(PostActions);
  protected readonly draft = this.actions.blankDraft();

  protected async save(changes: PostChanges): Promise<void> {
    if (await this.actions.edit(this.draft, changes)) this.leave();
  }

  protected leave(): void {
    void this.router.navigate(['/'], { queryParams: { status: 'all' }, replaceUrl: true });
  }
}
