/** The rendered rows in the page: their heights, and which of them has the focus. */
export class RowElements {
  readonly sizer: HTMLElement;
  /** Holds the rows and the footer. */
  readonly block: HTMLElement;

  private readonly list: HTMLElement;
  private readonly footer: HTMLElement;
  private readonly resizes: ResizeObserver;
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
    this.resizes = new ResizeObserver(onResize);
    this.resizes.observe(scroller);
    this.resizes.observe(this.footer);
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
      const height = isScaled ? element?.offsetHeight : element?.getBoundingClientRect().height;
      // Sums of these are exact, so that rounding cannot pass for a change of height.
      return Math.round((height ?? 0) * 64) / 64;
    };
    return { footer: heightOf(this.footer), row: (place) => heightOf(this.at(place)) };
  }

  /** Watches the rows that are rendered now for changes of height. */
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
