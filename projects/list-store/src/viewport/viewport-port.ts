import {
  type AfterViewChecked,
  Directive,
  input,
  type Signal,
  type TemplateRef,
} from '@angular/core';
import type { ListKeyboard } from './list-keyboard';
import type { ListViewportTexts } from './list-viewport-texts';
import type { RowView } from './row-view';
import type { ViewportUpdater } from './scrolling/viewport-updater';

/** An ARIA pattern that takes the place of the plain list's roles and keys. */
export interface RowPattern {
  /** Gives the elements their roles and states. Called after each rendering, on a server too. */
  describe(): void;
  /** `exit` is the element after the rows. */
  onKeydown(event: KeyboardEvent, exit: HTMLElement): void;
}

/** All that the directives beside a viewport have of it. */
export interface ViewportPort {
  readonly updater: ViewportUpdater;
  readonly keyboard: ListKeyboard;
  readonly texts: ListViewportTexts;
  /** One for each child of `.list-rows`. */
  readonly views: Signal<readonly RowView[]>;
  /** How many items the whole list has, or -1. */
  readonly setSize: Signal<number>;
  readonly isBusy: Signal<boolean>;
  /** These two are set before the first rendering. */
  pattern?: RowPattern;
  /** Sticks above the rows. */
  head?: Signal<TemplateRef<unknown> | undefined>;
}

/** In the viewport's template: has a pattern describe the rows whenever that has been rendered. */
@Directive({ selector: '[listAfterRender]' })
export class AfterRender implements AfterViewChecked {
  readonly listAfterRender = input.required<RowPattern | undefined>();

  ngAfterViewChecked(): void {
    this.listAfterRender()?.describe();
  }
}
