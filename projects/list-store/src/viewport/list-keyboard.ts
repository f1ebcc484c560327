import { contains } from '../model/span';
import { RowNavigation } from './row-navigation';
import type { ViewportUpdater } from './scrolling/viewport-updater';

/** Elements in a row that have no use of their own for the arrow keys. */
const PASSIVE = 'a,button:not([role],[aria-haspopup]),[type=checkbox]';

/** Moves the focus from row to row as they are on screen, to rows that are not rendered too. */
export class ListKeyboard {
  readonly #navigation: RowNavigation;

  constructor(private readonly updater: ViewportUpdater) {
    this.#navigation = new RowNavigation(updater, (index) => {
      const place = updater.rendered.slots().findIndex((slot) => slot.index === index);
      updater.page?.elements.at(place)?.focus({ preventScroll: true });
    });
  }

  /** `exit` is the element after the rows, from which Tab leaves the list. */
  onKeydown(event: KeyboardEvent, exit: HTMLElement): void {
    const { page, rendered } = this.updater;
    const { key, ctrlKey, shiftKey } = event;
    const target = event.target as HTMLElement;
    if (!page || event.defaultPrevented || event.altKey || event.metaKey) return;
    this.updater.update();
    const { scroller } = page.elements;
    const place = page.elements.placeOf(target);
    const isRow = target === page.elements.at(place);
    // A viewport in a row has its own keys.
    const isOwn = target.closest('list-viewport') === scroller.closest('list-viewport');

    if (key === 'Tab') {
      if (target === scroller && !shiftKey) this.enterRows();
      else this.revealFocused();
    } else if (shiftKey || !isOwn || !(isRow || target === scroller || target.matches(PASSIVE))) {
      return;
    } else if (ctrlKey && (key === 'Home' || key === 'End')) {
      event.preventDefault();
      (key === 'Home' ? scroller : exit).focus({ preventScroll: true });
    } else if (key === 'Enter' && isRow) {
      target.querySelector<HTMLElement>('a[href]')?.click();
    } else if (!ctrlKey && this.#navigation.move(event, rendered.slots()[place]?.index)) {
      event.preventDefault();
    }
  }

  /** Tab goes on from the focus, which must first be among the rows in view. */
  enterRows(): void {
    this.#navigation.goTo(this.updater.rendered.geometry.firstUncovered, 1, false);
  }

  /** Brings back a row that has the focus and was scrolled away. */
  revealFocused(): void {
    const { page, rendered } = this.updater;
    const slot = page && rendered.slots()[page.elements.placeOf(page.elements.focused)];
    if (slot && slot.kind !== 'header' && !contains(rendered.geometry.rowsInView(), slot.index)) {
      this.updater.moveTo(rendered.geometry.revealing(slot.index));
    }
  }

  /** A browser takes what lies under a page's bottom bar to be in view. */
  onFocus({ target }: Event): void {
    const { page, rendered } = this.updater;
    if (!page?.parent || !(target instanceof HTMLElement) || !target.matches(':focus-visible'))
      return;
    const slot = rendered.slots()[page.elements.placeOf(target)];
    const { offset, height } = page.track.scroller.look();
    const { top, bottom } = target.getBoundingClientRect();
    const end = page.elements.sizer.getBoundingClientRect().top + offset + height;
    const isRow = target.parentElement?.matches('.list-rows') ?? true;
    if (!slot || isRow || bottom <= end || bottom - top > height) return;
    this.updater.update();
    this.updater.moveTo(
      rendered.geometry.anchorOn(slot.index, rendered.geometry.position + bottom - end),
    );
  }
}
