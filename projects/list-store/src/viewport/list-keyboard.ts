import { contains } from '../model/span';
import { LIST_TOP } from './scrolling/list-geometry';
import type { ListScrollStrategy } from './scrolling/list-scroll-strategy';

/** Elements in a row that have no use of their own for the arrow keys. */
const PASSIVE = '.list-row,.list-scroller,a,button:not([role],[aria-haspopup]),[type=checkbox]';

/** Moves the focus from row to row, to rows that are not rendered too. */
export class ListKeyboard {
  constructor(private readonly strategy: ListScrollStrategy) {}

  /** `exit` is the element after the rows, from which Tab leaves the list. */
  onKeydown(event: KeyboardEvent, exit: HTMLElement): void {
    const { page, rendered } = this.strategy;
    const { key, ctrlKey, shiftKey } = event;
    const target = event.target as HTMLElement;
    if (!page || event.defaultPrevented || event.altKey || event.metaKey) return;
    this.strategy.update();
    const scroller = page.track.element;
    const current = rendered.slots()[page.elements.placeOf(target)]?.index;

    if (key === 'Tab') {
      // The browser goes on from the focus, which must first be among the rows in view.
      if (target === scroller && !shiftKey)
        this.focusItem(rendered.geometry.firstUncovered, 1, false);
      else this.revealFocused();
    } else if (shiftKey || !target.matches(PASSIVE)) {
      return;
    } else if (ctrlKey && (key === 'Home' || key === 'End')) {
      event.preventDefault();
      (key === 'Home' ? scroller : exit).focus({ preventScroll: true });
    } else if (key === 'Enter' && target.matches('.list-row')) {
      target.querySelector<HTMLElement>('a[href]')?.click();
    } else if (!ctrlKey && this.move(key, current)) {
      event.preventDefault();
    }
  }

  /** Brings back a row that has the focus and was scrolled away. */
  revealFocused(): void {
    const { page, rendered } = this.strategy;
    const slot = page && rendered.slots()[page.elements.placeOf(page.elements.focused)];
    if (slot && slot.kind !== 'header' && !contains(rendered.geometry.rowsInView(), slot.index)) {
      this.strategy.moveTo(rendered.geometry.revealing(slot.index));
    }
  }

  private move(key: string, current: number | undefined): boolean {
    const { geometry } = this.strategy.rendered;
    const last = geometry.length - 1;
    const step = key.endsWith('Down') ? 1 : -1;
    if (last < 0) return false;
    if (key === 'ArrowDown' || key === 'ArrowUp') {
      if (current === undefined) this.focusItem(geometry.firstUncovered, 1);
      else this.focusItem(current + step, step);
    } else if (key === 'PageDown' || key === 'PageUp') {
      const { position, firstUncovered, viewHeight } = geometry;
      const distance = step * 0.9 * (viewHeight - geometry.headerHeightAt(firstUncovered));
      this.strategy.moveTo(geometry.anchorOn(firstUncovered, position + distance));
      if (step > 0 && geometry.position === position) this.focusItem(last, -1, false);
      else this.focusItem(geometry.firstUncovered, 1, false);
    } else if (key === 'Home') {
      this.strategy.moveTo(LIST_TOP);
      this.focusItem(0, 1, false);
    } else if (key === 'End') {
      this.strategy.moveTo({ index: last, offset: 'bottom' });
      this.focusItem(last, -1, false);
    } else {
      return false;
    }
    return true;
  }

  /** Focuses the first item from `from` on, passing over headers and the end marker. */
  private focusItem(from: number, step: number, mayScroll = true): void {
    const { page, rendered } = this.strategy;
    const all = { start: 0, end: rendered.rows.length };
    let index = from;
    while (contains(all, index) && rendered.rows.positionAt(index) === undefined) index += step;
    if (!contains(all, index)) return;
    if (mayScroll) this.strategy.moveTo(rendered.geometry.revealing(index));
    const place = rendered.slots().findIndex((slot) => slot.index === index);
    page?.elements.at(place)?.focus({ preventScroll: true });
  }
}
