import type { Scroller } from './scroller';

/** Scrolling has ended after this long (ms) without movement. */
const REST_MS = 150;
/** No fling lasts longer. */
const FLING_MS = 3000;

/**
 * 'moving' is by a wheel, a key or a script. 'gliding' is the momentum and bounce after a touch, and
 * 'braking' is what is left of it once the application has taken over.
 */
type Phase = 'resting' | 'moving' | 'touching' | 'gliding' | 'braking';

/** Follows what the user is doing to a scroller, from the first movement or touch until it rests. */
export class ScrollGesture {
  #phase: Phase = 'resting';
  /** Since the browser last said that scrolling has ended. */
  #hasMoved = false;
  #timer: ReturnType<typeof setTimeout> | undefined;
  /** The scroller's own `overflow-y`, while it is braking. */
  #overflow = '';

  /** `isStill` says that the scroller is within its range, where it was last seen. */
  constructor(
    private readonly scroller: Scroller,
    private readonly owner: { isStill(): boolean; onRest(): void },
    signal: AbortSignal,
  ) {
    const options = { signal, passive: true, capture: true };
    const onEnd = (event: Event) => {
      // eslint-disable-next-line library/oldest-browsers -- A browser that sends the event has them.
      const isLast = (event as TouchEvent).touches.length === 0;
      if (isLast && this.#phase === 'touching') this.#enter('gliding');
    };
    const onStart = ({ target }: Event) => {
      this.#enter('touching');
      // A touch ends at the element where it began, even if that row has left the page since.
      // The last finger to lift may be anywhere.
      for (const type of ['touchend', 'touchcancel']) {
        for (const it of [target, scroller.element.ownerDocument])
          it?.addEventListener(type, onEnd, options);
      }
    };
    scroller.events.addEventListener('touchstart', onStart, options);
    scroller.events.addEventListener('scroll', () => (this.#hasMoved = true), { signal });
    scroller.events.addEventListener('scrollend', () => this.#onScrollEnd(), { signal });
    signal.addEventListener('abort', () => this.#enter('resting'));
  }

  /** The user is scrolling. */
  get isActive(): boolean {
    return this.#phase !== 'resting' && this.#phase !== 'braking';
  }

  /** On iOS, setting the offset now would be ignored, or would end the fling. */
  get isTouch(): boolean {
    return this.#phase === 'touching' || this.#phase === 'gliding';
  }

  /** The same, or it may be a router's smooth scroll to the top. */
  get isFragile(): boolean {
    return this.isTouch || (this.#phase === 'moving' && this.scroller.isSmooth === true);
  }

  noteMovement(): void {
    this.#enter(this.#phase === 'resting' ? 'moving' : this.#phase);
  }

  /** The application takes over. A finger that is down keeps the scroller until it lifts. */
  interrupt(): void {
    if (this.#phase === 'gliding' && this.#hasMoved) this.#enter('braking');
    else if (this.#phase === 'gliding' || this.#phase === 'moving') this.#enter('resting');
  }

  #onScrollEnd(): void {
    this.#hasMoved = false;
    if (this.#phase === 'gliding' || this.#phase === 'braking') this.#enter(this.#phase);
  }

  #enter(phase: Phase): void {
    const { style } = this.scroller.element;
    // Only an element that cannot scroll loses its momentum.
    if (phase === 'braking' && this.#phase !== 'braking') {
      [this.#overflow, style.overflowY] = [style.overflowY, 'hidden'];
    } else if (phase !== 'braking' && this.#phase === 'braking') style.overflowY = this.#overflow;
    this.#phase = phase;
    clearTimeout(this.#timer);
    this.#timer = undefined;
    if (phase === 'resting') this.#hasMoved = false;
    else if (phase !== 'touching') this.#awaitRest();
  }

  #awaitRest(): void {
    const isFling = this.#phase !== 'moving';
    const end = () => {
      if (timer !== this.#timer) return;
      const isOver = !isFling || this.owner.isStill();
      this.#enter(isOver ? 'resting' : this.#phase);
      if (isOver) this.owner.onRest();
    };
    // A fling can stall on a busy device, and Chromium's runs on unseen while it brakes.
    const mayRunOn = isFling && this.#hasMoved && 'onscrollend' in this.scroller.element;
    // After a long task, a fling's next movement shows only with the next frame.
    const timer = setTimeout(
      () => (isFling ? requestAnimationFrame(end) : end()),
      mayRunOn ? FLING_MS : REST_MS,
    );
    this.#timer = timer;
  }
}
