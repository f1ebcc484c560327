import { advised } from '../model/development';
import { fieldsOf } from '../model/plain-value';
import type { Align } from './scrolling/list-seeker';

// What the viewport accepts. Each of these throws for anything else.

export function checkedPixels(name: string, pixels: number | undefined): number | undefined {
  if (pixels === undefined || (Number.isFinite(pixels) && pixels > 0)) return pixels;
  const shown = typeof pixels === 'number' ? pixels : JSON.stringify(pixels);
  throw new RangeError(`${name} must be a number of pixels above 0, but is ${shown}.`);
}

export function checkedScrollParent(
  parent: 'window' | HTMLElement | undefined,
): 'window' | HTMLElement | undefined {
  if (parent === undefined || parent === 'window' || fieldsOf(parent)['nodeType'] === 1)
    return parent;
  throw new TypeError(
    advised(
      "scrollParent must be 'window' or an element.",
      ngDevMode &&
        'For a component such as mat-sidenav-content, pass its getElementRef().nativeElement.',
    ),
  );
}

export function checkedAlign(align: Align = 'top'): Align {
  if (['top', 'center', 'bottom', 'nearest'].includes(align)) return align;
  throw new TypeError(
    advised(
      `align is ${JSON.stringify(align)}.`,
      ngDevMode && "Use 'top', 'center', 'bottom' or 'nearest'.",
    ),
  );
}
