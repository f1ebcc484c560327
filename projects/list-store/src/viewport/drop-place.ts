import type { ViewportUpdater } from './scrolling/viewport-updater';

export interface DropPlace {
  /** In the list: the row that a drop would go before. */
  readonly index: number;
  /** Of the nearest item. Undefined in an empty list. */
  readonly box?: DOMRect;
  /** The side of that box on which the point lies. */
  readonly side?: 'top' | 'bottom' | 'left' | 'right';
}

/** Undefined if the point is not over the list. */
export function dropPlaceAt(
  { page, rendered }: ViewportUpdater,
  x: number,
  y: number,
): DropPlace | undefined {
  const distanceTo = ({ left, right, top, bottom }: DOMRect) =>
    Math.hypot(Math.max(left - x, x - right, 0), 1000 * Math.max(top - y, y - bottom, 0));
  if (!page || distanceTo(page.elements.scroller.getBoundingClientRect()) !== 0) return undefined;
  const [nearest] = rendered
    .slots()
    .flatMap((slot, place) => {
      const box = page.elements.at(place)?.getBoundingClientRect();
      return box && slot.position && !slot.isParked ? { box, index: slot.listIndex } : [];
    })
    .sort((a, b) => distanceTo(a.box) - distanceTo(b.box));
  if (!nearest) return { index: 0 };
  const { box, index } = nearest;
  const { columns, isReversed } = rendered.rows;
  const [isRight, isBelow] = [x > box.x + box.width / 2, y > box.y + box.height / 2];
  const isRtl = getComputedStyle(page.elements.scroller).direction === 'rtl';
  const isLater = (columns > 1 ? isRight !== isRtl : isBelow) !== isReversed;
  const side = columns > 1 ? (isRight ? 'right' : 'left') : isBelow ? 'bottom' : 'top';
  return { index: index + Number(isLater), box, side };
}
