import { NO_ROOM, type Scroller, type View } from './scroller';

export type ScrollParent = 'window' | HTMLElement;

/** An ancestor or the window, which scrolls the list among other content. */
export class ParentScroller implements Scroller {
  readonly element: HTMLElement;
  readonly events: EventTarget;
  readonly isShared = true;
  readonly #sizer: HTMLElement;
  readonly #isWindow: boolean;
  #lastOffset = 0;

  constructor(
    parent: ScrollParent,
    { sizer, block }: { readonly sizer: HTMLElement; readonly block: HTMLElement },
    onChange: () => void,
    signal: AbortSignal,
  ) {
    const { documentElement, defaultView } = sizer.ownerDocument;
    this.#sizer = sizer;
    this.element = parent === 'window' ? documentElement : parent;
    this.#isWindow = this.element === documentElement;
    this.events = (this.#isWindow && defaultView) || this.element;
    this.events.addEventListener('scroll', onChange, { signal, passive: true });
    defaultView?.addEventListener('resize', onChange, { signal });

    // Content above may move the list. That mostly resizes an element around it, which is known
    // at once. Rendering inside a ResizeObserver's callback is reported as an error, so it comes after.
    const resizes = new ResizeObserver(() => requestAnimationFrame(onChange));
    for (const element of this.#surroundings()) resizes.observe(element);
    // Any other cause shows once the rendered rows no longer fill the view as they did.
    const onUncovered = () => this.#locate().offset !== this.#lastOffset && onChange();
    const threshold = Array.from({ length: 101 }, (_, percent) => percent / 100);
    const shares = new IntersectionObserver(onUncovered, { threshold });
    shares.observe(block);
    signal.addEventListener('abort', () => {
      resizes.disconnect();
      shares.disconnect();
    });
  }

  look(): View {
    const { element } = this;
    const sizer = this.#sizer;
    const { clientWidth: width } = sizer;
    if (width === 0) return { ...NO_ROOM, width, height: 0, offset: 0 };
    const { offset, scrollUnit, cover } = this.#locate();
    this.#lastOffset = offset;
    // The sizer's `bottom` is `--list-sticky-bottom`.
    const bar = parseFloat(getComputedStyle(sizer).bottom) || 0;
    const height = element.clientHeight * scrollUnit - cover - bar;
    const { scrollTop, scrollHeight } = this.#lockedPage() ?? element;
    const before = scrollTop * scrollUnit - offset;
    const travel = (scrollHeight - element.clientHeight) * scrollUnit;
    const after = travel - before - (sizer.offsetHeight - height);
    return { width, height, offset, before, after };
  }

  get isSmooth(): boolean {
    return getComputedStyle(this.element).scrollBehavior === 'smooth';
  }

  scrollTo(offset: number): void {
    const now = this.#locate();
    const top = this.element.scrollTop + (offset - now.offset) / now.scrollUnit;
    this.element.scrollTo({ top, behavior: 'instant' });
  }

  /** The CDK's dialogs lock a page by fixing it where it is, which takes its offset and length away. */
  #lockedPage(): Pick<Element, 'scrollTop' | 'scrollHeight'> | undefined {
    const { element } = this;
    const isWindow = this.#isWindow;
    if (!isWindow || element.scrollTop > 0) return undefined;
    const parts = [element, element.ownerDocument.body];
    const fixed = parts.find((it) => getComputedStyle(it).position === 'fixed');
    const scrollHeight = Math.max(...parts.map((it) => it.scrollHeight));
    return fixed && { scrollTop: -fixed.getBoundingClientRect().top, scrollHeight };
  }

  /** The view begins below the page's own sticky header. Either element may be scaled or zoomed. */
  #locate(): { offset: number; scrollUnit: number; cover: number } {
    const { element } = this;
    const sizer = this.#sizer;
    const isWindow = this.#isWindow;
    const list = sizer.getBoundingClientRect();
    const scale = scaleOf(sizer, list);
    const parent = isWindow ? undefined : element.getBoundingClientRect();
    const parentScale = parent ? scaleOf(element, parent) : 1;
    const top = parent ? parent.top + element.clientTop * parentScale : 0;
    const scrollUnit = parentScale / scale;
    // Sticky elements stop at a scroller's padding. The sizer's `top` is `--list-sticky-top`.
    const padding = parent ? parseFloat(getComputedStyle(element).paddingTop) * scrollUnit : 0;
    const cover = padding + (parseFloat(getComputedStyle(sizer).top) || 0);
    return { offset: (top - list.top) / scale + cover, scrollUnit, cover };
  }

  /** The list's ancestors up to the parent, and what comes before each. */
  #surroundings(): Element[] {
    const found: Element[] = [this.element];
    for (let up: Element | null = this.#sizer; up && up !== this.element; up = up.parentElement) {
      for (let it: Element | null = up; it; it = it.previousElementSibling) found.push(it);
    }
    return found.filter((element) => element !== this.#sizer);
  }
}

function scaleOf({ offsetWidth }: HTMLElement, { width }: DOMRect): number {
  return Math.abs(width - offsetWidth) > 1 ? width / offsetWidth : 1;
}
