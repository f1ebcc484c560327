import {
  afterRenderEffect,
  ChangeDetectionStrategy,
  Component,
  type ElementRef,
  input,
  viewChild,
  viewChildren,
} from '@angular/core';
import { injectVirtualizer } from '@tanstack/angular-virtual';
import { type Post, ROW_HEIGHT } from '../../posts';
import { PostRow } from '../views/post-row';
import { inMemory } from './in-memory';

/** One moved block of measured rows, as in the library's example for rows of any height. */
@Component({
  selector: 'bench-tanstack-virtual-view',
  imports: [PostRow],
  template: `
    @let shown = virtualizer.getVirtualItems();
    <div
      #scroller
      class="scroller"
      style="overflow-y: auto; contain: strict; overflow-anchor: none"
    >
      <div style="position: relative" [style.height.px]="virtualizer.getTotalSize()">
        <div
          style="position: absolute; top: 0; width: 100%"
          [style.transform]="'translateY(' + (shown[0]?.start ?? 0) + 'px)'"
        >
          @for (row of shown; track row.key) {
            <div #row [attr.data-index]="row.index"><bench-row [post]="posts()[row.index]!" /></div>
          }
        </div>
      </div>
    </div>
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
class TanStackVirtualView {
  readonly posts = input.required<readonly Post[]>();
  private readonly scroller = viewChild<ElementRef<HTMLElement>>('scroller');
  private readonly rows = viewChildren<ElementRef<HTMLElement>>('row');

  protected readonly virtualizer = injectVirtualizer<HTMLElement, HTMLElement>(() => ({
    scrollElement: this.scroller(),
    count: this.posts().length,
    estimateSize: () => ROW_HEIGHT,
  }));

  constructor() {
    afterRenderEffect(() => {
      for (const { nativeElement } of this.rows()) this.virtualizer.measureElement(nativeElement);
    });
  }
}

export const contender = inMemory(TanStackVirtualView);
