import { isPlatformBrowser } from '@angular/common';
import {
  afterRenderEffect,
  ChangeDetectorRef,
  computed,
  DestroyRef,
  effect,
  ElementRef,
  inject,
  NgZone,
  PLATFORM_ID,
  type Signal,
  untracked,
} from '@angular/core';
import { locateIn } from '../../model/locate';
import type { PagedListWrapper, RowKey } from '../../model/paged-list';
import type { RemoteId } from '../../model/remote-id';
import { nameOfRows, withoutRows } from '../../model/row-source';
import { Tick } from '../../model/tick';
import { extrasOf } from '../../model/wrapper-extras';
import type { Anchor } from './list-geometry';
import { type Align, type Finder, ListSeeker } from './list-seeker';
import { Mounting, type MountingOwner } from './mounting';
import type { ScrollParent } from './parent-scroller';
import { PlaceKeeper, placeOf } from './place-keeper';
import { RenderedRows } from './rendered-rows';
import { SavedPlaces } from './saved-places';

export interface ViewportInputs {
  readonly list: Signal<PagedListWrapper<unknown>>;
  readonly label: Signal<string>;
  readonly rowHeight: Signal<number | undefined>;
  readonly scrollParent: Signal<ScrollParent | undefined>;
  readonly minColumnWidth: Signal<number | undefined>;
  readonly reversed: Signal<boolean>;
}

/** Rendering can show that more rows are needed. It takes this many rounds only if most are empty. */
const MAX_ROUNDS = 20;

/** Renders, measures and places the rows in one step, before the browser paints. */
export class ViewportUpdater {
  readonly rendered = new RenderedRows(() => this.page?.track.drift());
  readonly seeker = new ListSeeker();
  /** Each names a row that stays rendered, even if it leaves the list. Tracked. */
  readonly keepers: (() => RowKey | undefined)[] = [];
  /** The list's rows. On the way to a row that it is opened at, it has none. */
  readonly data = computed(() => {
    const rows = this.inputs.list().data();
    return this.seeker.isOpeningAtRow() ? withoutRows(rows) : rows;
  });

  /** Undefined without layout, and until the first render. */
  page: Mounting | undefined;

  readonly #isBrowser = isPlatformBrowser(inject(PLATFORM_ID));
  /** False on a server and in a simulated DOM, where only the first rows are rendered. */
  readonly #hasLayout = this.#isBrowser && typeof ResizeObserver !== 'undefined';
  readonly #host = inject<ElementRef<HTMLElement>>(ElementRef).nativeElement;
  readonly #zone = inject(NgZone);
  readonly #view = inject(ChangeDetectorRef);
  readonly #places = inject(SavedPlaces);
  readonly #requests = new Tick();
  readonly #destroyed = new AbortController();
  #keeper: PlaceKeeper | undefined;
  #updatedFor: readonly unknown[] = [];
  #isUpdating = false;

  constructor(private readonly inputs: ViewportInputs) {
    effect(() => {
      if (!this.#isBehind()) return;
      untracked(() => {
        // A scroll whose event is still to come was a scroll through the rows as they were.
        this.#readScroll();
        this.#prepare();
      });
    });
    afterRenderEffect(() => {
      if (!this.#isBehind()) return;
      untracked(() => {
        const { page } = this;
        // The application's own after-render hooks go first, as they may ask for a row.
        if (!page) queueMicrotask(() => this.#attach());
        if (page && page.parent !== inputs.scrollParent()) this.#mount();
        if (this.page?.needsMeasuring) this.page.measure();
      });
      this.update();
    });
    inject(DestroyRef).onDestroy(() => this.#destroy());
  }

  seek(find: Finder, align: Align): Promise<void> {
    if (this.#destroyed.signal.aborted || !this.#hasLayout) return Promise.resolve();
    return untracked(() => {
      // Scrolling that came before the call must not pass for the user taking over.
      this.#readScroll();
      this.#requests.fire();
      return this.seeker.seek(find, align);
    });
  }

  seekId(id: RemoteId, align: Align): Promise<boolean> {
    const locate = async () => {
      const list = untracked(this.inputs.list);
      const { signal } = this.#destroyed;
      const index = await locateIn(list, id, { signal }).catch((error: unknown) => {
        if (error !== signal.reason) throw error;
        return undefined;
      });
      return index === undefined ? undefined : list.data().keyAt(index);
    };
    if (this.#destroyed.signal.aborted) return Promise.resolve(false);
    if (!this.#hasLayout) {
      // A server can render only the first rows, which must not show.
      untracked(() => this.seeker.isOpeningAtRow.set(!this.#isBrowser));
      return Promise.resolve().then(async () => (await locate()) !== undefined);
    }
    return untracked(() => {
      this.#readScroll();
      this.#requests.fire();
      const go = (key: RowKey) =>
        this.seek((rows) => {
          this.rendered.isAwaitingRoom = true;
          return rows.indexOfKey(key);
        }, align);
      return this.seeker.seekLocated(locate, go, !this.page || this.rendered.rows.length === 0);
    });
  }

  /** Goes to an anchor at once. */
  moveTo(anchor: Anchor): void {
    this.seeker.end();
    this.rendered.geometry.anchor = anchor;
    this.page?.track.interrupt();
    this.update();
  }

  update(): void {
    const { page, rendered } = this;
    if (!page || this.#isUpdating) return;
    const { track, elements, focus } = page;
    this.#isUpdating = true;
    try {
      untracked(() => {
        this.#readScroll();
        if (track.view.height === 0) return;
        this.#render();
        this.#goToSoughtRow();
        for (let round = 0; round < MAX_ROUNDS; round++) {
          rendered.fitRange(track.gesture.isActive);
          if (!this.#render()) break;
        }
        page.place();
        rendered.settle();
        if (!this.inputs.rowHeight() && !track.gesture.isActive) elements.observeRows();
        focus.restore(rendered.slots());
        this.#updatedFor = this.#causes();
      });
    } finally {
      this.#isUpdating = false;
    }
  }

  #attach(): void {
    const { signal } = this.#destroyed;
    const window = this.#host.ownerDocument.defaultView;
    if (this.page || signal.aborted || !window || !this.#hasLayout) return;
    this.#keeper = new PlaceKeeper(this.#places, () => this.#currentPlace(), window, signal);
    const page = this.#mount();
    this.#open();
    page.measure();
    this.update();
  }

  #destroy(): void {
    this.#keeper?.close();
    this.#destroyed.abort();
    this.page?.end();
    this.page = undefined;
    this.seeker.end();
  }

  #mount(): Mounting {
    const box = this.#host.querySelector('.list-scroller') as HTMLElement;
    const { inputs, rendered, page: earlier } = this;
    const { scrollParent, label, rowHeight, minColumnWidth } = inputs;
    const owner: MountingOwner = {
      label,
      rowHeight,
      minColumnWidth,
      readScroll: () => this.#readScroll(),
      update: () => this.update(),
      updateSoon: () => this.#requests.fire(),
    };
    earlier?.end();
    if (earlier) rendered.geometry.forgetHeights();
    this.page = this.#zone.runOutsideAngular(
      () => new Mounting(box, scrollParent(), rendered, owner),
    );
    if (earlier && !scrollParent()) this.page.track.ignoreOffset();
    return this.page;
  }

  #causes(): readonly unknown[] {
    const { rowHeight, scrollParent, minColumnWidth, reversed } = this.inputs;
    const list = this.inputs.list();
    const layout = [
      rowHeight(),
      scrollParent(),
      minColumnWidth(),
      reversed(),
      this.rendered.grid(),
    ];
    return [
      list,
      this.data(),
      list.state(),
      ...layout,
      ...this.#keptKeys(),
      this.#requests.track(),
    ];
  }

  #keptKeys(): (RowKey | undefined)[] {
    return this.keepers.map((keeper) => keeper());
  }

  /** Tracked. False when a scroll has already rendered what it changed in the list. */
  #isBehind(): boolean {
    return this.#causes().some((cause, at) => cause !== this.#updatedFor[at]);
  }

  /** Brings the template's signals up to date. Returns whether it has to be rendered again. */
  #prepare(): boolean {
    const { rendered } = this;
    const list = this.inputs.list();
    const arrangement = {
      isReversed: this.inputs.reversed(),
      columns: this.rendered.grid()?.columns ?? 1,
    };
    const focused = this.page?.focus.note(rendered.slots());
    const isOther = !rendered.shows(list, arrangement);
    const hasReflowed = arrangement.columns !== rendered.rows.columns;
    if (isOther) this.#keeper?.close();
    rendered.follow(list, this.data(), arrangement);
    if (isOther) this.#open();
    return (
      rendered.publish(isOther ? undefined : focused, this.#keptKeys()) || isOther || hasReflowed
    );
  }

  #render(): boolean {
    if (!this.#prepare()) return false;
    // Inside the zone, or the rows' listeners would not start change detection under zone.js.
    this.#zone.run(() => this.#view.detectChanges());
    this.page?.measure();
    return true;
  }

  #open(): void {
    const name = nameOfRows(this.rendered.rows.list);
    this.page?.track.interrupt();
    this.seeker.restore(
      name === undefined ? undefined : this.#keeper?.open(this.inputs.label() + name),
    );
    if (this.seeker.restoring()) extrasOf(this.inputs.list()).showIslands?.();
  }

  #goToSoughtRow(): void {
    const { geometry } = this.rendered;
    const scrollTop = this.seeker.restoring()?.[3];
    const anchor = this.seeker.take(geometry, this.inputs.list().state());
    if (!anchor) return;
    geometry.anchor = anchor;
    this.page?.track.interrupt();
    if (scrollTop !== undefined) this.page?.track.expectRestoration(scrollTop);
  }

  #currentPlace() {
    return (
      untracked(this.seeker.restoring) ??
      placeOf(this.rendered.geometry, this.page?.track.pageOffset)
    );
  }

  #readScroll(): boolean {
    const { page, rendered } = this;
    const movement = page?.track.read();
    if (!page?.track.view.height) return false;
    rendered.geometry.viewHeight = page.track.view.height;
    rendered.geometry.room = page.track.room;
    if (!movement) return false;
    // A browser restores an old offset on Back, which must not pass for the user taking over.
    const isUsers = !movement.isFound && !this.seeker.isReturning(this.inputs.list().state());
    if (isUsers) {
      rendered.scroll(movement);
      this.seeker.end();
    } else if (page.parent) rendered.adopt(movement);
    return isUsers;
  }
}
