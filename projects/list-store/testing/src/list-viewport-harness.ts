import {
  type BaseHarnessFilters,
  ComponentHarness,
  HarnessPredicate,
  type ModifierKeys,
  type TestElement,
} from '@angular/cdk/testing';
import { TestbedHarnessEnvironment } from '@angular/cdk/testing/testbed';
import type { ListErrorPlacement, ListRow } from 'ngx-list-store';
import { drag } from './drag';
import { ERROR, HEADER, NOTE, ROW, SCROLLER } from './viewport-paths';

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

  private readonly scroller = this.locatorFor(SCROLLER);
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
    return this.scrollBy('PageDown');
  }

  /** Presses Page Up. */
  scrollUp(): Promise<void> {
    return this.scrollBy('PageUp');
  }

  /** Presses Home. */
  scrollToTop(): Promise<void> {
    return this.scrollBy('Home');
  }

  /** Presses End, which goes to the bottom. Unless the list is reversed, that loads the next page. */
  scrollToEnd(): Promise<void> {
    return this.scrollBy('End');
  }

  /** Presses a key where the list takes it: in its `listField`, on the focused row or cell, or on itself. */
  async pressKey(key: string, modifiers: ModifierKeys = {}): Promise<void> {
    const target = (await this.field()) ?? (await this.locatorForOptional(`${SCROLLER} :focus`)());
    const { shift: shiftKey, control: ctrlKey, alt: altKey, meta: metaKey } = modifiers;
    // The CDK's own events do not bubble, and its keys are too few.
    const init = { key, shiftKey, ctrlKey, altKey, metaKey, bubbles: true, cancelable: true };
    nativeElementOf(target ?? (await this.scroller())).dispatchEvent(
      new KeyboardEvent('keydown', init),
    );
    await this.forceStabilize();
  }

  /** Clicks the first rendered item whose text has this in it. */
  async clickRow(text: string | RegExp, modifiers: ModifierKeys = {}): Promise<void> {
    await (await this.rowWith(text)).click(modifiers);
  }

  /** The texts of the selected rows among those rendered. */
  async getSelectedTexts(): Promise<string[]> {
    return this.textsOf(`${ROW}[aria-selected=true]`);
  }

  /** The text of the row that the keys act on, in view or not. */
  async getActiveText(): Promise<string | null> {
    const [text = null] = await this.textsOf(`${ROW}:is([data-active], :focus-within)`);
    return text;
  }

  async getColumnHeaders(): Promise<string[]> {
    return this.textsOf(HEADER);
  }

  /** As a user does to sort. */
  async clickColumnHeader(text: string | RegExp): Promise<void> {
    await (await this.elementWith(HEADER, text, 'column header')).click();
  }

  /** A table's loaded items on screen, each as the texts of its cells. */
  async getCellTexts(): Promise<string[][]> {
    const items = (await this.getVisibleRows()).filter(({ kind }) => kind === 'item');
    return Promise.all(items.map(({ index }) => this.textsOf(`${ROW}[data-index="${index}"] > *`)));
  }

  /** Drags an item with the mouse, to just before another on screen, or else past the last. `to` is another list. */
  async dragRow(
    text: string | RegExp,
    { to = this, before }: { to?: ListViewportHarness; before?: string | RegExp } = {},
  ): Promise<void> {
    const target = nativeElementOf(await (before ? to.rowWith(before) : to.scroller()));
    await drag(nativeElementOf(await this.rowWith(text)), target, before ? 'top' : 'bottom');
    await this.forceStabilize();
  }

  private async scrollBy(key: string): Promise<void> {
    await (await this.scroller()).dispatchEvent('keydown', { key });
  }

  private async field(): Promise<TestElement | null> {
    const id = await (await this.scroller()).getAttribute('id');
    return this.documentRootLocatorFactory().locatorForOptional(`[aria-controls="${id}"]`)();
  }

  private rowWith(text: string | RegExp): Promise<TestElement> {
    return this.elementWith(`${ROW}[data-kind=item]:not(.list-parked)`, text, 'rendered item');
  }

  private async elementWith(
    selector: string,
    wanted: string | RegExp,
    name: string,
  ): Promise<TestElement> {
    for (const element of await this.locatorForAll(selector)()) {
      const text = await element.text();
      if (typeof wanted === 'string' ? text.includes(wanted) : wanted.test(text)) return element;
    }
    throw new Error(`No ${name} of "${await this.getLabel()}" has the text ${String(wanted)}.`);
  }

  private async textsOf(selector: string): Promise<string[]> {
    return Promise.all((await this.locatorForAll(selector)()).map((it) => it.text()));
  }

  /** A list that scrolls with a page says which of its pixels are on screen. */
  private async view(): Promise<{ top: number; height: number }> {
    const scroller = await this.scroller();
    const box = await scroller.getDimensions();
    const [offset, height] =
      (await scroller.getAttribute('data-view'))?.split(' ').map(Number) ?? [];
    return { top: box.top + (offset ?? 0), height: height ?? box.height };
  }
}

async function describe(row: TestElement): Promise<ListViewportRow> {
  return {
    index: Number(await row.getAttribute('data-index')),
    kind: (await row.getAttribute('data-kind')) as ListViewportRow['kind'],
    text: await row.text(),
  };
}

function nativeElementOf(element: TestElement): Element {
  return TestbedHarnessEnvironment.getNativeElement(element);
}
