import { expect, type Page } from '@playwright/test';

import { look, readKeys, showList, test } from './fault-test';

const firstPost = (page: Page) => page.evaluate(() => window.lab.postAt(0));

test("a draft's text survives another page's slow update", async ({ openTab }) => {
  const [a, b] = [await openTab(), await openTab()];
  const type = (page: Page, text: string) =>
    page.evaluate((text) => window.lab.posts.putLocal({ id: -1, modified_gmt: '', text }), text);
  await Promise.all([showList(a), showList(b), type(a, 'Short')]);
  const updated = a.evaluate(() => {
    const save = () => new Promise<void>((resolve) => (window.lab.endSave = resolve));
    return window.lab.posts.update(-1, (post) => ({ ...post, isStarred: true }), save);
  });
  await a.waitForFunction(() => window.lab.endSave, null, { polling: 20 });
  await type(b, 'A much longer text');
  await a.evaluate(() => window.lab.endSave?.());
  await updated;

  const later = await openTab();
  await showList(later);
  for (const page of [a, b, later]) {
    await expect
      .poll(() => firstPost(page))
      .toMatchObject({ text: 'A much longer text', isStarred: true });
  }
});

test('two pages put at once, and all show the same rows', async ({ openTab, profile }) => {
  const pages = [await openTab(), await openTab()];
  for (const page of pages) await showList(page);
  const putTen = (page: Page, index: number) =>
    page.evaluate(
      async (first) => {
        for (let id = first; id < first + 10; id++) {
          await window.lab.posts.put([{ id, modified_gmt: '' }]);
        }
      },
      900_000 + 10 * index,
    );
  await Promise.all(pages.map(putTen));

  await profile.route('**/wp-json/**', (route) => route.abort());
  const { ids } = await showList(await openTab());
  expect(ids.filter((id) => id >= 900_000)).toHaveLength(20);
  for (const page of pages) await expect.poll(async () => (await look(page)).ids).toEqual(ids);
});

test('a sign-out reaches a page that keeps its rows in memory', async ({ openTab, profile }) => {
  const persistent = await openTab();
  await showList(persistent);
  await profile.addInitScript(() => Object.assign(window, { keepsRowsInMemory: true }));
  const [caller, other] = [await openTab(), await openTab()];
  expect((await showList(other)).storage).toBe('memory');
  await other.evaluate(() => window.lab.putLocal(-1));

  await caller.evaluate(() => window.lab.store.clear());
  for (const page of [other, persistent]) {
    await expect.poll(() => look(page)).toMatchObject({ state: 'idle', ids: [] });
  }
  await expect.poll(() => readKeys(persistent, 'items')).toEqual([]);
});
