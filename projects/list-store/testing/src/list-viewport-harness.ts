import {
  type BaseHarnessFilters,
  ComponentHarness,
  HarnessPredicate,
  type TestElement,
} from '@angular/cdk/testing';
import type { ListErrorPlacement, ListRow } from 'ngx-list-store';

export interface ListViewportHarnessFilters extends BaseHarnessFilters {
  /** The viewport's accessible name. */
  label?: string | RegExp;
}

/** Paths from the host, as a row may hold elements with the same classes, or another viewport. */
const FRAME = ':scope > .list-frame';
const BLOCK = `${FRAME} > .list-scroller > * > .list-sizer > .list-block`;
const ROW = `${BLOCK} > .list-rows > .list-row`;
const NOTE = `${BLOCK} > :is(.list-lead, .list-footer)`;
const ERROR = `:is(${FRAME}, ${NOTE}) > .list-error`;

/** A row as the user sees it. */
export interface ListViewportRow {
  readonly index: number;
  readonly kind: ListRow<unknown>['kind'];
  readonly text: string;
}

/**
 * Reads and works a `list-viewport`. Like every harness it waits for the application to be stable,
 * so use `manualChangeDetection` while a reply is held.
 */
export class ListViewportHarness extends ComponentHarness {
  static hostSelector = 'list-viewport';

  static with(filters: ListViewportHarnessFilters = {}): HarnessPredicate<ListViewportHarness> {
    return new HarnessPredicate(ListViewportHarness, filters).addOption(
      'label',
      filters.label,
      (harness, label) => HarnessPredicate.stringMatches(harness.getLabel(), label),
    );
  }

  private readonly scroller = this.locatorFor(`${FRAME} > .list-scroller`);
  private readonly rows = this.locatorForAll(`${ROW}:not(.list-parked)`);
  private readonly error = this.locatorForOptional(ERROR);

  async getLabel(): Promise<string> {
    return (await (await this.scroller()).getAttribute('aria-label')) ?? '';
  }

  /** The rows on screen, the sticky header among them. Where nothing is laid out, all rendered rows. */
  async getVisibleRows(): Promise<ListViewportRow[]> {
    const view = await this.view();
    const rows: ListViewportRow[] = [];
    for (const row of await this.rows()) {
      const { top, height } = await row.getDimensions();
      const isInView = top + height > view.top + 1 && top < view.top + view.height - 1;
      if (isInView || view.height === 0) rows.push(await describe(row));
    }
    return rows;
  }

  /** The texts of the loaded items on screen. */
  async getItemTexts(): Promise<string[]> {
    const rows = await this.getVisibleRows();
    return rows.filter(({ kind }) => kind === 'item').map(({ text }) => text);
  }

  /** Whether skeleton rows stand in for the whole list. */
  async isLoading(): Promise<boolean> {
    return (await this.locatorForOptional(`${NOTE} > .list-loading`)()) !== null;
  }

  async isEmpty(): Promise<boolean> {
    return (await this.locatorForOptional(`${NOTE} > .list-empty`)()) !== null;
  }

  /** The error view, if one shows. */
  async getError(): Promise<{ placement: ListErrorPlacement; text: string } | null> {
    const error = await this.error();
    if (!error) return null;
    const placement = (await error.getAttribute('data-placement')) as ListErrorPlacement;
    return { placement, text: await error.text() };
  }

  /** Clicks the first button in the error view or in a failed row. */
  async retry(): Promise<void> {
    const selector = `${ERROR} button, ${ROW}[data-kind=failed] button`;
    const button = await this.locatorForOptional(selector)();
    if (!button)
      throw new Error('There is nothing to retry: no error view or failed row has a button.');
    await button.click();
  }

  /** Presses Page Down. */
  scrollDown(): Promise<void> {
    return this.press('PageDown');
  }

  /** Presses Page Up. */
  scrollUp(): Promise<void> {
    return this.press('PageUp');
  }

  /** Presses Home. */
  scrollToTop(): Promise<void> {
    return this.press('Home');
  }

  /** Presses End, which goes to the bottom. Unless the list is reversed, that loads the next page. */
  scrollToEnd(): Promise<void> {
    return this.press('End');
  }

  /** A list that scrolls with a page says which of its pixels are on screen. */
  private async view(): Promise<{ top: number; height: number }> {
    const scroller = await this.scroller();
    const box = await scroller.getDimensions();
    const [offset, height] =
      (await scroller.getAttribute('data-view'))?.split(' ').map(Number) ?? [];
    return { top: box.top + (offset ?? 0), height: height ?? box.height };
  }

  private async press(key: string): Promise<void> {
    await (await this.scroller()).dispatchEvent('keydown', { key });
  }
}

async function describe(row: TestElement): Promise<ListViewportRow> {
  return {
    index: Number(await row.getAttribute('data-index')),
    kind: (await row.getAttribute('data-kind')) as ListViewportRow['kind'],
    text: await row.text(),
  };
}
