import type { Signal } from '@angular/core';
import { RowNavigation } from '../row-navigation';
import { setAttributes, type ViewportElements } from '../viewport-elements';
import type { RowPattern, ViewportPort } from '../viewport-port';
import { takeTabStops } from './controls';
import type { Selecting } from './selecting';

/** All other keys are the field's own. */
const FIELD_KEYS = ['ArrowDown', 'ArrowUp', 'PageDown', 'PageUp', 'Enter'];

export interface ListboxOwner {
  /** The listbox's, and the stem of its options' ids. */
  readonly id: string;
  readonly field: Signal<HTMLInputElement | undefined>;
  /** Repeats what has failed, if anything has. */
  retry(): void;
}

/** A listbox, or the popup of a combobox. The focus stays on it or in the field, and points at the active row. */
export class ListboxPattern implements RowPattern {
  readonly #navigation: RowNavigation;

  constructor(
    private readonly port: ViewportPort,
    private readonly elements: ViewportElements,
    private readonly selecting: Selecting,
    private readonly owner: ListboxOwner,
  ) {
    this.#navigation = new RowNavigation(port.updater, (index) => selecting.activate(index));
  }

  describe(): void {
    const { port, selecting, owner } = this;
    const { scroller, body, rows, notes } = this.elements;
    const [views, field, activeKey] = [port.views(), owner.field(), selecting.active.key()];
    let [activeId, headerId]: (string | undefined)[] = [];
    rows.forEach((row, place) => {
      const view = views[place];
      if (!view) return;
      const { key, kind, position } = view.slot;
      const id = `${owner.id}-${view.element}`;
      if (key === activeKey) activeId = id;
      if (kind === 'header') headerId = id;
      // Rows that come and go cannot be wrapped in groups, so a section's header describes its options.
      setAttributes(row, {
        id,
        role: position ? 'option' : undefined,
        tabindex: undefined,
        'aria-hidden': position ? undefined : true,
        'aria-describedby': position && !view.slot.isParked ? headerId : undefined,
        'aria-posinset': position,
        'aria-setsize': position && port.setSize(),
        'aria-selected': selecting.isSelected(view),
        'data-active': key === activeKey ? '' : undefined,
      });
    });
    for (const note of notes) setAttributes(note, { role: 'option', 'aria-disabled': true });
    // An option can hold no button. A click on it, or Enter, does the same.
    for (const button of Array.from(scroller.querySelectorAll('.list-notice > button'))) {
      setAttributes(button, { inert: '' });
    }
    takeTabStops(body);
    setAttributes(body, { role: undefined });
    setAttributes(scroller, {
      id: owner.id,
      role: 'listbox',
      tabindex: field ? -1 : 0,
      'aria-busy': port.isBusy(),
      'aria-multiselectable': selecting.isMultiple || undefined,
      'aria-activedescendant': field ? undefined : activeId,
    });
    if (field) setAttributes(field, { 'aria-activedescendant': activeId });
  }

  onKeydown(event: KeyboardEvent): void {
    if (event.target !== this.elements.scroller || event.altKey || event.defaultPrevented) return;
    const isUsed = this.selecting.onKey(event) || (!event.metaKey && this.#act(event));
    if (isUsed) event.preventDefault();
  }

  onFieldKeydown(event: KeyboardEvent): void {
    const { key, shiftKey, ctrlKey, altKey, metaKey, defaultPrevented } = event;
    // eslint-disable-next-line @typescript-eslint/no-deprecated -- Safari ends a composition before the Enter that confirms it.
    if (event.isComposing || event.keyCode === 229 || defaultPrevented) return;
    if (this.port.updater.page?.elements.isShown === false) return;
    const isPlain = !(shiftKey || ctrlKey || altKey || metaKey);
    if (isPlain && FIELD_KEYS.includes(key)) {
      // The last search's rows do not match what has been typed.
      if (this.port.updater.data().isPrevious || this.#act(event)) event.preventDefault();
    } else if (/^(Arrow(Left|Right)|Home|End)$/.test(key)) this.selecting.active.key.set(undefined);
  }

  /** By keyboard, it arrives on the first selected row in view, or else the first. */
  onFocus(target: Element): void {
    const { port, selecting } = this;
    if (target !== this.elements.scroller || !target.matches(':focus-visible')) return;
    if (selecting.activeIndex() !== undefined) return;
    const { start, end } = port.updater.rendered.geometry.rowsInView();
    const selected = port
      .views()
      .find((it) => it.slot.index >= start && it.slot.index < end && selecting.isSelected(it));
    if (selected) selecting.activate(selected.slot.index);
    else this.#navigation.goToFirst();
  }

  #act(event: KeyboardEvent): boolean {
    const { port, selecting, owner } = this;
    port.updater.update();
    const from = selecting.activeIndex();
    const isOnFailure =
      port.views().some(({ slot }) => slot.index === from && slot.kind === 'failed') ||
      (from === undefined && this.elements.notes.some((it) => it.querySelector('.list-error')));
    if (event.key === 'Enter') {
      if (isOnFailure) owner.retry();
      else selecting.pick();
      return isOnFailure || from !== undefined;
    }
    const hasMoved = selecting.move(event, () => this.#navigation.move(event, from));
    // There is no way on to a failed page's notice.
    if (hasMoved && from === selecting.activeIndex()) owner.retry();
    return hasMoved;
  }
}
