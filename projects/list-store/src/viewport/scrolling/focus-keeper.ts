import type { RowKey } from '../../model/paged-list';
import type { RowElements } from './row-elements';
import type { RowSlot } from './row-slots';

/** Moving or removing an element drops its focus. This gives it back, or to the nearest row. */
export class FocusKeeper {
  #held: { readonly element: HTMLElement; readonly slot: RowSlot | undefined } | undefined;

  constructor(private readonly elements: RowElements) {}

  /** Call it before rendering, with the slots that are rendered. Gives the focused row's key. */
  note(slots: readonly RowSlot[]): RowKey | undefined {
    const element = this.elements.focused;
    // Slots that are published but not yet rendered do not match the elements.
    if (element && element !== this.#held?.element) {
      this.#held = { element, slot: slots[this.elements.placeOf(element)] };
    }
    return this.#held?.slot?.key;
  }

  restore(slots: readonly RowSlot[]): void {
    const { element, slot } = this.#held ?? {};
    const { scroller } = this.elements;
    const { activeElement, body } = scroller.ownerDocument;
    this.#held = undefined;
    if (!element || activeElement !== body) return;
    const heir =
      slot &&
      (slots.find(({ key }) => key === slot.key) ??
        slots.find(({ index, position }) => index >= slot.index && position) ??
        slots.findLast(({ position }) => position));
    const target = element.isConnected ? element : heir && this.elements.at(slots.indexOf(heir));
    (target ?? scroller).focus({ preventScroll: true });
  }
}
