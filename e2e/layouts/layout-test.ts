import { join } from 'node:path';

import { expect, type Locator, type Page } from '@playwright/test';

import { type DemoServer, startServer } from '../../projects/demo/server/start-server';
import { test as base } from '../support/browser-test';
import type {} from './page/notes-page';

export interface Place {
  readonly id: number;
  /** Pixels from the top of the window. */
  readonly top: number;
}

/** A page with one list, in any layout. */
export class Notes {
  /** What scrolls the list. */
  scroller!: Locator;

  constructor(
    private readonly page: Page,
    private readonly origin: string,
  ) {}

  async open(layout: string): Promise<void> {
    const parent = layout.includes('sidenav') ? 'mat-sidenav-content' : '.list-scroller';
    this.scroller = this.page.locator(layout.includes('window') ? 'html' : parent);
    await this.page.goto(`${this.origin}/?${layout}`);
    await expect(this.note(0)).toBeInViewport();
    await this.rest();
  }

  note(id: number): Locator {
    return this.page.locator(`[data-id="${id}"]`);
  }

  async goTo(index: number): Promise<void> {
    await this.page.evaluate((index) => window.notes.viewport().scrollToIndex(index), index);
    await this.rest();
  }

  /** Waits until no row is loading, and nothing has moved for 25 frames. */
  async rest(): Promise<void> {
    await this.scroller.evaluate(async (scroller) => {
      for (let still = 0, before = ''; still < 25;) {
        await new Promise(requestAnimationFrame);
        const top = document.querySelector('[data-id]')?.getBoundingClientRect().top;
        const now = [scroller.scrollTop, scroller.scrollHeight, top].join();
        const isLoading = document.querySelector('.list-skeleton, .list-more');
        still = now === before && !isLoading ? still + 1 : 0;
        before = now;
      }
    });
  }

  /** The first note that begins in the lower half of the window. */
  place(): Promise<Place> {
    return this.page.evaluate(() => {
      const notes = [...document.querySelectorAll<HTMLElement>('[data-id]')];
      const note = notes.find((it) => it.getBoundingClientRect().top > innerHeight / 2);
      return { id: Number(note?.dataset['id']), top: note?.getBoundingClientRect().top ?? NaN };
    });
  }

  async expectPlace({ id, top }: Place): Promise<void> {
    await expect(this.note(id)).toBeInViewport();
    await this.rest();
    const box = await this.note(id).boundingBox();
    expect(Math.abs((box?.y ?? Infinity) - top)).toBeLessThanOrEqual(1);
  }
}

export const test = base.extend<{ notes: Notes }, { server: DemoServer }>({
  server: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from its pattern.
    async ({}, use) => {
      const server = await startServer({
        posts: 0,
        staticDir: join(__dirname, '../../dist/layouts-page/browser'),
      });
      await use(server);
      await server.close();
    },
    { scope: 'worker' },
  ],
  notes: async ({ page, server }, use) => {
    const errors: string[] = [];
    page.on('pageerror', (error) => errors.push(error.message));
    page.on('console', (it) => it.type() === 'error' && errors.push(it.text()));
    // Playwright does not report an error event that has no exception, such as a ResizeObserver's loop.
    await page.addInitScript(() =>
      addEventListener('error', ({ message }) => console.error(message)),
    );
    await use(new Notes(page, server.url));
    expect(errors).toEqual([]);
  },
});
