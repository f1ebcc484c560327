import { warnOnce } from '../../model/development';
import type { RowView } from '../row-view';
import { childrenOf, setAttributes, type ViewportElements } from '../viewport-elements';
import type { ViewportPort } from '../viewport-port';

/** Elements that the user can work. They keep their own roles. */
export const CONTROL = 'a[href],button,input,select,textarea,summary,[contenteditable]';

/** Gives a viewport's elements the roles, positions and sizes of an ARIA table or grid. */
export class TableRoles {
  readonly #cellRole: string;
  /** What each row showed when it was last described. Most rows of a scroll are as they were. */
  readonly #described = new WeakMap<Element, RowView>();
  #shape = '';

  constructor(
    private readonly port: ViewportPort,
    private readonly elements: ViewportElements,
    private readonly role: 'table' | 'grid',
  ) {
    this.#cellRole = role === 'grid' ? 'gridcell' : 'cell';
  }

  describe(): void {
    const { port } = this;
    const cellRole = this.#cellRole;
    const described = this.#described;
    const { scroller, head, body, rows, notes } = this.elements;
    const [views, size, { length, itemCount }] = [
      port.views(),
      port.setSize(),
      port.updater.data(),
    ];
    const headers = childrenOf(head);
    const above = Number(headers.length > 0);
    const item = rows.find((_, place) => views[place]?.slot.kind === 'item');
    const columns = headers.length || childrenOf(item).length || 1;
    const isReshaped = this.#shape !== (this.#shape = `${above} ${columns}`);

    setAttributes(scroller, {
      role: this.role,
      'aria-busy': port.isBusy(),
      'aria-rowcount': size < 0 ? -1 : above + length + Math.max(0, size - itemCount),
    });
    setAttributes(head, { role: above ? 'row' : undefined, 'aria-rowindex': above || undefined });
    for (const header of headers) this.#name(header, 'columnheader');
    setAttributes(body, { role: rows.length > 0 ? 'rowgroup' : undefined });
    rows.forEach((row, place) => {
      const view = views[place];
      for (let it = row.firstElementChild; it; it = it.nextElementSibling) this.#name(it, cellRole);
      if (!view || (described.get(row) === view && !isReshaped)) return;
      described.set(row, view);
      setAttributes(row, {
        role: 'row',
        'aria-rowindex': above + view.index + 1,
        'aria-busy': view.slot.kind === 'placeholder' || undefined,
      });
      if (view.slot.kind !== 'item') this.#span(row, columns);
    });
    const shown = notes.find((note) => !note.hasAttribute('aria-hidden'));
    for (const place of [body.previousElementSibling, body.nextElementSibling] as Element[]) {
      setAttributes(place, { role: shown?.parentElement === place ? 'row' : undefined });
    }
    if (shown) setAttributes(shown, { role: cellRole, 'aria-colspan': columns });
  }

  #span(row: Element, columns: number): void {
    const [cell, other] = childrenOf(row);
    if (!cell || other || cell.matches(CONTROL)) return;
    setAttributes(cell, { 'aria-colspan': columns });
    if (cell.getAttribute('role') !== 'heading') return;
    setAttributes(cell, { role: 'rowheader', 'aria-level': undefined });
  }

  /** A role that the application has given stays. */
  #name(cell: Element, role: string): void {
    if (cell.hasAttribute('role')) return;
    if (!cell.matches(CONTROL)) cell.setAttribute('role', role);
    else if (ngDevMode) {
      const problem = `A table's cell is a <${cell.localName}>, which cannot be both to a screen reader.`;
      warnOnce(this, `${problem} Put it in a <div>.`);
    }
  }
}
