import { idAt, indexOf, titleOf } from '../posts';
import type { Setup } from './contender';

/** What the page really shows, read from the DOM alone. */
export class Screen {
  readonly element = document.querySelector('main') ?? document.body;

  constructor(
    readonly height: number,
    private readonly layout?: Setup['layout'],
  ) {
    this.element.className = layout ?? '';
    this.element.style.height = layout === 'page' ? '' : `${height}px`;
  }

  get scroller(): Element {
    if (this.layout === 'page') return document.documentElement;
    return (
      this.element.querySelector('cdk-virtual-scroll-viewport, .list-scroller, .scroller') ??
      this.element
    );
  }

  /** Toward later rows, which a chat has above. */
  scrollOn(pixels: number): void {
    this.scroller.scrollTop += this.layout === 'chat' ? -pixels : pixels;
  }

  jumpTo(fraction: number): void {
    const { scroller } = this;
    scroller.scrollTop = (this.layout === 'chat' ? 1 - fraction : fraction) * scroller.scrollHeight;
  }

  titleAt(index: number): string | undefined {
    return this.element.querySelector(`[data-id="${idAt(index)}"] b`)?.textContent;
  }

  /** Whether these rows are in the DOM, in order and with their own titles. */
  has(start: number, count: number): boolean {
    const rows = this.rows();
    const first = rows.findIndex((row) => idOf(row) === idAt(start));
    const run = first < 0 ? [] : rows.slice(first, first + count);
    return run.length === count && isRunFrom(start, run);
  }

  /** The index of the first row in view, if the right rows fill the screen without a gap. */
  topIndex(): number | undefined {
    let covered = this.element.querySelector('.header')?.clientHeight ?? 0;
    const visible = this.rows()
      .map((row) => ({ row, box: row.getBoundingClientRect() }))
      .filter(({ box }) => box.bottom > covered + 1 && box.top < this.height - 1);
    for (const { box } of visible) if (box.top <= covered + 1) covered = box.bottom;
    const rows = visible.map(({ row }) => row);
    const [first] = this.layout === 'chat' ? rows.reverse() : rows;
    if (!first) return undefined;
    const index = indexOf(idOf(first));
    return covered >= this.height - 1 && isRunFrom(index, rows) ? index : undefined;
  }

  private rows(): Element[] {
    return [...this.element.querySelectorAll('bench-row')];
  }
}

function idOf(row: Element): number {
  return Number(row.getAttribute('data-id'));
}

function isRunFrom(start: number, rows: readonly Element[]): boolean {
  return rows.every((row, at) => row.firstChild?.textContent === titleOf(idAt(start + at)));
}
