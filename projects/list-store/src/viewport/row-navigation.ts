import { contains } from '../model/span';
import { LIST_BOTTOM, LIST_TOP } from './scrolling/list-geometry';
import type { ViewportUpdater } from './scrolling/viewport-updater';

/** Finds the row that a key leads to, rendered or not, and brings it into view. Indices count from the top of the screen. */
export class RowNavigation {
  constructor(
    private readonly updater: ViewportUpdater,
    private readonly onArrive: (index: number) => void,
  ) {}

  /** From the row at `current`, or from none. False if the key moves nothing. */
  move(event: KeyboardEvent, current: number | undefined): boolean {
    const { geometry, rows } = this.updater.rendered;
    const key = mirroredKey(event);
    const last = rows.length - 1;
    const step = /Down|Right/.test(key) ? 1 : -1;
    const isSideways = rows.columns > 1 && (key === 'ArrowLeft' || key === 'ArrowRight');
    if (last < 0) return false;
    if (key === 'ArrowDown' || key === 'ArrowUp' || isSideways) {
      if (current === undefined) this.goToFirst();
      else if (isSideways) this.goTo(current + step, step);
      else this.#goToNextLine(current, step);
    } else if (key === 'PageDown' || key === 'PageUp') {
      const { position, firstUncovered, viewHeight, total } = geometry;
      const distance = step * 0.9 * (viewHeight - geometry.headerHeightAt(firstUncovered));
      // A page that scrolls the list stops at the list's ends, so that the row stays in view.
      const [least, most] = [Math.min(0, position), Math.max(total - viewHeight, position)];
      const next = position + distance;
      if (next <= least) this.updater.moveTo({ edge: 'top', past: -least });
      else this.updater.moveTo(geometry.anchorOn(firstUncovered, Math.min(next, most)));
      if (step > 0 && geometry.position === position) this.goTo(last, -1, false);
      else this.#stayOn(geometry.firstWhole);
    } else if (key === 'Home') {
      this.updater.moveTo(LIST_TOP);
      this.goTo(0, 1, false);
    } else if (key === 'End') {
      this.updater.moveTo(LIST_BOTTOM);
      this.goTo(last, -1, false);
    } else {
      return false;
    }
    return true;
  }

  /** The view stays with that item while the rows before it load, and get their real heights. */
  #stayOn(from: number): void {
    const { geometry } = this.updater.rendered;
    const index = this.#itemFrom(from, 1) ?? from;
    if (!('edge' in geometry.anchor)) this.updater.moveTo(geometry.anchorOn(index));
    this.goTo(index, 1, false);
  }

  /** The item in view that is nearest to row 0. */
  goToFirst(): void {
    const { geometry, rows } = this.updater.rendered;
    if (rows.isReversed) this.goTo(geometry.rowsInView().end - 1, -1);
    else this.goTo(geometry.firstUncovered, 1);
  }

  /** Keeps to the column, or takes the last item of a line that is too short for it. */
  #goToNextLine(current: number, step: number): void {
    const { rows } = this.updater.rendered;
    const line = rows.lineAt(current);
    const neighbour = this.#itemFrom(step > 0 ? line.end : line.start - 1, step);
    if (neighbour === undefined) return;
    const { start, end } = rows.lineAt(neighbour);
    this.goTo(Math.min(start + current - line.start, end - 1), step);
  }

  goTo(from: number, step: number, mayScroll = true): void {
    const { rendered } = this.updater;
    const index = this.#itemFrom(from, step);
    if (index === undefined) return;
    if (mayScroll) this.updater.moveTo(rendered.geometry.revealing(index));
    this.onArrive(index);
  }

  /** The first item from `from` on, passing over headers and the end marker. */
  #itemFrom(from: number, step: number): number | undefined {
    const { rows } = this.updater.rendered;
    const all = { start: 0, end: rows.length };
    let index = from;
    while (contains(all, index) && rows.positionAt(index) === undefined) index += step;
    return contains(all, index) ? index : undefined;
  }
}

/** Right to left, the next item is on the left. */
export function mirroredKey({ key, currentTarget }: KeyboardEvent): string {
  const other = { ArrowLeft: 'ArrowRight', ArrowRight: 'ArrowLeft' }[key];
  return other && getComputedStyle(currentTarget as Element).direction === 'rtl' ? other : key;
}
