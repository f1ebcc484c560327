import {
  afterNextRender,
  ChangeDetectionStrategy,
  Component,
  computed,
  type ElementRef,
  inject,
  input,
  linkedSignal,
  output,
  viewChild,
} from '@angular/core';
import { FormsModule } from '@angular/forms';

import { Site } from '../site/site';
import { isLocal, type Post, type PostChanges } from '../wordpress/post';
import { PostPicker } from './post-picker';

@Component({
  selector: 'demo-post-editor',
  imports: [FormsModule, PostPicker],
  template: `
    <form ngNoForm (submit)="$event.preventDefault(); finish(true)" (input)="isDone = false">
      <label>Title <input #title name="title" required [defaultValue]="post().title" /></label>
      <label
        >Summary <textarea name="excerpt" rows="3" [defaultValue]="post().excerpt"></textarea>
      </label>
      <!-- The site's own copy may have markup, which saving it as plain text would destroy. -->
      @if (isLocal(post())) {
        <label
          >Text <textarea name="content" rows="8" [defaultValue]="post().content"></textarea>
        </label>
      }
      @if (isDemo()) {
        <demo-post-picker label="Related post" [(ngModel)]="related" />
      }
      <div class="actions">
        <button type="submit" class="primary">Save</button>
        <button type="button" (click)="finish(false)">Cancel</button>
      </div>
    </form>
  `,
  host: { '(window:beforeunload)': 'onUnload($event)' },
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class PostEditor {
  readonly post = input.required<Post>();
  /** Only the fields that were changed. */
  readonly saved = output<PostChanges>();
  readonly cancelled = output();

  private readonly title = viewChild.required<ElementRef<HTMLInputElement>>('title');
  private readonly storedRelated = computed(() => this.post().related ?? null);
  protected readonly related = linkedSignal(this.storedRelated);
  protected readonly isDemo = inject(Site).isDemo;
  protected readonly isLocal = isLocal;
  /** The user has saved or cancelled what is in the fields. */
  protected isDone = false;

  constructor() {
    afterNextRender(() => this.title().nativeElement.focus());
  }

  /** For a route's guard. */
  mayLeave(): boolean {
    return !this.hasUnsavedText() || confirm('Leave, and lose what you have typed?');
  }

  private hasUnsavedText(): boolean {
    return !this.isDone && Object.keys(this.changes()).length > 0;
  }

  protected finish(isSaving: boolean): void {
    const changes = this.changes();
    this.isDone = true;
    if (isSaving && Object.keys(changes).length > 0) this.saved.emit(changes);
    else this.cancelled.emit();
  }

  protected onUnload(event: Event): void {
    if (this.hasUnsavedText()) event.preventDefault();
  }

  private changes(): PostChanges {
    const fields = this.title().nativeElement.form?.querySelectorAll<HTMLInputElement>('[name]');
    const changed = Array.from(fields ?? []).filter((it) => it.value !== it.defaultValue);
    return {
      ...Object.fromEntries(changed.map(({ name, value }) => [name, value])),
      ...(this.related() !== this.storedRelated() && { related: this.related() }),
    };
  }
}
