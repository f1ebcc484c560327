import { contains } from '../model/span';
import { LIST_BOTTOM, LIST_TOP } from './scrolling/list-geometry';
import type { ListScrollStrategy } from './scrolling/list-scroll-strategy';

/** Elements in a row that have no use of their own for the arrow keys. */
const PASSIVE = 'a,button:not([role],[aria-haspopup]),[type=checkbox]';

/** Moves the focus from row to row as they are on screen, to rows that are not rendered too. */
export class ListKeyboard {
  constructor(private readonly strategy: ListScrollStrategy) {}

  /** `exit` is the element after the rows, from which Tab leaves the list. */
  onKeydown(event: KeyboardEvent, exit: HTMLElement): void {
    const { page, rendered } = this.strategy;
    const { key, ctrlKey, shiftKey } = event;
    const target = event.target as HTMLElement;
    if (!page || event.defaultPrevented || event.altKey || event.metaKey) return;
    this.strategy.update();
    const { scroller } = page.elements;
    const place = page.elements.placeOf(target);
    const isRow = target === page.elements.at(place);
    // A viewport in a row has its own keys.
    const isOwn = target.closest('list-viewport') === scroller.closest('list-viewport');

    if (key === 'Tab') {
      // The browser goes on from the focus, which must first be among the rows in view.
      if (target === scroller && !shiftKey)
        this.focusItem(rendered.geometry.firstUncovered, 1, false);
      else this.revealFocused();
    } else if (shiftKey || !isOwn || !(isRow || target === scroller || target.matches(PASSIVE))) {
      return;
    } else if (ctrlKey && (key === 'Home' || key === 'End')) {
      event.preventDefault();
      (key === 'Home' ? scroller : exit).focus({ preventScroll: true });
    } else if (key === 'Enter' && isRow) {
      target.querySelector<HTMLElement>('a[href]')?.click();
    } else if (!ctrlKey && this.move(mirrored(key, scroller), rendered.slots()[place]?.index)) {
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

  /** A browser takes what lies under a page's bottom bar to be in view. */
  onFocus({ target }: Event): void {
    const { page, rendered } = this.strategy;
    if (!page?.parent || !(target instanceof HTMLElement) || !target.matches(':focus-visible'))
      return;
    const slot = rendered.slots()[page.elements.placeOf(target)];
    const { offset, height } = page.track.scroller.look();
    const { top, bottom } = target.getBoundingClientRect();
    const end = page.elements.sizer.getBoundingClientRect().top + offset + height;
    const isRow = target.parentElement?.matches('.list-rows') ?? true;
    if (!slot || isRow || bottom <= end || bottom - top > height) return;
    this.strategy.update();
    this.strategy.moveTo(
      rendered.geometry.anchorOn(slot.index, rendered.geometry.position + bottom - end),
    );
  }

  private move(key: string, current: number | undefined): boolean {
    const { geometry, rows } = this.strategy.rendered;
    const last = rows.length - 1;
    const step = /Down|Right/.test(key) ? 1 : -1;
    const isSideways = rows.columns > 1 && (key === 'ArrowLeft' || key === 'ArrowRight');
    if (last < 0) return false;
    if (key === 'ArrowDown' || key === 'ArrowUp' || isSideways) {
      if (current === undefined) this.focusFirst();
      else if (isSideways) this.focusItem(current + step, step);
      else this.focusInNextLine(current, step);
    } else if (key === 'PageDown' || key === 'PageUp') {
      const { position, firstUncovered, viewHeight, total } = geometry;
      const distance = step * 0.9 * (viewHeight - geometry.headerHeightAt(firstUncovered));
      // A page that scrolls the list stops at the list's ends, so that the focus stays in view.
      const [least, most] = [Math.min(0, position), Math.max(total - viewHeight, position)];
      const next = position + distance;
      if (next <= least) this.strategy.moveTo({ edge: 'top', past: -least });
      else this.strategy.moveTo(geometry.anchorOn(firstUncovered, Math.min(next, most)));
      if (step > 0 && geometry.position === position) this.focusItem(last, -1, false);
      else this.holdFocusOn(geometry.firstUncovered);
    } else if (key === 'Home') {
      this.strategy.moveTo(LIST_TOP);
      this.focusItem(0, 1, false);
    } else if (key === 'End') {
      this.strategy.moveTo(LIST_BOTTOM);
      this.focusItem(last, -1, false);
    } else {
      return false;
    }
    return true;
  }

  /** The view stays with that item while the rows before it load, and get their real heights. */
  private holdFocusOn(from: number): void {
    const { geometry } = this.strategy.rendered;
    const index = this.itemFrom(from, 1) ?? from;
    if (!('edge' in geometry.anchor)) this.strategy.moveTo(geometry.anchorOn(index));
    this.focusItem(index, 1, false);
  }

  /** The item in view that is nearest to row 0. */
  private focusFirst(): void {
    const { geometry, rows } = this.strategy.rendered;
    if (rows.isReversed) this.focusItem(geometry.rowsInView().end - 1, -1);
    else this.focusItem(geometry.firstUncovered, 1);
  }

  /** Keeps to the column, or takes the last item of a line that is too short for it. */
  private focusInNextLine(current: number, step: number): void {
    const { rows } = this.strategy.rendered;
    const line = rows.lineAt(current);
    const neighbour = this.itemFrom(step > 0 ? line.end : line.start - 1, step);
    if (neighbour === undefined) return;
    const { start, end } = rows.lineAt(neighbour);
    this.focusItem(Math.min(start + current - line.start, end - 1), step);
  }

  private focusItem(from: number, step: number, mayScroll = true): void {
    const { page, rendered } = this.strategy;
    const index = this.itemFrom(from, step);
    if (index === undefined) return;
    if (mayScroll) this.strategy.moveTo(rendered.geometry.revealing(index));
    const place = rendered.slots().findIndex((slot) => slot.index === index);
    page?.elements.at(place)?.focus({ preventScroll: true });
  }

  /** The first item from `from` on, passing over headers and the end marker. */
  private itemFrom(from: number, step: number): number | undefined {
    const { rows } = this.strategy.rendered;
    const all = { start: 0, end: rows.length };
    let index = from;
    while (contains(all, index) && rows.positionAt(index) === undefined) index += step;
    return contains(all, index) ? index : undefined;
  }
}

/** Right to left, the next item is on the left. */
function mirrored(key: string, element: Element): string {
  const other = { ArrowLeft: 'ArrowRight', ArrowRight: 'ArrowLeft' }[key];
  return other && getComputedStyle(element).direction === 'rtl' ? other : key;
}
