import { layoutSizeOf, type Scroller, type View } from './scroller';

/** The viewport's own box. */
export class OwnScroller implements Scroller {
  readonly events: EventTarget;
  readonly isShared = false;

  /** `clientHeight` is rounded, so the exact height is worked out whenever that changes. */
  #heights = { rounded: 0, exact: 0 };
  #covered = 0;
  #wasMoved = false;
  /** It was last seen at its top, and so has no offset to lose. */
  #isAtTop = false;

  constructor(
    readonly element: HTMLElement,
    private readonly sizer: HTMLElement,
    onChange: () => void,
    signal: AbortSignal,
  ) {
    this.events = element;
    element.addEventListener('scroll', onChange, { signal, passive: true });
    // An element that is moved within one frame loses its offset, with no scroll event and no
    // resize. The only sign is that the sizer's empty animation starts again.
    const onAttached = ({ target }: Event) => {
      if (target !== sizer || this.#isAtTop || this.element.scrollTop > 0) return;
      // The first update takes the box for hidden, and the second for shown again.
      this.#wasMoved = true;
      onChange();
      onChange();
    };
    sizer.addEventListener('animationstart', onAttached, { signal });
  }

  look(): View {
    const { element } = this;
    const wasMoved = this.#wasMoved;
    const { clientHeight: rounded, clientWidth: width, scrollTop: offset } = element;
    this.#wasMoved = false;
    this.#isAtTop = rounded > 0 && offset === 0;
    if (rounded !== this.#heights.rounded) {
      const exact = layoutSizeOf(element, 'height') - (element.offsetHeight - rounded);
      this.#heights = {
        rounded,
        exact: rounded && Math.abs(exact - rounded) < 1 ? exact : rounded,
      };
    }
    // A table's header is above the sizer, and covers as much of the view as it takes of the content.
    const head = this.sizer.previousElementSibling;
    const height = Math.max(0, this.#heights.exact - (head ? layoutSizeOf(head, 'height') : 0));
    return { before: 0, after: 0, width, offset, height: wasMoved ? 0 : height };
  }

  scrollTo(offset: number): void {
    this.element.scrollTo({ top: offset, behavior: 'instant' });
  }

  cover(pixels: number): void {
    if (pixels !== this.#covered) this.element.style.scrollPaddingTop = `${pixels}px`;
    this.#covered = pixels;
  }
}
