import { expect } from '@playwright/test';

import { test } from '../support/demo-test';
import { includedIds, isItemsUrl } from '../support/wire';

test('an unchanged list refreshes with no item, and 2% of the bytes', async ({
  page,
  demo,
  wordpress,
}) => {
  // The newest posts may be other tests' one-liners, so this is about the oldest.
  await demo.connect(wordpress.access);
  await page.getByLabel('Order').selectOption('Oldest');
  await expect(demo.row(await wordpress.idAt(0, { order: 'asc' }))).toBeVisible();
  await demo.wire.restart();
  await demo.refresh();
  expect(demo.wire.fetchedItems).toEqual([]);
  const refreshBytes = await demo.wire.bytes();

  await demo.wire.restart();
  const wholePage = `${wordpress.access.url}/wp/v2/posts?order=asc&per_page=60`;
  await page.evaluate(async (url) => (await fetch(url)).text(), wholePage);
  const pageBytes = await demo.wire.bytes();

  const share = refreshBytes / pageBytes;
  console.log(`A refresh is ${refreshBytes} of ${pageBytes} bytes: ${(share * 100).toFixed(2)}%`);
  expect(share).toBeGreaterThan(0);
  expect(share).toBeLessThanOrEqual(0.02);
});

test('a refresh fetches exactly the post that was edited', async ({ demo, wordpress }) => {
  // A version counts seconds, so a post that another test has just written would not do.
  const query = { order: 'asc' };
  const id = await wordpress.idAt(2, query);
  await demo.connect(wordpress.access);
  await demo.open('/?order=oldest');
  await expect(demo.row(id)).toBeInViewport();
  await demo.wire.restart();

  await wordpress.rename(id, 'Edited on the server');
  await demo.refresh();
  await expect(demo.row(id)).toContainText('Edited on the server');
  expect(demo.wire.fetchedItems).toEqual([id]);
});

test('a search whose results are stored fetches no item', async ({ page, demo, wordpress }) => {
  const ids = [await wordpress.publish('One quince'), await wordpress.publish('Another quince')];
  await demo.connect(wordpress.access);
  await demo.wire.quiet();
  await page.reload(); // Now only the disk has them.
  await expect(demo.rows.first()).toBeVisible();
  await demo.wire.restart();

  await demo.search('quince');
  await expect(demo.rows).toHaveCount(2);
  for (const id of ids) await expect(demo.row(id)).toBeVisible();
  await demo.wire.quiet();
  expect(demo.wire.idRequests).toHaveLength(1);
  expect(demo.wire.fetchedItems).toEqual([]);
});

test('a post trashed between the two requests leaves no skeleton and no loop', async ({
  page,
  demo,
  wordpress,
}) => {
  const doomed = await wordpress.idAt(1);
  let trashed: Promise<void> | undefined;
  await page.route(isItemsUrl, async (route) => {
    if (includedIds(route.request()).includes(doomed)) await (trashed ??= wordpress.trash(doomed));
    await route.continue();
  });
  await demo.connect(wordpress.access);

  const next = await wordpress.idAt(1);
  expect(next).not.toBe(doomed);
  await expect(demo.list.locator(`[aria-posinset="2"] a[href="/posts/${next}"]`)).toBeVisible();
  await demo.wire.quiet();
  await expect(demo.list.locator('[aria-posinset]:not(:has(demo-post-row))')).toHaveCount(0);
  await expect(demo.row(doomed)).toHaveCount(0);
  // Once in its batch, and once more in case that reply was only cut short.
  expect(demo.wire.fetchedItems.filter((id) => id === doomed).length).toBeLessThanOrEqual(2);
  // One checks the password, one opens the list, and one finds that the post has left.
  expect(demo.wire.idRequests).toHaveLength(3);
});
