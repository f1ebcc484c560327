import type { CdkVirtualScrollViewport, VirtualScrollStrategy } from '@angular/cdk/scrolling';
import { isPlatformBrowser } from '@angular/common';
import {
  afterRenderEffect,
  ChangeDetectorRef,
  effect,
  inject,
  NgZone,
  PLATFORM_ID,
  type Signal,
  untracked,
} from '@angular/core';
import { distinctUntilChanged, Subject } from 'rxjs';
import type { PagedListWrapper } from '../../model/paged-list';
import { positionKey } from '../../model/row-source';
import { Tick } from '../../model/tick';
import { type Anchor, LIST_TOP } from './list-geometry';
import { type Finder, ListSeeker, rowNumber } from './list-seeker';
import { PlaceKeeper } from './place-keeper';
import { RowElements } from './row-elements';
import type { RowSlot } from './row-slots';
import { RenderedRows } from './rendered-rows';
import { type Place, SavedPlaces } from './saved-places';
import { ScrollTrack } from './scroll-track';

declare const ngDevMode: unknown;

export interface ViewportInputs {
  readonly list: Signal<PagedListWrapper<unknown>>;
  readonly label: Signal<string>;
  readonly rowHeight: Signal<number | undefined>;
}

/** Rendering can show that more rows are needed. It takes this many rounds only if most are empty. */
const MAX_ROUNDS = 20;

/**
 * Renders, measures and places the rows in one step, before the browser paints. The CDK applies
 * its rendered range, offset and size a turn later, so the strategy does not go through those.
 */
export class ListScrollStrategy implements VirtualScrollStrategy {
  readonly rendered = new RenderedRows();
  readonly seeker = new ListSeeker();
  private readonly firstIndices = new Subject<number>();
  readonly scrolledIndexChange = this.firstIndices.pipe(distinctUntilChanged());

  /** Undefined without layout, and until the CDK attaches. */
  page: { track: ScrollTrack; elements: RowElements; keeper: PlaceKeeper } | undefined;

  /** False on a server and in a simulated DOM, where only the first rows are rendered. */
  private readonly hasLayout =
    isPlatformBrowser(inject(PLATFORM_ID)) && typeof ResizeObserver !== 'undefined';
  private readonly zone = inject(NgZone);
  private readonly view = inject(ChangeDetectorRef);
  private readonly places = inject(SavedPlaces);
  private readonly requests = new Tick();
  private readonly detached = new AbortController();
  /** What had the focus before the rows were last rendered. */
  private focus: { readonly element: HTMLElement; readonly slot: RowSlot | undefined } | undefined;
  private updatedFor: readonly unknown[] = [];
  private measured: readonly RowSlot[] | undefined;
  private width = 0;
  private isUpdating = false;
  private hasWarned = false;

  constructor(private readonly inputs: ViewportInputs) {
    effect(() => {
      if (!this.isBehind()) return;
      untracked(() => {
        // A scroll whose event is still to come was a scroll through the rows as they were.
        this.readScroll();
        this.prepare();
      });
    });
    afterRenderEffect(() => {
      if (!this.isBehind()) return;
      untracked(() => {
        // While scrolling, most changes are to rows that are not yet rendered.
        if (!this.page?.track.isScrolling || this.rendered.slots() !== this.measured)
          this.measure();
      });
      this.update();
    });
  }

  attach(viewport: CdkVirtualScrollViewport): void {
    const { signal } = this.detached;
    const scroller = viewport.elementRef.nativeElement;
    const window = scroller.ownerDocument.defaultView;
    // The CDK attaches a moment after it is created, even if it was destroyed in between.
    if (signal.aborted || !window || !this.hasLayout) return;
    const elements = new RowElements(scroller, () => this.onResized());
    const track = new ScrollTrack(viewport, elements.sizer, elements.block, () => this.update());
    const keeper = new PlaceKeeper(this.places, () => this.currentPlace(), window, signal);
    signal.addEventListener('abort', () => {
      keeper.close();
      elements.disconnect();
      track.rest();
    });
    this.page = { track, elements, keeper };
    this.open();
    this.measure();
    this.update();
  }

  detach(): void {
    this.detached.abort();
    this.page = undefined;
    this.seeker.end();
    this.firstIndices.complete();
  }

  onContentScrolled(): void {
    this.update();
  }

  onDataLengthChanged(): void {
    this.update();
  }

  onContentRendered(): void {
    this.update();
  }

  onRenderedOffsetChanged(): void {
    this.update();
  }

  scrollToIndex(index: number): void {
    void this.seek(rowNumber(index));
  }

  seek(find: Finder): Promise<void> {
    if (this.detached.signal.aborted || !this.hasLayout) return Promise.resolve();
    return untracked(() => {
      // Scrolling that came before the call must not pass for the user taking over.
      this.readScroll();
      this.requests.fire();
      return this.seeker.seek(find);
    });
  }

  /** Goes to an anchor at once. */
  moveTo(anchor: Anchor): void {
    this.seeker.end();
    this.rendered.geometry.anchor = anchor;
    this.page?.track.rest();
    this.update();
  }

  update(): void {
    const { page, rendered } = this;
    if (!page || this.isUpdating) return;
    this.isUpdating = true;
    try {
      untracked(() => {
        this.readScroll();
        if (page.track.height === 0) return;
        this.render();
        const target = this.seeker.take(rendered.rows, this.inputs.list().state());
        if (target) {
          rendered.geometry.anchor = target;
          page.track.rest();
        }
        for (let round = 0; round < MAX_ROUNDS; round++) {
          rendered.fitRange(page.track.isScrolling);
          if (!this.render()) break;
        }
        this.place();
        rendered.settle();
        if (!this.inputs.rowHeight() && !page.track.isScrolling) page.elements.observeRows();
        this.restoreFocus(page.elements, page.track.element);
        this.updatedFor = this.causes();
        this.firstIndices.next(rendered.geometry.firstUncovered);
      });
    } finally {
      this.isUpdating = false;
    }
  }

  private causes(): readonly unknown[] {
    const list = this.inputs.list();
    return [list, list.data(), list.state(), this.inputs.rowHeight(), this.requests.track()];
  }

  /** Tracked. False when a scroll has already rendered what it changed in the list. */
  private isBehind(): boolean {
    return this.causes().some((cause, at) => cause !== this.updatedFor[at]);
  }

  /** Brings the template's signals up to date. Returns whether it has to be rendered again. */
  private prepare(): boolean {
    const { page, rendered } = this;
    const list = this.inputs.list();
    const element = page?.elements.focused;
    if (element) this.focus = { element, slot: rendered.slots()[page.elements.placeOf(element)] };
    const isOther = !rendered.shows(list);
    if (isOther) page?.keeper.close();
    rendered.follow(list);
    if (isOther) this.open();
    return rendered.publish(isOther ? undefined : this.focus?.slot?.key) || isOther;
  }

  private render(): boolean {
    if (!this.prepare()) return false;
    // Inside the zone, or the rows' listeners would not start change detection under zone.js.
    this.zone.run(() => this.view.detectChanges());
    this.measure();
    return true;
  }

  private open(): void {
    const { listKey } = this.rendered.rows;
    this.page?.track.rest();
    this.seeker.restore(
      listKey === undefined ? undefined : this.page?.keeper.open(this.inputs.label() + listKey),
    );
  }

  private currentPlace(): Place | undefined {
    const { geometry, rows } = this.rendered;
    if (geometry.anchor === LIST_TOP) return untracked(this.seeker.restoring);
    const { index, offset } = geometry.anchorOn(geometry.anchor.index);
    const position = rows.positionAt(index) ?? 0;
    const hasPositions = rows.indexOfKey(positionKey(position)) === index;
    return hasPositions ? [rows.keyAt(index), offset, position] : [rows.keyAt(index), offset];
  }

  private readScroll(): boolean {
    const movement = this.page?.track.read();
    if (this.page?.track.height) this.rendered.geometry.viewHeight = this.page.track.height;
    // Firefox restores an old offset on Back, which must not pass for the user taking over.
    if (!movement || this.seeker.isReturning(this.inputs.list().state())) return false;
    this.rendered.scroll(movement);
    this.seeker.end();
    return true;
  }

  private measure(): void {
    const { geometry, slots, range } = this.rendered;
    if (!this.page?.elements.isShown) return;
    const { footer, row } = this.page.elements.ruler();
    geometry.footerHeight = footer;
    this.measured = slots();
    geometry.record(this.measured, range, this.inputs.rowHeight(), row);
  }

  private place(): void {
    const { geometry, range, stuckHeader } = this.rendered;
    const header = stuckHeader();
    const headerHeight = geometry.headerHeightAt(header);
    // A header from above the range is rendered before it, and takes up room there.
    const start =
      geometry.heights.offsetOf(range.start) - (header < range.start ? headerHeight : 0);
    this.page?.track.show(geometry.position, geometry.total, start, headerHeight);
  }

  /** Rendering inside a ResizeObserver's callback is reported as an error, so that comes after. */
  private onResized(): void {
    const { page, rendered } = this;
    if (!page) return;
    const { geometry } = rendered;
    const { heights, total, viewHeight } = geometry;
    const wasHidden = page.track.height === 0;
    const hasScrolled = this.readScroll();
    const { clientWidth } = page.track.element;
    if (page.track.height === 0) {
      if ((typeof ngDevMode === 'undefined' || ngDevMode) && clientWidth > 0 && !this.hasWarned) {
        this.hasWarned = true;
        console.warn(
          `list-viewport "${this.inputs.label()}" has no height, so it shows no rows. Give it or ` +
            'its parent a height, such as "height: 80vh", or make it a flex item that grows.',
        );
      }
      return;
    }
    if (clientWidth !== this.width) geometry.forgetHeights();
    this.width = clientWidth;
    this.measure();
    this.place();
    const isSame =
      geometry.heights === heights &&
      geometry.total === total &&
      geometry.viewHeight === viewHeight;
    if (hasScrolled || wasHidden || !isSame) this.requests.fire();
  }

  /** Moving or removing an element drops its focus. It goes back, or to the nearest row. */
  private restoreFocus(elements: RowElements, scroller: HTMLElement): void {
    const { element, slot } = this.focus ?? {};
    const { activeElement, body } = scroller.ownerDocument;
    this.focus = undefined;
    if (!element || activeElement !== body) return;
    const slots = this.rendered.slots();
    const heir =
      slot &&
      (slots.find(({ key }) => key === slot.key) ??
        slots.find(({ index, position }) => index >= slot.index && position) ??
        slots.findLast(({ position }) => position));
    const target = element.isConnected ? element : heir && elements.at(slots.indexOf(heir));
    (target ?? scroller).focus({ preventScroll: true });
  }
}
