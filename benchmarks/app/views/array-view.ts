import type { ListRange } from '@angular/cdk/collections';
import { CdkVirtualScrollViewport, ScrollingModule } from '@angular/cdk/scrolling';
import {
  ChangeDetectionStrategy,
  Component,
  effect,
  input,
  inputBinding,
  untracked,
  viewChild,
} from '@angular/core';
import { type Post, ROW_HEIGHT } from '../../posts';
import type { BenchList } from '../contender';
import { PostRow } from './post-row';

type Posts = readonly (Post | undefined)[];

/** The store's default `prefetchDistance`. */
const PREFETCH_ROWS = 30;

/** A fixed-size CDK list that asks for more near its end. */
@Component({
  selector: 'bench-array-view',
  imports: [ScrollingModule, PostRow],
  template: `
    <cdk-virtual-scroll-viewport [itemSize]="rowHeight">
      <bench-row *cdkVirtualFor="let post of posts(); trackBy: idOf" [post]="post ?? dropped" />
    </cdk-virtual-scroll-viewport>
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class ArrayView {
  readonly posts = input.required<Posts>();
  readonly loadMore = input<() => unknown>(() => undefined);

  protected readonly rowHeight = ROW_HEIGHT;
  protected readonly dropped: Post = { id: 0, modified: '', title: '', author: '', body: '' };
  protected readonly idOf = (index: number, post: Post | undefined) => post?.id ?? index;

  private readonly viewport = viewChild.required(CdkVirtualScrollViewport);

  constructor() {
    // Once for each length: a page too many would make `maxPages` drop the rows in view.
    let askedAt = 0;
    effect((onCleanup) => {
      const viewport = this.viewport();
      const { length } = this.posts();
      const fill = (range: ListRange) => {
        if (length === askedAt || range.end + PREFETCH_ROWS < length) return;
        askedAt = length;
        untracked(this.loadMore());
      };
      const subscription = viewport.renderedRangeStream.subscribe(fill);
      onCleanup(() => subscription.unsubscribe());
      fill(viewport.getRenderedRange());
    });
  }
}

export function arrayView(posts: () => Posts, loadMore: () => unknown): BenchList['view'] {
  return {
    component: ArrayView,
    bindings: [inputBinding('posts', posts), inputBinding('loadMore', () => loadMore)],
  };
}
