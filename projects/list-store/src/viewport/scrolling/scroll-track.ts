import { ScrollGesture } from './scroll-gesture';
import { MAX_SCROLL_HEIGHT, rescale } from './scroll-scale';
import { NO_ROOM, type Room, type Scroller, type View } from './scroller';

/** Further than a wheel or a finger goes in one frame, so it was the scrollbar or a script. */
const JUMP = 3000;
/** The widest scrollbar. */
const SCROLLBAR = 30;
/** For this long (ms) after a return, the router or the browser may still restore the page's offset. */
const RETURN_MS = 1000;

/** How far the user scrolled and, for a jump or an end, the place in the list that they asked for. */
export interface Movement {
  readonly by: number;
  readonly to?: number | 'end';
  /** No one scrolled: the page was found there. */
  readonly isFound?: boolean;
}

/**
 * Ties the list's position to a scroller. The scroller's offset only has to look right on the
 * scrollbar, as the rows are put wherever it is. So it is corrected at rest: setting it stops a
 * fling or a smooth scroll.
 */
export class ScrollTrack {
  /** As last seen. */
  view: View = { ...NO_ROOM, height: 0, width: 0, offset: 0 };
  readonly gesture: ScrollGesture;

  /** The view's offset, without a bounce. */
  #top = 0;
  #position = 0;
  #total = 0;
  /** The sizer's height, and the least that it may have at this width. */
  #size = 0;
  #leastSize = 0;
  #slack = 0;
  #isRising = false;
  /** This gesture cannot reach the top of the list, which has moved far away. */
  #isAdrift = false;
  #expected: { readonly offsets: readonly number[]; readonly until: number } | undefined;

  constructor(
    readonly scroller: Scroller,
    private readonly parts: { readonly sizer: HTMLElement; readonly block: HTMLElement },
    onChange: () => void,
    signal: AbortSignal,
  ) {
    const isStill = () => Math.abs(scroller.look().offset - this.#top) < 1;
    this.gesture = new ScrollGesture(scroller, { isStill, onRest: onChange }, signal);
  }

  get room(): Room {
    return { before: this.view.before, after: this.view.after + this.#slack };
  }

  /** How far a shared scroller was scrolled when it was last seen. */
  get pageOffset(): number | undefined {
    return this.scroller.isShared ? this.#top + this.view.before : undefined;
  }

  /** Looks at the scroller. Returns what the user did since the last call, if anything. */
  read(): Movement | undefined {
    const { view: was, gesture } = this;
    const last = this.#top;
    const { height, before } = this.#look();
    if (height === 0) return undefined;
    if (was.height === 0 && this.scroller.isShared) {
      // A smooth scroll may have begun, though it has yet to move the page.
      if (this.scroller.isSmooth) gesture.noteMovement();
      return { by: 0, to: this.#top, isFound: true };
    }
    const previous = this.#inRange(last);
    const by = this.#top - previous;
    // Browsers drop the offset of an element that leaves the page.
    const wasHidden = was.height === 0 && this.#size > 0;
    // Content above has changed its height, and the browser has not made up for it.
    const isPushed = previous > 0 && Math.abs(by + before - was.before) < 0.5;
    if (Math.abs(by) < 0.01 || wasHidden) return undefined;
    if ((isPushed && Math.abs(by) >= 0.5) || this.#isRestoration()) return undefined;

    this.#isRising = by < 0;
    gesture.noteMovement();
    if (!gesture.isActive) return undefined;
    // Rows from a server can be scrolled before the list has a size.
    return this.#size === 0 ? { by } : this.#movement(by, previous);
  }

  /** Makes room for a list `total` pixels high, which is at `position`. */
  resize(total: number, position: number): void {
    const natural = Math.min(total, MAX_SCROLL_HEIGHT);
    this.#total = total;
    // With the offset out of reach, the size takes up the corrections, so the bottom is still exact.
    const held = this.gesture.isTouch ? this.#offsetFor(position) - this.#top : 0;
    this.#slack = natural > 0.9 * this.#leastSize ? Math.max(0, this.#leastSize - natural) : 0;
    const size = Math.max(0, natural + this.#slack - held);
    if (size !== this.#size || this.#size === 0) {
      this.parts.sizer.style.height = `${size}px`;
      this.#size = size;
      this.#look();
    }
  }

  /** Corrects the scroller's offset, if now is the time. */
  follow(position: number): void {
    const { gesture } = this;
    const top = this.#top;
    const { height } = this.view;
    const wanted = this.#offsetFor(position);
    // The scrollbar and the rows must come to the end that they are heading for together.
    const room = this.#isRising
      ? Math.min(position, top)
      : Math.min(this.#total - position, this.#size - top) - height;
    const mayMove = !gesture.isActive || (room < 2 * height && !gesture.isFragile);
    if (mayMove && Math.abs(wanted - top) >= 1) {
      this.scroller.scrollTo(Math.round(wanted - top) + top);
      this.#look();
    }
    if (!gesture.isTouch) this.#isAdrift = false;
  }

  /** Shows `position` of the list, whose rendered block begins at `blockStart`. */
  show(position: number, blockStart: number): void {
    this.#position = position;
    // Firefox leaves a sticky header behind when its ancestor moves by `top`.
    this.parts.block.style.marginTop = `${this.#top - position + blockStart}px`;
  }

  /** The view is about to go elsewhere, so `follow` may set the offset at once. */
  interrupt(): void {
    this.gesture.interrupt();
    this.drift();
  }

  /** The position has leapt. A touch that is under way moves the rows pixel for pixel to its end. */
  drift(): void {
    this.#isAdrift = this.gesture.isTouch;
  }

  /** The scroller's offset is left from an earlier time, and is not the user's wish. */
  ignoreOffset(): void {
    this.#look();
  }

  /** A place has been restored. `scrollTop` is the page's when it was saved. */
  expectRestoration(scrollTop: number): void {
    this.#expected = { offsets: [0, scrollTop], until: performance.now() + RETURN_MS };
  }

  #movement(by: number, previous: number): Movement {
    const top = this.#top;
    const position = this.#position;
    const { height, after } = this.view;
    if (top <= 0) return this.#isAdrift ? { by } : { by, to: top };
    // Under a zoom, the offset moves in steps of more than a pixel.
    if (top > this.#size - height + after - 1.5 && by > 0) return { by, to: 'end' };
    if (Math.abs(by) >= Math.max(JUMP, 2 * height) && !this.gesture.isTouch) {
      return { by, to: rescale(top, this.#size - height, this.#total - height) };
    }
    // Near the top, the rows go a little faster or slower than a touch, to arrive when it does.
    const isNear = by < 0 && Math.min(position, previous) < 2 * height;
    const isSteered = isNear && this.gesture.isFragile && !this.#isAdrift && position >= 0;
    return { by: isSteered ? (by * position) / previous : by };
  }

  #isRestoration(): boolean {
    if (!this.#expected) return false;
    const { offsets, until } = this.#expected;
    const { scrollTop, scrollHeight, clientHeight } = this.scroller.element;
    const isThere = (offset: number) =>
      Math.abs(Math.min(offset, scrollHeight - clientHeight) - scrollTop) <= 1;
    this.#expected = undefined;
    return performance.now() < until && offsets.some(isThere);
  }

  /**
   * A scrollbar that narrows a short list can make it shorter, so that the scrollbar goes again.
   * The list then keeps the size that brought the scrollbar.
   */
  #heldSize(narrowing: number): number {
    const isShort = this.#size < 2 * this.view.height;
    return isShort && narrowing > 0 && narrowing < SCROLLBAR ? this.#size : 0;
  }

  #offsetFor(position: number): number {
    const { height } = this.view;
    return rescale(
      position,
      this.#total - height,
      Math.min(this.#total, MAX_SCROLL_HEIGHT) - height,
    );
  }

  #look(): View {
    const { width } = this.view;
    this.view = this.scroller.look();
    if (width !== this.view.width) this.#leastSize = this.#heldSize(width - this.view.width);
    this.#top = this.#inRange(this.view.offset);
    return this.view;
  }

  #inRange(offset: number): number {
    const { height, before, after } = this.view;
    const end = this.#size > 0 ? this.#size - height + after : Infinity;
    return Math.max(0 - before, Math.min(offset, end));
  }
}
