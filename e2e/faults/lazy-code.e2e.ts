import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

import { expect, type Page, type Route } from '@playwright/test';

import {
  FAULT_PAGE,
  look,
  readKeys,
  scrollDown,
  serveFaultPage,
  showList,
  test,
} from './fault-test';

function chunkWith(text: string): string {
  const hasText = (file: string) => readFileSync(join(FAULT_PAGE, file), 'utf8').includes(text);
  const files = readdirSync(FAULT_PAGE).filter((it) => it.startsWith('chunk-') && hasText(it));
  expect(files).toHaveLength(1);
  return `**/${files[0]}`;
}

const dexieChunk = () => chunkWith('DatabaseClosed');
const walkerChunk = () => chunkWith('repeats pages');

async function visit(page: Page, url: string): Promise<void> {
  await page.goto(url);
  await page.waitForFunction(() => 'lab' in window, null, { polling: 20 });
}

test('Dexie is asked for before anything is written', async ({ openTab, profile }) => {
  const first = await openTab();
  await showList(first);
  await first.close();
  const page = await profile.newPage();
  const chunk = page.waitForResponse(dexieChunk());
  await visit(page, first.url());
  await (await chunk).finished();
  await profile.setOffline(true);
  await page.evaluate(() => window.lab.putLocal(-1));
  expect(await readKeys(page, 'locals')).toHaveLength(1);
});

test('a page whose Dexie chunk fails shows what is stored, and stores its changes once the chunk loads', async ({
  openTab,
  profile,
}) => {
  const first = await openTab();
  await first.evaluate(() => window.lab.putLocal(-1));
  const { loaded } = await showList(first);
  await expect.poll(async () => (await readKeys(first, 'items')).length).toBe(loaded.length - 1);
  await first.close();

  await profile.route(dexieChunk(), (route) => route.abort());
  await profile.route('**/wp-json/**', (route) => route.abort());
  const page = await openTab();
  expect((await showList(page)).loaded).toEqual(loaded);
  await expect(page.evaluate(() => window.lab.putLocal(-2))).rejects.toThrow('cannot be used');
  const removed = loaded[1] ?? 0;
  await page.evaluate((id) => window.lab.posts.remove([id]), removed);
  expect((await look(page)).storage).toMatch(/^memory /);
  expect((await showList(page)).loaded).toEqual(expect.arrayContaining([-1, loaded[2]]));

  await profile.unroute(dexieChunk());
  await page.evaluate(() => window.lab.putLocal(-2));
  await expect.poll(async () => (await look(page)).storage).toBe('persistent');
  await visit(page, page.url());
  const { ids } = await showList(page);
  expect(ids.slice(0, 3)).toEqual([-2, -1, loaded[2]]);
});

test('the walker is asked for at once, and the first request does not wait for it', async ({
  profile,
  server,
}) => {
  const page = await profile.newPage();
  const held = new Promise<Route>((resolve) => void page.route(walkerChunk(), resolve));
  await page.goto(server.url, { waitUntil: 'commit' });
  const route = await held;
  const firstPage = page.waitForResponse('**/wp-json/**');
  await page.waitForFunction(() => 'lab' in window, null, { polling: 20 });
  await page.evaluate(() => window.lab.open());
  await firstPage;
  await route.continue();
  await expect.poll(async () => (await look(page)).loaded.length).toBeGreaterThan(0);
});

test('a walker that does not come times out, and is taken when it does', async ({
  profile,
  server,
}) => {
  const page = await profile.newPage();
  await page.clock.install();
  const held = new Promise<Route>((resolve) => void page.route(walkerChunk(), resolve));
  await visit(page, server.url);
  const firstPage = page.waitForResponse('**/wp-json/**');
  await page.evaluate(() => window.lab.open());
  await (await firstPage).finished();
  await expect.poll(() => look(page)).toMatchObject({ state: 'fetching-first-page' });
  const errorLater = () => page.clock.fastForward(31_000).then(() => look(page));
  await expect.poll(errorLater).toMatchObject({ error: 'timeout' });
  await (await held).continue();
  await page.evaluate(() => window.lab.refresh());
  expect((await look(page)).loaded.length).toBeGreaterThan(0);
});

test('a page whose walker fails to load shows what is stored, and pages on once it loads', async ({
  openTab,
  profile,
}) => {
  const first = await openTab();
  const { loaded, ids } = await showList(first);
  await expect.poll(async () => (await readKeys(first, 'items')).length).toBe(loaded.length);
  await first.close();

  await profile.route(walkerChunk(), (route) => route.abort());
  const page = await openTab();
  await showList(page);
  await page.evaluate(() => window.lab.refresh());
  expect(await look(page)).toMatchObject({ loaded, error: 'network' });

  await profile.unroute(walkerChunk());
  await page.evaluate(() => dispatchEvent(new Event('online')));
  await scrollDown(page, 200);
  expect((await look(page)).ids.length).toBeGreaterThan(Math.max(200, ids.length));
});

test("under Angular's service worker, a reload with no network shows the list and stores a draft", async ({
  profile,
}) => {
  const server = await serveFaultPage();
  const page = await profile.newPage();
  await page.addInitScript(() => Object.assign(window, { hasServiceWorker: true }));
  let loaded: number[];
  try {
    await visit(page, server.url);
    ({ loaded } = await showList(page));
    await expect.poll(async () => (await readKeys(page, 'items')).length).toBe(loaded.length);
    const isKept = (file: string) => caches.match(file).then(Boolean);
    for (const file of readdirSync(FAULT_PAGE).filter((it) => /^(chunk|main|index)/.test(it))) {
      await expect.poll(() => page.evaluate(isKept, `/${file}`)).toBe(true);
    }
  } finally {
    await server.close();
  }

  await visit(page, server.url);
  await showList(page);
  await page.evaluate(() => window.lab.refresh());
  expect(await look(page)).toMatchObject({ loaded, error: 'network', storage: 'persistent' });
  await page.evaluate(() => window.lab.putLocal(-1));
  await visit(page, server.url);
  expect((await showList(page)).loaded.slice(0, 3)).toEqual([-1, ...loaded.slice(0, 2)]);
});
