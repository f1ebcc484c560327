import { OverlayModule } from '@angular/cdk/overlay';
import { ChangeDetectionStrategy, Component, computed, inject, input, signal } from '@angular/core';
import { type ControlValueAccessor, NG_VALUE_ACCESSOR } from '@angular/forms';
import { LIST_VIEWPORT, ListSelectable, selection } from 'ngx-list-store';

import { type PostQuery, titleOf } from '../wordpress/post';
import { Posts } from './posts';

/** A form control whose value is a post's id, or null. */
@Component({
  selector: 'demo-post-picker',
  imports: [LIST_VIEWPORT, ListSelectable, OverlayModule],
  templateUrl: './post-picker.html',
  styleUrl: './post-picker.css',
  providers: [{ provide: NG_VALUE_ACCESSOR, useExisting: PostPicker, multi: true }],
  host: { '(keydown.enter)': 'holdSubmit($event)' },
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class PostPicker implements ControlValueAccessor {
  readonly label = input.required<string>();

  private readonly all = inject(Posts).all();
  private readonly value = signal<number | null>(null);
  /** What the user has typed. The field shows the choice until then. */
  private readonly typed = signal<string | undefined>(undefined);
  private readonly chosen = this.all.item(() => this.value() ?? undefined);
  private onChange: ((id: number | null) => void) | undefined;
  private onTouched: (() => void) | undefined;

  protected readonly titleOf = titleOf;
  protected readonly isOpen = signal(false);
  protected readonly isDisabled = signal(false);
  protected readonly text = computed(() => {
    const [post, id] = [this.chosen.value(), this.value()];
    return this.typed() ?? (post ? titleOf(post) : id === null ? '' : `Post ${id}`);
  });
  protected readonly posts = this.all.list(
    (): PostQuery | undefined =>
      this.isOpen()
        ? { status: 'publish', order: 'newest', search: this.typed() ?? '' }
        : undefined,
    { keepPrevious: true, debounce: 200 },
  );
  protected readonly selected = selection(this.posts, { multiple: false, keepAcrossQueries: true });

  writeValue(id: number | null): void {
    this.value.set(id);
    this.close();
  }

  registerOnChange(onChange: (id: number | null) => void): void {
    this.onChange = onChange;
  }

  registerOnTouched(onTouched: () => void): void {
    this.onTouched = onTouched;
  }

  setDisabledState(isDisabled: boolean): void {
    this.isDisabled.set(isDisabled);
  }

  protected search(text: string): void {
    this.typed.set(text);
    // A search opens at its top, and not at the choice.
    this.selected.set([]);
    this.isOpen.set(true);
    if (text !== '') return;
    this.value.set(null);
    this.onChange?.(null);
  }

  protected pick(id: number): void {
    this.writeValue(id);
    this.onChange?.(id);
  }

  protected holdSubmit(event: Event): void {
    if (this.isOpen()) event.preventDefault();
  }

  protected leave(): void {
    this.close();
    this.onTouched?.();
  }

  protected close(): void {
    const id = this.value();
    this.isOpen.set(false);
    this.typed.set(undefined);
    this.selected.set(id === null ? [] : [id]);
  }
}
