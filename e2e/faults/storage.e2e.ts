import { expect, type Page } from '@playwright/test';

import { DATABASE, look, readKeys, scrollDown, showList, test } from './fault-test';

async function withQuota(page: Page, quotaSize: number): Promise<Page> {
  const devTools = await page.context().newCDPSession(page);
  const { origin } = new URL(page.url());
  await devTools.send('Storage.overrideQuotaForOrigin', { origin, quotaSize });
  return page;
}

test('a full disk evicts the cache, keeps local items, and rows still show', async ({
  openTab,
}) => {
  const page = await withQuota(await openTab(), 3e6);
  await page.evaluate(() => window.lab.putLocal(-1));
  await showList(page, 'asc');
  await page.evaluate(() => (window.lab.padding = 20_000));
  await showList(page, 'desc');
  for (let start = 0; !(await look(page)).storage.startsWith('memory'); start += 50) {
    expect(start).toBeLessThan(2000);
    await page.evaluate((start) => window.lab.scrollTo(start), start);
    const { ids, loaded, error } = await look(page);
    expect(error).toBeUndefined();
    expect(loaded).toEqual(expect.arrayContaining(ids.slice(start, start + 20)));
  }
  expect((await look(page)).storage).toContain('is full');
  expect(JSON.stringify(await readKeys(page, 'lists'))).not.toContain('asc');
  expect(await readKeys(page, 'locals')).toHaveLength(1);
  await page.evaluate(() => window.lab.scrollTo(0));
  expect((await look(page)).loaded.length).toBeGreaterThan(20);
});

test('a local item that does not fit on the disk is refused', async ({ openTab }) => {
  const page = await withQuota(await openTab(), 1);
  await expect(page.evaluate(() => window.lab.putLocal(-1, 60_000))).rejects.toThrow('is full');
  expect((await showList(page)).loaded).toHaveLength(50);
});

test('a disk that was full at opening takes local items once it has room', async ({ openTab }) => {
  const page = await withQuota(await openTab(), 1);
  await showList(page);
  await expect(page.evaluate(() => window.lab.putLocal(-1, 60_000))).rejects.toThrow('is full');
  await withQuota(page, 1e9);
  await page.evaluate(() => window.lab.putLocal(-1, 60_000));
  await expect.poll(async () => (await look(page)).storage).toBe('persistent');
});

test("a page whose site's data is cleared says so, and still shows its draft", async ({
  openTab,
  profile,
}) => {
  const page = await openTab();
  await page.evaluate(() => window.lab.putLocal(-1));
  await showList(page);
  const devTools = await profile.newCDPSession(page);
  const { origin } = new URL(page.url());
  await devTools.send('Storage.clearDataForOrigin', { origin, storageTypes: 'all' });
  await page.evaluate(() => window.lab.refresh());
  await expect.poll(async () => (await look(page)).storage).toMatch(/^memory .*was deleted/);
  expect((await look(page)).ids[0]).toBe(-1);
});

test('lists work where IndexedDB is denied', async ({ openTab, profile }) => {
  // A sandboxed page has no origin, and so no storage.
  await profile.route('**', async (route) => {
    const response = await route.fetch();
    const headers = {
      ...response.headers(),
      'access-control-allow-origin': '*',
      'content-security-policy': 'sandbox allow-scripts',
    };
    await route.fulfill({ response, headers });
  });
  const { loaded, storage } = await showList(await openTab());
  expect(loaded).toHaveLength(50);
  expect(storage).toMatch(/^memory .*denied/);
});

for (const [deed, reason] of [
  ['deletes', 'was deleted'],
  ['upgrades', 'newer release'],
] as const) {
  test(`paging goes on when another tab ${deed} the database`, async ({
    openTab,
    profile,
    server,
  }) => {
    const page = await openTab();
    const before = await showList(page);
    const other = await profile.newPage();
    await other.goto(`${server.url}/control`);
    await other.evaluate(
      async ({ name, deed }) => {
        const request =
          deed === 'deletes' ? indexedDB.deleteDatabase(name) : indexedDB.open(name, 40);
        await new Promise((resolve) => (request.onsuccess = resolve));
      },
      { name: DATABASE, deed },
    );
    await scrollDown(page, 200);
    const { ids, loaded, storage } = await look(page);
    expect(ids.slice(0, before.ids.length)).toEqual(before.ids);
    expect(loaded).toContain(ids[210]);
    expect(storage).toContain(reason);
    const versions = await other.evaluate(() => indexedDB.databases());
    expect(versions.filter(({ name }) => name === DATABASE).map(({ version }) => version)).toEqual(
      deed === 'deletes' ? [] : [40],
    );
  });
}

test('a page that is closed in mid-write leaves a whole list, and its local items', async ({
  openTab,
  profile,
}) => {
  await profile.route('**/wp-json/**', (route) => route.abort());
  for (const rounds of [2, 3, 5]) {
    const page = await openTab();
    await page.evaluate(async (rounds) => {
      // Each list spans five chunks, and its ids say which round wrote it.
      const write = (round: number) =>
        Promise.all([
          window.lab.push(Array.from({ length: 5000 }, (_, at) => round * 10_000 + at)),
          window.lab.putLocal(-round),
        ]);
      for (let round = 1; round <= rounds; round++) await write(round);
      void (async () => {
        for (let round = rounds + 1; ; round++) await write(round);
      })().catch(() => undefined);
    }, rounds);
    await page.close();

    const next = await openTab();
    const { ids } = await showList(next);
    const remote = ids.filter((id) => id > 0);
    expect(remote).toEqual(Array.from({ length: 5000 }, (_, at) => (remote[0] ?? 0) + at));
    expect(remote[0]).toBeGreaterThanOrEqual(rounds * 10_000);
    expect(ids).toContain(-rounds);
    expect(await readKeys(next, 'chunks')).toHaveLength(5);
    await next.close();
  }
});

test('damaged records are fetched again', async ({ openTab }) => {
  const page = await openTab();
  const before = await showList(page);
  await page.evaluate(() => window.lab.refresh());
  await readKeys(page, 'chunks', { ids: 'damaged' });
  await readKeys(page, 'items', { asOf: 'damaged' });
  await page.close();
  expect(await showList(await openTab())).toEqual(before);
});
