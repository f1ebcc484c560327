/** The rendered rows in the page: their heights, and which of them has the focus. */
export class RowElements {
  readonly sizer: HTMLElement;
  /** Holds the rows and the footer. */
  readonly block: HTMLElement;

  private readonly list: HTMLElement;
  private readonly footer: HTMLElement;
  private readonly resizes: ResizeObserver;
  /** As last measured. */
  private readonly heights = new WeakMap<Element, number>();
  private observed = new Set<Element>();

  constructor(
    private readonly scroller: HTMLElement,
    onResize: () => void,
  ) {
    const part = (name: string) => scroller.querySelector(`.list-${name}`) as HTMLElement;
    this.sizer = part('sizer');
    this.block = part('block');
    this.list = part('rows');
    this.footer = this.block.lastElementChild as HTMLElement;
    this.resizes = new ResizeObserver((entries) => {
      const isNews = ({ target, borderBoxSize: [size] }: ResizeObserverEntry) =>
        Math.abs((size?.blockSize ?? 0) - (this.heights.get(target) ?? -1)) > 0.1;
      if (entries.some(isNews)) onResize();
    });
    for (const element of [scroller, this.list, this.footer]) this.resizes.observe(element);
  }

  get isShown(): boolean {
    return this.scroller.clientHeight > 0;
  }

  /** The focused element, if it is in the viewport. */
  get focused(): HTMLElement | undefined {
    const { activeElement = null } = this.scroller.getRootNode() as Partial<Document>;
    const isInside = this.scroller.parentElement?.contains(activeElement);
    return isInside ? (activeElement as HTMLElement) : undefined;
  }

  at(place: number): HTMLElement | undefined {
    return this.list.children[place] as HTMLElement | undefined;
  }

  /** The place among the rendered rows of the one that holds `node`, or -1. */
  placeOf(node: Node | undefined): number {
    return node ? [...this.list.children].findIndex((row) => row.contains(node)) : -1;
  }

  /** Measures in layout pixels, also inside a dialog that is being scaled into view. */
  ruler(): { footer: number; row: (place: number) => number } {
    const { offsetHeight } = this.scroller;
    const drawn = this.scroller.getBoundingClientRect().height;
    const isScaled = Math.abs(drawn - offsetHeight) > 1;
    const heightOf = (element: HTMLElement | undefined) => {
      if (!element) return 0;
      const height = isScaled ? element.offsetHeight : element.getBoundingClientRect().height;
      this.heights.set(element, height);
      // Sums of these are exact, so that rounding cannot pass for a change of height.
      return Math.round(height * 64) / 64;
    };
    heightOf(this.list);
    return { footer: heightOf(this.footer), row: (place) => heightOf(this.at(place)) };
  }

  /** Their container is always watched, but one row may grow by just what another shrinks. */
  observeRows(): void {
    const rows = new Set(this.list.children);
    for (const row of this.observed) if (!rows.has(row)) this.resizes.unobserve(row);
    for (const row of rows) if (!this.observed.has(row)) this.resizes.observe(row);
    this.observed = rows;
  }

  disconnect(): void {
    this.resizes.disconnect();
  }
}
