/** What can have the focus, in Tab's way or not. */
const FOCUSABLE = 'a[href],button,input,select,textarea,summary,[contenteditable],[tabindex]';

export function controlsIn(parent: Element): HTMLElement[] {
  return [...parent.querySelectorAll<HTMLElement>(FOCUSABLE)].filter(
    (it) => !it.matches(':disabled') && it.getClientRects().length > 0,
  );
}

/** Takes controls out of Tab's way, so that the whole list is one stop. Those in `spared` stay. */
export function takeTabStops(parent: Element, spared?: Element): void {
  // A server's DOM does not know `:is`.
  const stops = parent.querySelectorAll(FOCUSABLE.replace(/,|$/g, ':not([tabindex="-1"])$&'));
  for (const stop of Array.from(stops)) {
    if (!spared?.contains(stop)) stop.setAttribute('tabindex', '-1');
  }
}
