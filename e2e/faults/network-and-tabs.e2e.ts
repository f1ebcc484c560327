import { expect, type Route } from '@playwright/test';

import { look, readKeys, scrollDown, showList, test } from './fault-test';

test('stored rows show offline, and paging resumes by itself online', async ({
  openTab,
  profile,
}) => {
  const page = await openTab();
  const before = await showList(page);
  await profile.setOffline(true);
  await page.evaluate(() => window.lab.scrollTo(40));
  const offline = await look(page);
  expect([offline.error, offline.ids]).toEqual(['network', before.ids]);
  expect(offline.loaded).toContain(before.ids[45]);

  await profile.setOffline(false);
  await expect.poll(async () => (await look(page)).loaded.length).toBe(80);
  expect((await look(page)).error).toBeUndefined();
});

test('two tabs page one list together, and a third reads it whole', async ({
  openTab,
  profile,
  server,
}) => {
  const tabs = [await openTab(), await openTab()];
  await Promise.all(tabs.map((page) => showList(page)));
  await Promise.all(tabs.map((page, index) => scrollDown(page, 1200, 100 + 50 * index)));
  await tabs[0]?.evaluate(() => window.lab.refresh());

  const expected: number[] = [];
  for (let offset = 0; offset < 1200; offset += 100) {
    const query = `orderby=id&per_page=100&_fields=id&offset=${offset}`;
    const reply = await fetch(`${server.url}/wp-json/wp/v2/posts?${query}`);
    expected.push(...((await reply.json()) as { id: number }[]).map(({ id }) => id));
  }
  await profile.route('**/wp-json/**', (route) => route.abort());
  const third = await openTab();
  await showList(third);
  for (const page of [...tabs, third])
    expect((await look(page)).ids.slice(0, 1200)).toEqual(expected);
});

test('sign-out with requests in flight leaves nothing, in any tab', async ({
  openTab,
  profile,
}) => {
  const [page, other] = [await openTab(), await openTab()];
  await page.evaluate(() => window.lab.putLocal(-1));
  await showList(page, 'asc');
  await showList(other, 'desc');
  const held: Route[] = [];
  await profile.route('**/wp-json/**', (route) => void held.push(route));
  for (const tab of [page, other]) await tab.evaluate(() => void window.lab.scrollTo(40));
  await expect.poll(() => held.length).toBe(4);

  await page.evaluate(() => window.lab.store.clear());
  await Promise.allSettled(held.map((route) => route.continue()));
  for (const tab of [page, other]) {
    await expect.poll(() => look(tab)).toMatchObject({ state: 'idle', ids: [] });
    await tab.evaluate(() => window.lab.settled());
  }
  for (const table of ['lists', 'chunks', 'items', 'locals']) {
    expect(await readKeys(page, table)).toEqual([]);
  }
});

test('a page returns from the back/forward cache, and has caught up', async ({
  openTab,
  server,
}) => {
  const [page, other] = [await openTab(), await openTab()];
  await showList(page);
  // The browser discards a cached page whose unfinished write is in another's way.
  for (const table of ['lists', 'items']) {
    await expect.poll(() => readKeys(page, table)).not.toEqual([]);
  }
  // Playwright loses its hold on a restored page, so the page reports through storage.
  await page.evaluate(() => {
    setInterval(() => localStorage.setItem('first', String(window.lab.look().ids[0])), 50);
  });
  await page.goto(`${server.url}/control`);
  await other.evaluate(() => window.lab.putLocal(-1));
  await page.evaluate(() => void setTimeout(() => history.back()));
  await expect.poll(() => other.evaluate(() => localStorage.getItem('first'))).toBe('-1');
});
