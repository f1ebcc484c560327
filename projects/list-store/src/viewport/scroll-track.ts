import type { CdkVirtualScrollViewport } from '@angular/cdk/scrolling';
import { MAX_SCROLL_HEIGHT, rescale } from './scroll-scale';

/** Further than a wheel or a finger goes in one frame, so it was the scrollbar or a script. */
const JUMP = 3000;

/** Scrolling has ended after this long (ms) without movement. */
const REST_MS = 150;

/** How far the user scrolled and, for a jump or an end, the place in the list that they asked for. */
export interface Movement {
  readonly by: number;
  readonly to?: number | 'end';
}

/**
 * The scrolling element. Its `scrollTop` only has to look right on the scrollbar: the rows are put
 * wherever it is. So it is corrected at rest, because setting it stops a fling or a smooth scroll.
 */
export class ScrollTrack {
  readonly element: HTMLElement;
  /** The height on screen when last looked at. Zero while hidden or detached. */
  height = 0;

  private top = 0;
  private size = 0;
  private total = 0;
  private resting: ReturnType<typeof setTimeout> | undefined;

  constructor(
    private readonly viewport: CdkVirtualScrollViewport,
    private readonly sizer: HTMLElement,
    private readonly block: HTMLElement,
    private readonly onRest: () => void,
  ) {
    this.element = viewport.elementRef.nativeElement;
  }

  /** Looks at the element. Returns what the user did since the last call, if anything. */
  read(): Movement | undefined {
    const wasHidden = this.height === 0 && this.size > 0;
    const previous = Math.min(this.top, this.travelIn(this.size, this.element.clientHeight));
    this.height = this.element.clientHeight;
    this.top = this.scrollTop();
    const by = this.top - previous;
    // Browsers drop the offset of an element that leaves the page.
    if (by === 0 || wasHidden || this.height === 0) return undefined;

    this.rest();
    this.resting = setTimeout(() => {
      this.rest();
      this.onRest();
    }, REST_MS);
    const travel = this.travelIn(this.size);
    if (this.top === 0) return { by, to: 0 };
    if (this.top > travel - 1) return { by, to: 'end' };
    if (Math.abs(by) < Math.max(JUMP, 2 * this.height)) return { by };
    return { by, to: rescale(this.top, travel, this.travelIn(this.total)) };
  }

  /**
   * Shows `position` of a list `total` pixels high, whose rendered block begins at `blockStart`.
   * The browser keeps what it scrolls into view out of the top `covered` pixels.
   */
  show(position: number, total: number, blockStart: number, covered: number): void {
    this.element.style.scrollPaddingTop = `${covered}px`;
    const size = Math.min(Math.ceil(total), MAX_SCROLL_HEIGHT);
    if (size !== this.size) this.sizer.style.height = `${size}px`;
    this.size = size;
    this.total = Math.ceil(total);

    const travel = this.travelIn(size);
    const listTravel = this.travelIn(this.total);
    const wanted = Math.round(rescale(position, listTravel, travel));
    const room = Math.min(position, this.top, listTravel - position, travel - this.top);
    const mayMove = this.resting === undefined || room < 2 * this.height;
    if (mayMove && Math.abs(wanted - this.top) >= 1) {
      this.viewport.scrollToOffset(wanted, 'instant');
      this.top = this.scrollTop();
    }
    this.top = Math.min(this.top, travel);
    this.block.style.top = `${this.top - position + blockStart}px`;
  }

  /** Ends the current scroll, so that the next `show` corrects the scrollbar at once. */
  rest(): void {
    clearTimeout(this.resting);
    this.resting = undefined;
  }

  /** An element that is moved within one frame loses its offset, with no event and no resize. */
  noticeReset(): void {
    if (this.top > 0 && this.element.scrollTop === 0) this.height = 0;
  }

  /** Without the overshoot of elastic scrolling. */
  private scrollTop(): number {
    const limit = this.size > 0 ? this.travelIn(this.size) : Infinity;
    return Math.max(0, Math.min(this.element.scrollTop, limit));
  }

  private travelIn(size: number, height = this.height): number {
    return Math.max(0, size - height);
  }
}
