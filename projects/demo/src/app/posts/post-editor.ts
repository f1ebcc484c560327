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
    <form #form ngNoForm (submit)="$event.preventDefault(); submit(form)">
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
        <button type="button" (click)="cancelled.emit()">Cancel</button>
      </div>
    </form>
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class PostEditor {
  readonly post = input.required<Post>();
  /** Only the fields that were changed. */
  readonly saved = output<PostChanges>();
  readonly cancelled = output();

  private readonly title = viewChild.required<ElementRef<HTMLElement>>('title');
  private readonly storedRelated = computed(() => this.post().related ?? null);
  protected readonly related = linkedSignal(this.storedRelated);
  protected readonly isDemo = inject(Site).isDemo;
  protected readonly isLocal = isLocal;

  constructor() {
    afterNextRender(() => this.title().nativeElement.focus());
  }

  protected submit(form: HTMLFormElement): void {
    const fields = Array.from(form.querySelectorAll<HTMLInputElement>('[name]'));
    const changed: { name: string; value: unknown }[] = fields.filter(
      ({ value, defaultValue }) => value !== defaultValue,
    );
    if (this.related() !== this.storedRelated())
      changed.push({ name: 'related', value: this.related() });
    if (changed.length === 0) this.cancelled.emit();
    else this.saved.emit(Object.fromEntries(changed.map(({ name, value }) => [name, value])));
  }
}
