import { mirroredKey, RowNavigation } from '../row-navigation';
import { CONTROL, TableRoles } from '../table/table-roles';
import { childrenOf, setAttributes, type ViewportElements } from '../viewport-elements';
import type { RowPattern, ViewportPort } from '../viewport-port';
import { controlsIn, takeTabStops } from './controls';
import type { Selecting } from './selecting';

/** Controls with no use for the arrow keys. One that is alone in its cell has the focus for it. */
const PASSIVE = 'a,button:not([role]),[role=button],[role=switch],[type=checkbox]';

/** An ARIA grid: one tab stop, from which the arrow keys move the focus from cell to cell. */
export class GridPattern implements RowPattern {
  readonly #roles: TableRoles;
  readonly #navigation: RowNavigation;
  /** It outlasts rows that span the table. */
  #column = 0;
  #isInHead = false;
  /** The cell whose own controls have the keys, until Escape. */
  #entered: HTMLElement | undefined;

  constructor(
    private readonly port: ViewportPort,
    private readonly elements: ViewportElements,
    private readonly selecting: Selecting,
  ) {
    this.#roles = new TableRoles(port, elements, 'grid');
    this.#navigation = new RowNavigation(port.updater, (index) => {
      const place = port.views().findIndex(({ slot }) => slot.index === index);
      selecting.activate(index);
      this.#focusIn(elements.rows[place]);
    });
  }

  describe(): void {
    const { selecting } = this;
    const entered = this.#entered;
    const { scroller, head, body, rows } = this.elements;
    const views = this.port.views();
    const focused = this.port.updater.page?.elements.focused;
    this.#roles.describe();
    rows.forEach((row, place) => {
      const view = views[place];
      setAttributes(row, { 'aria-selected': view && selecting.isSelected(view) });
    });
    for (const part of [head, body]) takeTabStops(part, entered ?? focused);
    setAttributes(scroller, { 'aria-multiselectable': selecting.isMultiple || undefined });
    // A placeholder had the focus, and now has cells. Focus listeners must not run in the midst of rendering.
    if (focused?.parentElement === body && focused.firstElementChild) {
      queueMicrotask(() => focused.matches(':focus') && this.#focusIn(focused));
    }
  }

  onKeydown(event: KeyboardEvent): void {
    const { key, altKey, defaultPrevented } = event;
    const target = event.target as HTMLElement;
    const { selecting } = this;
    const entered = this.#entered;
    if (altKey || defaultPrevented) return;
    if (key === 'Tab') {
      this.describe();
      return;
    }
    if (entered && key !== 'Escape' && key !== 'F2') return;
    this.port.updater.update();
    const { row, cell } = this.#cellOf(target);
    if (!row && target !== this.elements.scroller) return;
    const isOwnKey = target.matches(key === ' ' ? 'button,input,[role=button]' : PASSIVE);
    const [control] = cell === target && !target.matches(CONTROL) ? controlsIn(cell) : [];
    if (entered) this.#focusIn(row);
    else if (control && (key === 'Enter' || key === 'F2')) control.focus();
    else if (key === 'Enter' || key === ' ') {
      const isRange = key === ' ' && event.shiftKey;
      if (this.#isInHead || !row || (isOwnKey && !isRange)) return;
      if (key === 'Enter') selecting.pick();
      else selecting.onKey(event);
    } else if (!selecting.onKey(event) && !this.#move(event, row)) return;
    event.preventDefault();
  }

  onFocus(target: HTMLElement): void {
    const { scroller, head } = this.elements;
    const { row, cell } = this.#cellOf(target);
    // Shift+Tab from a cell is to leave the grid, and not to stop on it.
    scroller.tabIndex = row ? -1 : 0;
    if (target === scroller && target.matches(':focus-visible')) this.#resume();
    if (!row) return;
    const cells = childrenOf(row);
    const slot = this.port.views()[this.elements.placeOf(row)]?.slot;
    this.#isInHead = row === head;
    if (cell && cells.length > 1) this.#column = cells.indexOf(cell);
    if (slot?.position && slot.key !== this.selecting.active.key())
      this.selecting.activate(slot.index);
    this.#enter(cell && target !== cell && target !== stopOf(cell) ? cell : undefined);
    target.tabIndex = 0;
    if (!cell && cells.length > 0) this.#focusIn(row);
  }

  onBlur(target: HTMLElement, next: Node | null): void {
    if (this.#entered?.contains(next)) return;
    target.tabIndex = -1;
    this.#enter(undefined);
    this.elements.scroller.tabIndex = 0;
  }

  #enter(cell: HTMLElement | undefined): void {
    if (this.#entered) takeTabStops(this.#entered);
    if (cell) for (const control of controlsIn(cell)) control.tabIndex = 0;
    this.#entered = cell;
  }

  /** Back to the cell that last had the focus. */
  #resume(): void {
    const index = this.selecting.activeIndex();
    const hasRows = this.port.views().length > 0;
    if (this.#isInHead || !hasRows) this.#focusIn(this.elements.head);
    else if (index === undefined) this.#navigation.goToFirst();
    else this.#navigation.goTo(index, 1);
  }

  #move(event: KeyboardEvent, row: HTMLElement | undefined): boolean {
    const { selecting } = this;
    const navigation = this.#navigation;
    const { head } = this.elements;
    const key = mirroredKey(event);
    const last = childrenOf(row).length - 1;
    const isFar = event.ctrlKey || event.metaKey;
    const moves = {
      ArrowLeft: this.#column - 1,
      ArrowRight: this.#column + 1,
      Home: 0,
      End: Infinity,
    };
    const column = (moves as Partial<Record<string, number>>)[key];
    const isEdge = key === 'Home' || key === 'End';
    if (column !== undefined && row && !(isEdge && isFar)) {
      if (last > 0) this.#column = Math.max(0, Math.min(column, last));
      this.#focusIn(row);
      return true;
    }
    if (isEdge) this.#column = column ?? 0;
    const from = row && row !== head ? selecting.activeIndex() : undefined;
    if (row === head && key === 'ArrowUp') return true;
    if (!selecting.move(event, () => navigation.move(event, from))) return false;
    const isAtTop = key === 'Home' || (key === 'ArrowUp' && from === selecting.activeIndex());
    if (isAtTop && !event.shiftKey) this.#focusIn(head);
    return true;
  }

  #cellOf(target: Element): { row?: HTMLElement; cell?: HTMLElement } {
    const { head, rows } = this.elements;
    const row = [head, ...rows].find((it) => it.contains(target));
    return { row, cell: childrenOf(row).find((it) => it.contains(target)) };
  }

  #focusIn(row: HTMLElement | undefined): void {
    const cells = childrenOf(row);
    const cell = cells[Math.min(this.#column, cells.length - 1)];
    const stop = cell ? stopOf(cell) : row;
    if (!stop || stop === this.elements.head) return;
    stop.tabIndex = 0;
    stop.focus({ preventScroll: true });
    const scroller = this.port.updater.page?.track.scroller.element;
    if (cell && scroller && cells.length > 1) revealSideways(cell, scroller);
  }
}

/** What has the focus for a cell. */
function stopOf(cell: HTMLElement): HTMLElement {
  const [control, other] = controlsIn(cell);
  return control?.matches(PASSIVE) && !other ? control : cell;
}

/** `scrollIntoView` would also move the rows, to bring the header out from under itself. */
function revealSideways(cell: Element, scroller: Element): void {
  const { left, right } = cell.getBoundingClientRect();
  const isPage = scroller === scroller.ownerDocument.documentElement;
  const start = isPage ? 0 : scroller.getBoundingClientRect().left + scroller.clientLeft;
  const by = Math.min(left - start, Math.max(0, right - start - scroller.clientWidth));
  if (by !== 0) scroller.scrollBy({ left: by, behavior: 'instant' });
}
