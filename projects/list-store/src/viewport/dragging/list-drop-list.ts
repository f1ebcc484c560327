import type {
  CdkDrag,
  CdkDragDrop,
  CdkDragEnter,
  CdkDragExit,
  CdkDropList,
} from '@angular/cdk/drag-drop';
import {
  afterNextRender,
  afterRenderEffect,
  booleanAttribute,
  ChangeDetectionStrategy,
  ChangeDetectorRef,
  Component,
  DestroyRef,
  Directive,
  inject,
  input,
  NgZone,
  signal,
  ViewEncapsulation,
} from '@angular/core';
import { Subscription } from 'rxjs';
import type { RowKey } from '../../model/paged-list';
import { ListViewport } from '../list-viewport';
import { useStylesOf, ViewportElements } from '../viewport-elements';
import { DropLine, type Point } from './drop-line';

/** A frame that comes later than this (ms) scrolls no further for it. */
const MAX_FRAME_MS = 50;

@Component({
  selector: 'list-drop-list-styles',
  template: '',
  styleUrl: './list-drop-list.css',
  encapsulation: ViewEncapsulation.None,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
class DropListStyles {}

/**
 * Makes `cdkDropList` work on a viewport, whose rows come and go during a drag. `LIST_VIEWPORT` has it.
 * It knows the CDK's drag and drop by its events alone: an import would put that into every first bundle.
 */
@Directive({
  selector: 'list-viewport[cdkDropList]',
  host: {
    class: 'list-drop-list',
    '(cdkDropListEntered)': 'onEntered($any($event))',
    '(cdkDropListExited)': 'onExited($any($event))',
    '(cdkDropListDropped)': 'onDropped($any($event))',
  },
})
export class ListDropList {
  /** The CDK's own input. */
  readonly cdkDropListAutoScrollDisabled = input(false, { transform: booleanAttribute });

  readonly #viewport = inject<ListViewport<unknown>>(ListViewport);
  readonly #zone = inject(NgZone);
  readonly #elements = new ViewportElements();
  /** The row that was pressed, until it is let go or dropped. */
  readonly #held = signal<{ key: RowKey; row: Element; drag: Element } | undefined>(undefined);
  #isPressed = false;
  #pointer: Point | undefined;
  /** Ends the stay of a row that is dragged in. */
  #stay: Subscription | undefined;
  #line: DropLine | undefined;
  #frame: number | undefined;

  constructor() {
    const ended = new AbortController();
    const view = inject(ChangeDetectorRef);
    useStylesOf(DropListStyles);
    this.#viewport.port.updater.keepers.push(() => this.#held()?.key);
    // Rows that change after the release end the CDK's drag early, and with it a class on this element.
    afterRenderEffect(() => {
      this.#viewport.port.views();
      if (this.#frame !== undefined) view.markForCheck();
    });
    afterNextRender(() => this.#listen(ended.signal));
    inject(DestroyRef).onDestroy(() => {
      ended.abort();
      if (this.#frame !== undefined) cancelAnimationFrame(this.#frame);
    });
  }

  /**
   * @internal A drop list whose rows change gives up the drag, unless the dragged row is among them.
   * So that belongs to the list which it is over.
   */
  protected onEntered({ item, container }: CdkDragEnter): void {
    const { row, drag } = this.#held() ?? {};
    const isOwn = drag === item.getRootElement();
    container.addItem(item);
    // That was such a change too.
    container._dropListRef.start();
    if (!isOwn) this.#stay = untilDragEnds(item, () => this.#endStay(item, container));
    // The CDK has put it into some row, which may leave the page.
    (isOwn ? row : this.#line?.element)?.append(item.getPlaceholderElement());
    this.#watch();
  }

  /** @internal */
  protected onExited({ item, container }: CdkDragExit): void {
    this.#endStay(item, container);
    if (container !== item.dropContainer) return;
    const away = item.dropped.subscribe(() => {
      away.unsubscribe();
      container.addItem(item);
    });
  }

  /** @internal The CDK counts only the rendered rows. This hears the event before the application does. */
  protected onDropped(event: CdkDragDrop<unknown>): void {
    const { item, container, previousContainer, dropPoint } = event;
    const from = item.getRootElement().closest('.list-row')?.getAttribute('data-index');
    const before = this.#viewport.dropIndexAt(dropPoint.x, dropPoint.y);
    if (from) event.previousIndex = Number(from);
    const isPast = container === previousContainer && Number(before) > event.previousIndex;
    const unplaced = container === previousContainer ? event.previousIndex : 0;
    event.currentIndex = before === undefined ? unplaced : before - Number(isPast);
  }

  #endStay(item: CdkDrag, container: CdkDropList): void {
    this.#stay?.unsubscribe();
    this.#stay = undefined;
    container.removeItem(item);
  }

  #listen(signal: AbortSignal): void {
    const { host, frame } = this.#elements;
    const options = { signal, capture: true, passive: true };
    this.#line = new DropLine(this.#viewport.port.updater, frame);
    // The events that the CDK goes by. A browser stops a touch's pointer events when it scrolls.
    const on = (target: EventTarget, types: string[], listener: (event: Event) => void) => {
      for (const type of types) target.addEventListener(type, listener, options);
    };
    on(host, ['mousedown', 'touchstart'], (event) => {
      // The CDK drags by the main button only, and a context menu may swallow the release.
      if (!(event as Partial<MouseEvent>).button) this.#onPress(event.target as Element);
    });
    on(host.ownerDocument, ['mousemove', 'touchmove'], (event) => (this.#pointer = pointOf(event)));
    on(host.ownerDocument, ['mouseup', 'touchend', 'touchcancel'], () => {
      this.#isPressed = false;
      this.#pointer = undefined;
    });
  }

  #onPress(target: Element): void {
    const place = this.#elements.placeOf(target);
    const [row, drag] = [this.#elements.rows[place], target.closest('.cdk-drag')];
    const key = this.#viewport.port.views()[place]?.slot.key;
    if (!row || !drag || key === undefined) return;
    this.#isPressed = true;
    this.#held.set({ key, row, drag });
    this.#watch();
  }

  /** Frame by frame, as the rows may move under a pointer that rests. */
  #watch(): void {
    if (this.#frame !== undefined) return;
    let last: number | undefined;
    const onFrame = (time: number) => {
      const { row, drag } = this.#held() ?? {};
      // For the time of a drag, the CDK takes the element out of its row.
      const isLifted = drag?.isConnected && !row?.contains(drag);
      const isOver = this.#stay ?? (isLifted && row?.querySelector('.cdk-drag-placeholder'));
      const point = isOver ? this.#pointer : undefined;
      if (!isLifted && !this.#isPressed) this.#held.set(undefined);
      this.#line?.show(point);
      if (point && !this.cdkDropListAutoScrollDisabled()) {
        this.#line?.scrollToward(point, Math.min(time - (last ?? time), MAX_FRAME_MS));
      }
      last = time;
      this.#frame = (this.#held() ?? this.#stay) ? requestAnimationFrame(onFrame) : undefined;
    };
    this.#frame = this.#zone.runOutsideAngular(() => requestAnimationFrame(onFrame));
  }
}

/** It ends with a drop, or when the dragged view is destroyed. */
function untilDragEnds(item: CdkDrag, onEnd: () => void): Subscription {
  const subscription = new Subscription();
  subscription.add(item.ended.subscribe(onEnd));
  subscription.add(item.moved.subscribe({ complete: onEnd }));
  return subscription;
}

function pointOf(event: Event): Point | undefined {
  // eslint-disable-next-line library/oldest-browsers -- A browser that sends the event has them.
  const point = 'touches' in event ? (event as TouchEvent).touches[0] : (event as MouseEvent);
  return point && { x: point.clientX, y: point.clientY };
}
