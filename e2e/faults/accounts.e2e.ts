import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';

import { expect, type Page } from '@playwright/test';

import { look, showList, test as base } from './fault-test';

interface Api {
  /** What it does with a delete: takes it, is down, or sends it to a sign-in page that says 404. */
  mode: 'up' | 'down' | 'expired';
  readonly deleted: string[];
  open(): Promise<Page>;
}

const test = base.extend<{ api: Api }>({
  api: async ({ profile, openTab }, use) => {
    await profile.addInitScript(() => Object.assign(window, { hasAccounts: true }));
    const server = createServer(({ method, url = '' }, response) => {
      response.setHeader('Access-Control-Allow-Origin', '*');
      response.setHeader('Access-Control-Allow-Methods', 'DELETE');
      if (method === 'OPTIONS') response.writeHead(204);
      else if (url === '/login') response.writeHead(404);
      else if (api.mode === 'expired') response.writeHead(302, { Location: '/login' });
      else if (api.mode === 'down') response.writeHead(503);
      else api.deleted.push(url);
      response.end();
    });
    await once(server.listen(0, '127.0.0.1'), 'listening');
    const address = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
    const open = async () => {
      const page = await openTab();
      await page.evaluate((address) => (window.desk.api = address), address);
      return page;
    };
    const api: Api = { mode: 'up', deleted: [], open };
    await use(api);
    server.close().closeAllConnections();
  },
});

const statesOf = (page: Page) => page.evaluate(() => window.desk.states());

test('a delete that is redirected to a sign-in page waits for the next sign-in', async ({
  api,
}) => {
  const page = await api.open();
  api.mode = 'expired';
  await page.evaluate(() => window.desk.outbox.delete(1));
  await expect.poll(() => statesOf(page)).toEqual(['waiting 404']);
  await page.evaluate(() => window.desk.user.set(null));
  await expect.poll(() => statesOf(page)).toEqual([]);
  api.mode = 'up';
  await page.evaluate(() => window.desk.user.set('ann'));
  await expect.poll(() => api.deleted).toEqual(['/posts/1']);
});

test('a tab that was frozen while another signed in neither fetches nor sends', async ({
  api,
  profile,
}) => {
  const [page, other] = [await api.open(), await api.open()];
  await showList(page);
  api.mode = 'down';
  await page.evaluate(() => window.desk.outbox.delete(1));
  await expect.poll(() => statesOf(page)).toEqual(['waiting 503']);
  const devTools = await profile.newCDPSession(page);
  await devTools.send('Page.setWebLifecycleState', { state: 'frozen' });
  await other.evaluate(() => window.desk.user.set('bob'));
  await showList(other);
  api.mode = 'up';
  const requests: string[] = [];
  page.on('request', (it) => requests.push(it.url()));

  await devTools.send('Page.setWebLifecycleState', { state: 'active' });
  await page.evaluate(() => Promise.all([window.desk.outbox.retry(), window.lab.refresh()]));
  expect(await page.evaluate(() => window.lab.store.isSuperseded())).toBe(true);
  expect([requests, api.deleted, (await look(page)).error]).toEqual([[], [], 'permission']);

  await other.evaluate(() => window.desk.user.set('ann'));
  await expect.poll(() => api.deleted).toEqual(['/posts/1']);
  await expect.poll(async () => (await look(page)).error).toBeUndefined();
});
