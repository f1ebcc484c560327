/** How far the view can go past the top of the list and past its bottom, over the rest of a page. */
export interface Room {
  readonly before: number;
  readonly after: number;
}

export const NO_ROOM: Room = { before: 0, after: 0 };

/** All in the list's own pixels. */
export interface View extends Room {
  /** Zero while the list is hidden or detached. */
  readonly height: number;
  readonly width: number;
  /** From the top of the list to the top of the view. In a bounce it is out of range. */
  readonly offset: number;
}

/** What scrolls a list: its own box, an ancestor or the window. */
export interface Scroller {
  readonly element: HTMLElement;
  /** Hears the touches that scroll it. */
  readonly events: EventTarget;
  /** Other content scrolls with the list, so its offset is not the list's to choose at the start. */
  readonly isShared: boolean;
  /** A script's scroll is animated, and setting the offset would end it half-way. */
  readonly isSmooth?: boolean;
  look(): View;
  scrollTo(offset: number): void;
  /** The browser is to keep what it scrolls into view out of so many pixels at the top. */
  cover?(pixels: number): void;
}

/** In layout pixels with their fractions, whatever scales or zooms the element. */
export function layoutSizeOf(element: Element, side: 'width' | 'height'): number {
  return parseFloat(getComputedStyle(element)[side]) || 0;
}
