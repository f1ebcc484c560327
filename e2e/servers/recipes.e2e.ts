import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

import { expect } from '@playwright/test';

import { startServer } from '../../projects/demo/server/start-server';
import { test as base } from '../support/browser-test';
import { retryOnLostFrames } from '../support/lost-frames';
import { scrollThrough } from '../support/scroll-through';
import { BookServer, type Host } from './book-server';
import type { Recipe } from './page/books-page';

const HOSTS: Record<Recipe, Host> = {
  'json-server 0.17': ['json-server-0.mjs'],
  'json-server 1': ['json-server-1.mjs'],
  'Django, by page': ['rest_framework_books.py'],
  'Django, by offset': ['rest_framework_books.py'],
  'Django, by cursor': ['rest_framework_books.py'],
  'Relay, by cursor': ['relay.mjs', 'keys'],
  'Relay, by offset': ['relay.mjs', 'offsets'],
};

/** At each row, so many above it are deleted: within the overlap, beyond it, and several pages. */
const DELETIONS = [
  [300, 3],
  [900, 40],
  [1500, 130],
] as const;

const test = base.extend<{ open: (recipe: Recipe) => Promise<BookServer> }>({
  open: async ({ page }, use) => {
    const staticDir = join(__dirname, '../../dist/servers-page/browser');
    const site = await startServer({ posts: 0, staticDir });
    let server: BookServer | undefined;
    await use(async (recipe) => {
      server = await BookServer.start(HOSTS[recipe]);
      await page.goto(`${site.url}?${new URLSearchParams({ recipe, api: server.url })}`);
      return server;
    });
    await Promise.all([server?.stop(), site.close()]);
  },
});

retryOnLostFrames();

/** Runs in the page. Goes up by a screen whenever the list is at rest. */
async function skimToTop(scroller: Element): Promise<void> {
  while (scroller.scrollTop > 0) {
    const isAtRest = document.querySelector('output')?.textContent.startsWith('fetched');
    if (isAtRest) scroller.scrollTop -= scroller.clientHeight;
    for (let frames = 0; frames < 2; frames++) await new Promise(requestAnimationFrame);
  }
}

for (const recipe of Object.keys(HOSTS) as Recipe[]) {
  test(`${recipe}: loses no row to deletions, and shows an edit`, async ({ page, open }) => {
    const server = await open(recipe);
    const scroller = page.locator('.list-scroller');
    const readTo = (id = 0) => scrollThrough(scroller, id);

    const original = await server.ids();
    const seen: number[] = [];
    for (const [row, count] of [...DELETIONS, [original.length - 1, 0]]) {
      const leg = await readTo(original[row]);
      seen.push(...leg.slice(leg.indexOf(seen.at(-1) ?? 0) + 1));
      await server.delete(original.slice(row - 200, row - 200 + count));
    }
    expect(seen).toEqual(original);
    await expect(page.locator('output')).toContainText('fetched');

    const ids = await server.ids();
    await server.rename(ids.at(-2) ?? 0, 'Second edition');
    await page.getByRole('button', { name: 'Refresh' }).click();
    await expect(page.getByRole('link', { name: 'Second edition' })).toBeVisible();

    // Deleted rows leave as the reader passes them.
    await scroller.evaluate(skimToTop);
    await expect(page.locator('output')).toHaveText(`fetched ${ids.length}`);
    expect(await readTo(ids.at(-1))).toEqual(ids);
  });
}

test('the docs give these very recipes', () => {
  const docs = readFileSync(join(__dirname, '../../docs/recipes/servers.md'), 'utf8');
  const names = readdirSync(join(__dirname, 'page')).filter((it) => /books?\.ts$/.test(it));
  expect(names).toHaveLength(5);
  for (const name of names)
    expect(docs).toContain(readFileSync(join(__dirname, 'page', name), 'utf8'));
});
