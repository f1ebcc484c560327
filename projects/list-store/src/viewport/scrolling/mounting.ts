import type { CdkVirtualScrollViewport } from '@angular/cdk/scrolling';
import { FocusKeeper } from './focus-keeper';
import { OwnScroller } from './own-scroller';
import { ParentScroller, type ScrollParent } from './parent-scroller';
import { RowElements } from './row-elements';
import { ScrollTrack } from './scroll-track';

declare const ngDevMode: unknown;

export interface MountingOwner {
  label(): string;
  onChange(): void;
  onResize(): void;
}

/** A viewport's hold on the page: its elements, and what scrolls them. */
export class Mounting {
  readonly elements: RowElements;
  readonly focus: FocusKeeper;
  readonly track: ScrollTrack;
  private readonly ended = new AbortController();
  private hasWarned = false;

  constructor(
    readonly viewport: CdkVirtualScrollViewport,
    readonly parent: ScrollParent | undefined,
    private readonly owner: MountingOwner,
  ) {
    const { signal } = this.ended;
    const onChange = () => owner.onChange();
    this.elements = new RowElements(viewport.elementRef.nativeElement, () => owner.onResize());
    const scroller = parent
      ? new ParentScroller(parent, this.elements, onChange, signal)
      : new OwnScroller(viewport, this.elements.sizer, onChange, signal);
    this.focus = new FocusKeeper(this.elements);
    this.track = new ScrollTrack(scroller, this.elements, onChange, signal);
  }

  /** For the harness, which cannot find out what scrolls the list. */
  markView(): void {
    const { offset, height } = this.track.view;
    if (this.parent) this.elements.scroller.dataset['view'] = `${offset} ${height}`;
  }

  /** During development, says once why the list cannot show. */
  warnOfLayout(): void {
    if (this.hasWarned || !(typeof ngDevMode === 'undefined' || ngDevMode)) return;
    const problem = this.layoutProblem();
    this.hasWarned = problem !== undefined;
    if (problem) console.warn(`list-viewport "${this.owner.label()}" ${problem}`);
  }

  end(): void {
    this.ended.abort();
    this.elements.disconnect();
    delete this.elements.scroller.dataset['view'];
  }

  private layoutProblem(): string | undefined {
    const { parent, elements } = this;
    const { clientWidth, clientHeight } = elements.scroller;
    if (clientWidth === 0) {
      return clientHeight > 0 ? 'has no width. Give it or its parent one.' : undefined;
    }
    if (parent && parent !== 'window' && parent !== parent.ownerDocument.documentElement) {
      const overflows = ['auto', 'scroll', 'hidden'].includes(getComputedStyle(parent).overflowY);
      const isAround =
        parent.contains(elements.sizer) || parent.getRootNode() !== elements.sizer.getRootNode();
      if (overflows && isAround) return undefined;
      return 'has a scrollParent that does not scroll it. Pass the ancestor that has "overflow: auto".';
    }
    if (parent || clientHeight > 0) return undefined;
    return (
      'has no height, so it shows no rows. Give it or its parent a height, such as ' +
      '"height: 80vh", make it a flex item that grows, or set scrollParent.'
    );
  }
}
