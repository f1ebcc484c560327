import { dropPlaceAt } from '../drop-place';
import type { ViewportUpdater } from '../scrolling/viewport-updater';

export interface Point {
  readonly x: number;
  readonly y: number;
}

/** How near an edge (px) the pointer scrolls the list. */
const EDGE = 64;
/** Pixels a millisecond, at the very edge. */
const TOP_SPEED = 1.5;

/** Shows where a dragged row would land, and scrolls the list while that is near an edge. */
export class DropLine {
  readonly element: HTMLElement;

  constructor(
    private readonly updater: ViewportUpdater,
    private readonly frame: HTMLElement,
  ) {
    this.element = frame.appendChild(frame.ownerDocument.createElement('div'));
    this.element.className = 'list-drop-line';
    this.show(undefined);
  }

  show(point: Point | undefined): void {
    const { style } = this.element;
    const place = point && dropPlaceAt(this.updater, point.x, point.y);
    style.visibility = place ? '' : 'hidden';
    if (!place) return;
    const frame = this.frame.getBoundingClientRect();
    const { box = frame, side = 'top' } = place;
    const isUpright = side === 'left' || side === 'right';
    style.left = `${(isUpright ? box[side] : box.left) - frame.left}px`;
    style.top = `${(isUpright ? box.top : box[side]) - frame.top}px`;
    style.width = isUpright ? '0' : `${box.width}px`;
    style.height = isUpright ? `${box.height}px` : '0';
  }

  scrollToward({ x, y }: Point, elapsed: number): void {
    const { page, rendered } = this.updater;
    const { left, right } = this.frame.getBoundingClientRect();
    if (!page || x < left || x > right) return;
    const { position, total } = rendered.geometry;
    const { offset, height } = page.track.view;
    const top = page.elements.sizer.getBoundingClientRect().top + offset;
    const edge = Math.min(EDGE, height / 4);
    const pull = (distance: number) =>
      Math.abs(distance) < edge ? (1 - Math.max(0, distance) / edge) ** 2 : 0;
    const by = (pull(top + height - y) - pull(y - top)) * TOP_SPEED * elapsed;
    // A page does not scroll on past the list's ends.
    if (by < 0 ? position <= 0 : position >= total - height) return;
    page.track.scroller.element.scrollBy({ top: Math.round(by), behavior: 'instant' });
  }
}
