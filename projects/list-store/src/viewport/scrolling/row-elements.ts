import { columnsIn } from './lines';
import { layoutSizeOf } from './scroller';

export interface Grid {
  readonly columns: number;
  readonly columnGap: number;
  readonly rowGap: number;
}

/** The rendered rows in the page: their heights, and which of them has the focus. */
export class RowElements {
  readonly sizer: HTMLElement;
  /** Holds the rows, and a place for a note above them and below them. */
  readonly block: HTMLElement;

  readonly #list: HTMLElement;
  readonly #resizes: ResizeObserver;
  /** As last measured. */
  readonly #heights = new WeakMap<Element, number>();
  #observed = new Set<Element>();

  constructor(
    readonly scroller: HTMLElement,
    onResize: () => void,
  ) {
    this.sizer = scroller.querySelector('.list-sizer') as HTMLElement;
    this.block = this.sizer.firstElementChild as HTMLElement;
    this.#list = this.block.children[1] as HTMLElement;
    this.#resizes = new ResizeObserver((entries) => {
      const isNews = ({ target, borderBoxSize: [size] }: ResizeObserverEntry) =>
        Math.abs((size?.blockSize ?? 0) - (this.#heights.get(target) ?? -1)) > 0.1;
      if (entries.some(isNews)) onResize();
    });
    for (const element of [scroller, ...this.block.children]) this.#resizes.observe(element);
  }

  get isShown(): boolean {
    return this.scroller.clientWidth > 0;
  }

  /** The focused element, if it is in the viewport. */
  get focused(): HTMLElement | undefined {
    const { activeElement = null } = this.scroller.getRootNode() as Partial<Document>;
    const isInside = this.scroller.parentElement?.contains(activeElement);
    return isInside ? (activeElement as HTMLElement) : undefined;
  }

  at(place: number): HTMLElement | undefined {
    return this.#list.children[place] as HTMLElement | undefined;
  }

  /** The place among the rendered rows of the one that holds `node`, or -1. */
  placeOf(node: Node | undefined): number {
    return node ? [...this.#list.children].findIndex((row) => row.contains(node)) : -1;
  }

  keepRoomAbove(pixels: number): void {
    (this.block.firstElementChild as HTMLElement).style.minHeight = pixels ? `${pixels}px` : '';
  }

  /** What fits at a least width, with the gaps in pixels. */
  gridFor(least: number): Grid {
    const style = getComputedStyle(this.#list);
    const [columnGap, rowGap] = [parseFloat(style.columnGap) || 0, parseFloat(style.rowGap) || 0];
    return {
      columns: columnsIn(layoutSizeOf(this.#list, 'width'), least, columnGap),
      columnGap,
      rowGap,
    };
  }

  /** Measures in layout pixels, also under a zoom or in a dialog that is being scaled into view. */
  ruler(): { above: number; below: number; row: (place: number) => number } {
    const { scroller, block } = this;
    const isScaled = Math.abs(scroller.getBoundingClientRect().width - scroller.offsetWidth) > 1;
    const heightOf = (element: Element | null | undefined) => {
      if (!element) return 0;
      const height = isScaled
        ? layoutSizeOf(element, 'height')
        : element.getBoundingClientRect().height;
      this.#heights.set(element, height);
      // Sums of these are exact, so that rounding cannot pass for a change of height.
      return Math.round(height * 64) / 64;
    };
    heightOf(this.#list);
    return {
      above: heightOf(block.firstElementChild),
      below: heightOf(block.lastElementChild),
      row: (place) => heightOf(this.at(place)),
    };
  }

  /** Their container is always watched, but one row may grow by just what another shrinks. */
  observeRows(): void {
    const rows = new Set(this.#list.children);
    for (const row of this.#observed) if (!rows.has(row)) this.#resizes.unobserve(row);
    for (const row of rows) if (!this.#observed.has(row)) this.#resizes.observe(row);
    this.#observed = rows;
  }

  disconnect(): void {
    this.#resizes.disconnect();
  }
}
