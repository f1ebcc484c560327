import { FocusKeeper } from './focus-keeper';
import { warnOfLayout } from './layout-warning';
import { OwnScroller } from './own-scroller';
import { ParentScroller, type ScrollParent } from './parent-scroller';
import type { RenderedRows } from './rendered-rows';
import { RowElements } from './row-elements';
import type { RowSlot } from './row-slots';
import { ScrollTrack } from './scroll-track';

export interface MountingOwner {
  label(): string;
  rowHeight(): number | undefined;
  minColumnWidth(): number | undefined;
  /** Takes in what the user has scrolled. True if there was any. */
  readScroll(): boolean;
  update(): void;
  updateSoon(): void;
}

/** A viewport's hold on the page. It measures the rows into the geometry, and places them by it. */
export class Mounting {
  readonly elements: RowElements;
  readonly focus: FocusKeeper;
  readonly track: ScrollTrack;
  readonly #ended = new AbortController();
  #measured: readonly RowSlot[] | undefined;
  #width = 0;

  constructor(
    box: HTMLElement,
    readonly parent: ScrollParent | undefined,
    private readonly rendered: RenderedRows,
    private readonly owner: MountingOwner,
  ) {
    const { signal } = this.#ended;
    const onChange = () => owner.update();
    this.elements = new RowElements(box, () => this.#onResized());
    const scroller = parent
      ? new ParentScroller(parent, this.elements, onChange, signal)
      : new OwnScroller(box, this.elements.sizer, onChange, signal);
    this.focus = new FocusKeeper(this.elements);
    this.track = new ScrollTrack(scroller, this.elements, onChange, signal);
  }

  /** While scrolling, most changes are to rows that are not yet rendered. */
  get needsMeasuring(): boolean {
    return !this.track.gesture.isActive || this.rendered.slots() !== this.#measured;
  }

  measure(): void {
    if (!this.#isNoteInView) this.elements.keepRoomAbove(0);
    this.#record();
  }

  #record(): void {
    const { elements, owner } = this;
    const { geometry, slots, range, grid } = this.rendered;
    if (!elements.isShown) return;
    const least = owner.minColumnWidth();
    grid.set(least ? elements.gridFor(least) : undefined);
    const { columns = 1, rowGap = 0 } = grid() ?? {};
    geometry.gap = rowGap;
    // The rows are about to be rendered in other lines.
    if (columns !== geometry.rows.columns) return;
    const { row, ...notes } = elements.ruler();
    geometry.notes = notes;
    this.#measured = slots();
    geometry.record(this.#measured, range, owner.rowHeight(), row);
  }

  place(): void {
    const { track } = this;
    const { geometry } = this.rendered;
    this.#width ||= track.view.width;
    track.resize(geometry.total, geometry.position);
    geometry.room = track.room;
    track.follow(geometry.position);
    this.#placeRows();
    // With no rows above it to scroll to, a note that goes from the top of a chat leaves its room.
    if (this.#isNoteInView) this.elements.keepRoomAbove(geometry.notes.above);
    // For the harness, which cannot find out what scrolls the list.
    if (ngDevMode && this.parent)
      this.elements.scroller.dataset['view'] = `${track.view.offset} ${track.view.height}`;
  }

  end(): void {
    this.#ended.abort();
    this.elements.disconnect();
    if (ngDevMode) delete this.elements.scroller.dataset['view'];
  }

  get #isNoteInView(): boolean {
    const { rows, position, notes } = this.rendered.geometry;
    return rows.isReversed && rows.length > 0 && position < notes.above;
  }

  #placeRows(): void {
    const { geometry, range, stuckHeader } = this.rendered;
    const header = stuckHeader();
    const headerHeight = geometry.headerHeightAt(header);
    // A header from above the range is rendered before it, and takes up room there.
    const extra = header >= 0 && header < range.start ? headerHeight + geometry.gap : 0;
    this.track.show(geometry.position, geometry.heights.offsetOf(range.start) - extra);
    this.track.scroller.cover?.(headerHeight);
  }

  /**
   * To render inside a ResizeObserver's callback is reported as an error, and so is to change the
   * height of a page. Both come after.
   */
  #onResized(): void {
    const { track, owner } = this;
    const { geometry } = this.rendered;
    const { heights, total, viewHeight } = geometry;
    const wasHidden = track.view.height === 0;
    const hasScrolled = owner.readScroll();
    const { width, height } = track.view;
    if (ngDevMode) warnOfLayout(this.elements.scroller, this.parent, owner.label());
    if (height === 0) return;
    if (width !== this.#width) geometry.forgetHeights();
    this.#width = width;
    this.#record();
    if (!this.parent) this.place();
    else if (!wasHidden) this.#placeRows();
    const isSame =
      geometry.heights === heights &&
      geometry.total === total &&
      geometry.viewHeight === viewHeight;
    if (hasScrolled || wasHidden || !isSame) owner.updateSoon();
  }
}
