import { expect, type Locator, type Page } from '@playwright/test';

import { scrollThrough } from './scroll-through';
import type { SiteAccess } from './site-client';
import { isIdsUrl, Wire } from './wire';

export interface Place {
  /** The first post in view. */
  readonly id: number;
  /** Pixels from the top of the list to the top of its row. */
  readonly top: number;
}

/** The demo, as a user handles it. */
export class DemoPage {
  readonly wire: Wire;
  readonly list: Locator;
  readonly scroller: Locator;
  readonly rows: Locator;
  /** Those that the panel lists. */
  readonly writes: Locator;

  constructor(
    private readonly page: Page,
    private readonly origin: string,
  ) {
    this.wire = new Wire(page);
    this.list = page.locator('list-viewport');
    this.scroller = this.list.locator('.list-scroller');
    this.rows = this.list.locator('demo-post-row');
    this.writes = page.locator('demo-write-list li');
  }

  async open(path = '/'): Promise<void> {
    await this.page.goto(this.origin + path);
  }

  async connect({ url, user, password }: SiteAccess, paging = 'Offset'): Promise<void> {
    // A page that is open changes its account as it runs.
    await (this.page.url().startsWith(this.origin)
      ? this.link('Site').click()
      : this.open('/site'));
    await this.page.getByLabel('Address').fill(url);
    await this.page.getByLabel('User name').fill(user);
    await this.page.getByLabel('Application password').fill(password);
    await this.page.getByLabel('Ask for pages by').selectOption(paging);
    await this.button('Connect').click();
    await expect(this.rows.first()).toBeVisible();
  }

  button(name: string): Locator {
    return this.page.getByRole('button', { name, exact: true });
  }

  link(name: string): Locator {
    return this.page.getByRole('link', { name, exact: true });
  }

  row(id: number): Locator {
    return this.rows.filter({ has: this.page.locator(`a[href="/posts/${id}"]`) });
  }

  /** One of the live panel's totals. */
  figure(name: string): Locator {
    return this.page.locator(`dt:text-is("${name}") + dd`);
  }

  async search(text: string): Promise<void> {
    await this.page.getByRole('searchbox').fill(text);
    await expect(this.page).toHaveURL((url) => (url.searchParams.get('search') ?? '') === text);
  }

  async writeDraft(title: string): Promise<void> {
    await this.link('New draft').click();
    await this.page.getByLabel('Title').fill(title);
    await this.page.getByLabel('Text').fill('First paragraph.\n\nSecond paragraph.');
    await this.button('Save').click();
    await expect(this.rows.first()).toContainText(title);
  }

  async rename(from: string, to: string): Promise<void> {
    await this.link(from).click();
    await this.button('Edit').click();
    await this.page.getByLabel('Title').fill(to);
    await this.button('Save').click();
    await this.button('Back').click();
  }

  async refresh(): Promise<void> {
    const reply = this.page.waitForResponse((response) => isIdsUrl(new URL(response.url())));
    await this.button('Refresh').click();
    await reply;
    await this.wire.quiet();
  }

  /** The ids of the posts from the top of the list to `lastId`, read by scrolling there. */
  async readTo(lastId: number | undefined): Promise<number[]> {
    if (lastId === undefined) throw new Error('There is no post to scroll to.');
    await expect(this.list.locator('[aria-posinset] a').first()).toBeAttached();
    await this.scroller.evaluate((scroller) => scroller.scrollTo(0, 0));
    await expect(this.list.locator('[aria-posinset="1"]')).toBeInViewport();
    return scrollThrough(this.scroller, lastId);
  }

  /** Waits for the list to begin with these posts, then scrolls through them all, once. */
  async expectPosts(ids: readonly number[]): Promise<void> {
    await expect(async () => {
      await this.scroller.evaluate((scroller) => scroller.scrollTo(0, 0));
      for (const [index, id] of ids.slice(0, 3).entries()) {
        const link = this.list.locator(`[aria-posinset="${index + 1}"] a`);
        await expect(link).toHaveAttribute('href', `/posts/${id}`, { timeout: 1000 });
      }
    }).toPass({ timeout: 20_000 });
    expect(await this.readTo(ids.at(-1))).toEqual(ids);
  }

  async expectPlace(expected: Place | undefined): Promise<void> {
    if (!expected) throw new Error('There is no place to expect.');
    await expect(this.row(expected.id)).toBeInViewport();
    await this.wire.quiet();
    const place = await this.place();
    expect(place?.id).toBe(expected.id);
    expect(Math.abs((place?.top ?? Infinity) - expected.top)).toBeLessThanOrEqual(1);
  }

  place(): Promise<Place | undefined> {
    return this.scroller.evaluate((scroller) => {
      const view = scroller.getBoundingClientRect();
      return Array.from(scroller.querySelectorAll('demo-post-row'))
        .filter((row) => row.getBoundingClientRect().bottom > view.top + 1)
        .map((row) => ({
          id: Number(row.querySelector('a')?.pathname.split('/').at(-1)),
          top: row.getBoundingClientRect().top - view.top,
        }))
        .sort((a, b) => a.top - b.top)[0];
    });
  }
}
