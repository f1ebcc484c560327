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

  private readonly scroller = this.locatorFor('.list-scroller');
  private readonly rows = this.locatorForAll('.list-row:not(.list-parked)');
  private readonly error = this.locatorForOptional('.list-error');

  async getLabel(): Promise<string> {
    return (await (await this.scroller()).getAttribute('aria-label')) ?? '';
  }

  /** The rows on screen, the sticky header among them. Where nothing is laid out, all rendered rows. */
  async getVisibleRows(): Promise<ListViewportRow[]> {
    const view = await (await this.scroller()).getDimensions();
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
    return (await this.locatorForOptional('.list-loading')()) !== null;
  }

  async isEmpty(): Promise<boolean> {
    return (await this.locatorForOptional('.list-empty')()) !== null;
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
    const selector = '.list-error button, .list-row[data-kind=failed] button';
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

  /** Presses End, which goes to the last row so far and so loads the next page. */
  scrollToEnd(): Promise<void> {
    return this.press('End');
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
