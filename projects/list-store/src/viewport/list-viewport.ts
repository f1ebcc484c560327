import { CdkScrollable } from '@angular/cdk/scrolling';
import { NgTemplateOutlet } from '@angular/common';
import {
  booleanAttribute,
  ChangeDetectionStrategy,
  Component,
  computed,
  contentChild,
  inject,
  input,
  type Signal,
  TemplateRef,
  untracked,
} from '@angular/core';
import type { PagedListWrapper, RowKey } from '../model/paged-list';
import { checkedId, type RemoteId } from '../model/remote-id';
import { positionKey } from '../model/row-source';
import { nameSignals } from '../model/signal-names';
import { itemCountOf } from '../model/wrapper-extras';
import { ListKeyboard } from './list-keyboard';
import {
  ListEmptyTemplate,
  ListEndTemplate,
  ListErrorTemplate,
  ListFailedTemplate,
  ListHeaderTemplate,
  ListItemTemplate,
  ListPlaceholderTemplate,
  ListRowTemplate,
} from './list-templates';
import { checkedAlign, checkedPixels, checkedScrollParent } from './list-viewport-inputs';
import { LIST_VIEWPORT_TEXTS, type ListErrorPlacement, textsWith } from './list-viewport-texts';
import { dropPlaceAt } from './drop-place';
import { AfterRender, type ViewportPort } from './viewport-port';
import { RowViews } from './row-view';
import { ViewportUpdater } from './scrolling/viewport-updater';
import { rowNumber } from './scrolling/list-seeker';

/** A virtual list of rows of any height, with its loading, empty and error views. */
@Component({
  selector: 'list-viewport',
  imports: [AfterRender, CdkScrollable, NgTemplateOutlet],
  templateUrl: './list-viewport.html',
  styleUrls: ['./list-viewport.css', './list-viewport-views.css'],
  host: { '[class.list-in-page]': 'scrollParent()' },
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class ListViewport<T> {
  readonly list = input.required<PagedListWrapper<T>>();
  /** The accessible name. */
  readonly label = input.required<string>();
  /** Pixels. Set it when every row has this height, to skip measuring. */
  readonly rowHeight = input<number | undefined, number | undefined>(undefined, {
    transform: (pixels) => checkedPixels('rowHeight', pixels),
  });
  /** The list takes its full height, and scrolls with the page or with this ancestor. */
  readonly scrollParent = input<
    'window' | HTMLElement | undefined,
    'window' | HTMLElement | undefined
  >(undefined, {
    transform: checkedScrollParent,
  });
  /** Items go side by side, as many as fit at this width (px). `--list-gap` is between them. */
  readonly minColumnWidth = input<number | undefined, number | undefined>(undefined, {
    transform: (pixels) => checkedPixels('minColumnWidth', pixels),
  });
  /** Row 0 is at the bottom and later pages are above it, as in a chat. */
  readonly reversed = input(false, { transform: booleanAttribute });

  readonly #updater = new ViewportUpdater(this);

  /** The indices of the rows on screen. */
  readonly visibleRange: Signal<{ readonly start: number; readonly end: number }> =
    this.#updater.rendered.visibleRange.asReadonly();
  /** The view rests on the edge where new rows show: the top, or with `reversed` the bottom. */
  readonly isAtStart: Signal<boolean> = this.#updater.rendered.isAtStart.asReadonly();
  /** Rows that arrived at the start while the reader was elsewhere, and have not been in view. The user's own do not count. */
  readonly unseenCount: Signal<number> = this.#updater.rendered.unseen.count.asReadonly();

  /** @internal */
  protected readonly rendered = this.#updater.rendered;
  /** @internal */
  protected readonly grid = this.rendered.grid;
  /** @internal */
  protected readonly keyboard = new ListKeyboard(this.#updater);
  /** @internal */
  protected readonly texts = textsWith(inject(LIST_VIEWPORT_TEXTS, { optional: true }));

  private readonly itemTemplate = contentChild(ListItemTemplate, {
    read: TemplateRef,
    descendants: false,
  });
  private readonly rowTemplate = contentChild(ListRowTemplate, {
    read: TemplateRef,
    descendants: false,
  });
  private readonly headerTemplate = contentChild(ListHeaderTemplate, {
    read: TemplateRef,
    descendants: false,
  });
  private readonly failedTemplate = contentChild(ListFailedTemplate, {
    read: TemplateRef,
    descendants: false,
  });
  private readonly endTemplate = contentChild(ListEndTemplate, {
    read: TemplateRef,
    descendants: false,
  });
  /** @internal */
  protected readonly placeholderTemplate = contentChild(ListPlaceholderTemplate, {
    read: TemplateRef,
    descendants: false,
  });
  /** @internal */
  protected readonly emptyTemplate = contentChild(ListEmptyTemplate, {
    read: TemplateRef,
    descendants: false,
  });
  /** @internal */
  protected readonly errorTemplate = contentChild(ListErrorTemplate, {
    read: TemplateRef,
    descendants: false,
  });

  /** @internal */
  protected readonly skeletons = [0, 1, 2, 3, 4, 5, 6, 7];
  /** @internal */
  protected readonly retry = () => void this.list().retry();

  readonly #rowViews = new RowViews(this.retry);
  readonly #templates = computed(() => ({
    item: this.itemTemplate(),
    header: this.headerTemplate(),
    placeholder: this.placeholderTemplate(),
    failed: this.failedTemplate(),
    end: this.endTemplate(),
    row: this.rowTemplate(),
  }));

  /** @internal */
  protected readonly views = computed(() =>
    this.#rowViews.of(this.rendered.slots(), this.#templates()),
  );

  /** @internal -1 tells assistive technology that the size is not known. */
  protected readonly setSize = computed(() => {
    const list = this.list();
    const [itemCount, { isPrevious }] = [itemCountOf(list), list.data()];
    const total = list.total();
    if (!list.canLoadMore() && !isPrevious) return itemCount;
    return total === undefined ? -1 : Math.max(total, itemCount);
  });

  /** @internal */
  protected readonly isLoading = computed(() => {
    const list = this.list();
    const isWaiting = !list.isEmpty() && list.state() !== 'idle' && list.state() !== 'error';
    return this.#updater.seeker.isOpeningAtRow() || (isWaiting && list.data().length === 0);
  });

  /** @internal */
  protected readonly isPrevious = computed(() => this.list().data().isPrevious === true);

  /** @internal What stands for later pages goes where they would. */
  protected readonly hasNoteAbove = computed(
    () => this.reversed() && this.#updater.data().length > 0,
  );

  /** @internal The top of the list must not flash by on the way to a saved place. */
  protected readonly isReturning = computed(
    () => this.#updater.seeker.restoring() && this.list().state() === 'restoring',
  );

  readonly #hasFailedRow = computed(() =>
    this.views().some(({ slot, isOffline }) => slot.kind === 'failed' && !isOffline),
  );

  /** @internal */
  protected readonly hasUnknownRow = computed(() =>
    this.rendered
      .slots()
      .some(({ key, row, position = 0 }) => !row && key === positionKey(position)),
  );

  /** @internal */
  protected readonly errorPlacement = computed((): ListErrorPlacement | undefined => {
    const list = this.list();
    const error = list.listError();
    if (!error || list.state() !== 'error') return undefined;
    if (list.data().length === 0) return 'full';
    if (error.operation === 'load-more' && !this.hasUnknownRow()) {
      return this.rendered.isAtEnd() ? 'footer' : undefined;
    }
    return error.operation === 'items' && this.#hasFailedRow() ? undefined : 'banner';
  });

  /** @internal */
  protected readonly announcement = computed(() => {
    const list = this.list();
    if (this.port.isBusy()) return this.texts.loading;
    if (list.isLoadingMore()) return this.texts.loadingMore;
    if (this.#hasFailedRow()) return this.texts.rowFailed;
    const { itemCount } = list.data();
    return itemCount > 0 || list.isEmpty() ? this.texts.loaded(itemCount) : '';
  });

  /** @internal */
  readonly port: ViewportPort = {
    updater: this.#updater,
    keyboard: this.keyboard,
    texts: this.texts,
    views: this.views,
    setSize: this.setSize,
    isBusy: computed(() => this.isLoading() || this.isPrevious()),
  };

  constructor() {
    const { visibleRange, isAtStart, unseenCount } = this;
    if (ngDevMode) nameSignals('viewport', { visibleRange, isAtStart, unseenCount });
  }

  /**
   * Puts a row at the top, below its sticky header, or where `align` says, and resolves once it is
   * there. A call made before the list is ready waits for it. An index past the end goes to the last row.
   */
  async scrollToIndex(
    index: number,
    options?: { readonly align?: 'top' | 'center' | 'bottom' | 'nearest' },
  ): Promise<void> {
    if (!Number.isInteger(index) || index < 0) {
      throw new RangeError(`scrollToIndex needs a whole number from 0 up, but got ${index}.`);
    }
    await this.#updater.seek(rowNumber(index), checkedAlign(options?.align));
  }

  /** Like `scrollToIndex`. If the list turns out not to have the key, the view stays where it is. */
  async scrollToKey(
    key: RowKey,
    options?: { readonly align?: 'top' | 'center' | 'bottom' | 'nearest' },
  ): Promise<void> {
    await this.#updater.seek((rows) => rows.indexOfKey(key), checkedAlign(options?.align));
  }

  /**
   * Locates the id and goes there. False if the list lacks it. Called as the list opens, it shows no
   * other row first. Rejects with a `ListError` if the id's place cannot be loaded.
   */
  async scrollToId(
    id: RemoteId,
    options?: { readonly align?: 'top' | 'center' | 'bottom' | 'nearest' },
  ): Promise<boolean> {
    return this.#updater.seekId(checkedId(id, 'scrollToId'), checkedAlign(options?.align));
  }

  /** For a drop at that point: the index of the row that it would go before, if the point is over the list. */
  dropIndexAt(clientX: number, clientY: number): number | undefined {
    return untracked(() => dropPlaceAt(this.#updater, clientX, clientY)?.index);
  }
}
