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
  private covered = 0;
  private isRising = false;
  private resting: ReturnType<typeof setTimeout> | undefined;

  constructor(
    private readonly viewport: CdkVirtualScrollViewport,
    private readonly sizer: HTMLElement,
    private readonly block: HTMLElement,
    private readonly onChange: () => void,
  ) {
    this.element = viewport.elementRef.nativeElement;
    // An element that is moved within one frame loses its offset, with no scroll event and no
    // resize. The only sign is that the sizer's empty animation starts again.
    sizer.addEventListener('animationstart', ({ target }) => {
      if (target !== sizer || this.element.scrollTop > 0) return;
      this.height = 0;
      onChange();
    });
  }

  get isScrolling(): boolean {
    return this.resting !== undefined;
  }

  /** Looks at the element. Returns what the user did since the last call, if anything. */
  read(): Movement | undefined {
    const wasHidden = this.height === 0 && this.size > 0;
    this.height = this.element.clientHeight;
    const previous = Math.min(this.top, this.travelIn(this.size));
    this.top = this.scrollTop();
    const by = this.top - previous;
    // Browsers drop the offset of an element that leaves the page.
    if (by === 0 || wasHidden || this.height === 0) return undefined;

    this.isRising = by < 0;
    this.rest();
    this.resting = setTimeout(() => {
      this.rest();
      this.onChange();
    }, REST_MS);
    // Rows from a server can be scrolled before the list has a size.
    if (this.size === 0) return { by };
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
    if (covered !== this.covered) this.element.style.scrollPaddingTop = `${covered}px`;
    this.covered = covered;
    const size = Math.min(Math.ceil(total), MAX_SCROLL_HEIGHT);
    if (size !== this.size) this.sizer.style.height = `${size}px`;
    // Until there is a size, rendering fewer rows pulls the offset back.
    if (this.size === 0) this.top = this.element.scrollTop;
    this.size = size;
    this.total = Math.ceil(total);

    const travel = this.travelIn(size);
    const listTravel = this.travelIn(this.total);
    const wanted = Math.round(rescale(position, listTravel, travel));
    // The scrollbar and the rows must come to the end that they are heading for together.
    const room = this.isRising
      ? Math.min(position, this.top)
      : Math.min(listTravel - position, travel - this.top);
    const mayMove = !this.isScrolling || room < 2 * this.height;
    if (mayMove && Math.abs(wanted - this.top) >= 1) {
      this.viewport.scrollToOffset(wanted, 'instant');
      this.top = this.scrollTop();
    }
    this.top = Math.min(this.top, travel);
    // Firefox leaves a sticky header behind when its ancestor moves by `top`.
    this.block.style.marginTop = `${this.top - position + blockStart}px`;
  }

  /** Ends the current scroll, so that the next `show` corrects the scrollbar at once. */
  rest(): void {
    clearTimeout(this.resting);
    this.resting = undefined;
  }

  /** Without the overshoot of elastic scrolling. */
  private scrollTop(): number {
    const limit = this.size > 0 ? this.travelIn(this.size) : Infinity;
    return Math.max(0, Math.min(this.element.scrollTop, limit));
  }

  private travelIn(size: number): number {
    return Math.max(0, size - this.height);
  }
}
