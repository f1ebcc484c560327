import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';

import { expect, type Page } from '@playwright/test';

import { DemoPage } from '../support/demo-page';
import { test as base } from '../support/demo-test';
import { SiteClient } from '../support/site-client';

const SERVER = join(__dirname, '../../dist/demo-ssr/server/server.mjs');

/** What a development build of Angular logs. Only such a build checks hydration at all. */
const REPORT = /hydrated (\d+) component.* (\d+) component\(s\) were skipped/;

const test = base.extend<{ ssr: { origin: string; errors: string[] } }>({
  ssr: async ({ page }, use) => {
    // Node's own warnings, such as one about colour settings, are not the page's errors.
    const server = spawn(process.execPath, ['--no-warnings', SERVER, '0']);
    const errors: string[] = [];
    server.stderr.on('data', (chunk) => errors.push(String(chunk)));
    page.on('pageerror', (error) => errors.push(error.message));
    page.on('console', (message) => {
      if (['error', 'warning'].includes(message.type())) errors.push(message.text());
    });
    const ended = once(server, 'close');
    const [address] = (await Promise.race([once(server.stdout, 'data'), ended])) as unknown[];
    expect(String(address), errors.join('')).toMatch(/^http/);
    await use({ origin: String(address).trim(), errors });
    server.kill();
    await ended;
  },
});

/** Shows the server's HTML alone. The result lets the scripts run, and counts components. */
async function openWithoutScripts(page: Page, url: string) {
  let runScripts!: () => void;
  const allowed = new Promise<void>((resolve) => (runScripts = resolve));
  await page.route('**/*.js', (route) => allowed.then(() => route.continue()));
  await page.goto(url, { waitUntil: 'commit' });
  return async () => {
    const report = page.waitForEvent('console', (message) => REPORT.test(message.text()));
    runScripts();
    const [, hydrated, skipped] = REPORT.exec((await report).text()) ?? [];
    return { hydrated: Number(hydrated), skipped: Number(skipped) };
  };
}

test('a server-rendered page has rows, and hydrates with no error or second fetch', async ({
  page,
  ssr,
}) => {
  const site = new SiteClient({ url: `${ssr.origin}/wp-json`, user: 'demo', password: 'demo' });
  const ids = await site.ids({}, 100);
  const demo = new DemoPage(page, ssr.origin);
  const hydrate = await openWithoutScripts(page, ssr.origin);
  for (const id of ids.slice(0, 4)) await expect(demo.row(id)).toBeInViewport();
  const firstRow = await demo.rows.first().evaluateHandle((row) => row);
  const rendered = ids.slice(0, await demo.rows.count());

  const { hydrated, skipped } = await hydrate();
  await demo.wire.quiet();

  expect(hydrated).toBeGreaterThan(rendered.length);
  expect(skipped).toBe(0);
  expect(await firstRow.evaluate((row) => row.isConnected)).toBe(true);
  expect(demo.wire.idRequests).toEqual([]);
  expect(demo.wire.fetchedItems.filter((id) => rendered.includes(id))).toEqual([]);

  await demo.expectPosts(ids);
  expect(ssr.errors).toEqual([]);
});

test('a link to a message is rendered with no other message, and opens there', async ({
  page,
  ssr,
}) => {
  const url = `${ssr.origin}/chat?message=50000`;
  expect(await (await page.request.get(url)).text()).not.toContain('?message=');
  await page.goto(url);
  await expect(page.locator('.message.linked')).toBeInViewport();
});

test('a page that was rendered a week ago asks the server, and keeps the newer rows', async ({
  page,
  ssr,
}) => {
  const [url, messages] = [`${ssr.origin}/chat`, `${ssr.origin}/wp-json/demo/v1/messages`];
  const oldPage = await (await page.request.get(url)).text();
  expect(oldPage, "Angular's transfer cache has the reply").toContain('"rt":"json"');
  const say = (text: string) => page.request.post(messages, { data: { author: 'demo', text } });
  const message = (hasText: string) => page.locator('.message', { hasText });

  await page.clock.setSystemTime(Date.now() + 7 * 86_400_000);
  await say('Newer, and on disk');
  await page.goto(ssr.origin);
  await page.getByRole('link', { name: 'Chat' }).click();
  await expect(message('Newer, and on disk')).toBeVisible();
  await new DemoPage(page, ssr.origin).wire.quiet();

  await say('Newest');
  await page.clock.setSystemTime(Date.now() + 7 * 86_400_000 + 60_000);
  await page.route(url, (route) => route.fulfill({ body: oldPage, contentType: 'text/html' }));
  // The chat's own timer would ask the server a moment later.
  await page.addInitScript(() => Object.assign(window, { setInterval: () => 0 }));
  await page.goto(url);
  await expect(message('Newest')).toBeVisible();
  await expect(message('Newer, and on disk')).toBeVisible();
});

for (const [path, selector, isReversed] of [
  ['/gallery', 'figure', false],
  ['/chat', '.message', true],
] as const) {
  test(`${path} is rendered on the server, and hydrates with no error and no row moving`, async ({
    page,
    ssr,
  }) => {
    const hydrate = await openWithoutScripts(page, ssr.origin + path);
    const row = page.locator(`[aria-posinset="${isReversed ? 1 : 6}"] ${selector}`);
    await expect(row).toBeInViewport();
    await page.waitForFunction(
      () => document.readyState !== 'loading' && !document.querySelector('link[media=print]'),
    );
    const [element, box] = [await row.elementHandle(), await row.boundingBox()];

    expect((await hydrate()).skipped).toBe(0);
    const now = await element.boundingBox();
    expect(
      Math.hypot((now?.x ?? NaN) - (box?.x ?? 0), (now?.y ?? NaN) - (box?.y ?? 0)),
    ).toBeLessThanOrEqual(1);
    expect(ssr.errors).toEqual([]);
  });
}
