import { readFile } from 'node:fs/promises';

import { expect, type Page } from '@playwright/test';

import { test } from '../support/demo-test';
import { includedIds, isItemsUrl } from '../support/wire';

const statusOf = (page: Page) => page.locator('demo-list-tools .download');

test('a download of WordPress outlasts the browser, is searched offline, and is topped up', async ({
  profile,
  newWordpress: wordpress,
}) => {
  test.setTimeout(360_000);
  // By date, WordPress orders ties anew for each page, and a plain reader would miss some.
  const ALL = { status: 'publish,draft', orderby: 'id' };
  const ids = await wordpress.ids(ALL);
  const whole = `${ids.length.toLocaleString('en')} posts, checked`;
  const word = 'café';
  const found = new Set(await wordpress.idsWith(word, ALL));
  const edited = ids.find((id) => !found.has(id)) ?? NaN;
  const changed = [700, 1400, 2100].map((at) => ids[at] ?? NaN);
  expect([ids.length, found.size > 5]).toEqual([2500, true]);

  await profile.visit(false, async ({ page, demo }) => {
    const late = new Set(ids.slice(ids.length / 2));
    await demo.connect(wordpress.access);
    await page.route(isItemsUrl, (route) =>
      includedIds(route.request()).some((id) => late.has(id)) ? undefined : route.continue(),
    );
    await demo.link('All').click();
    await page.getByLabel('Keep offline').check();
    await expect(statusOf(page)).toContainText(/^\s*1,[12]\d\d of/, { timeout: 120_000 });
  });

  await profile.visit(false, async ({ browser, page, demo }) => {
    // The password went with the browser.
    await demo.connect(wordpress.access);
    await demo.link('All').click();
    await expect(statusOf(page)).toContainText(whole, { timeout: 120_000 });
    console.log(`The second visit fetched ${demo.wire.fetchedItems.length} of ${ids.length} posts`);
    expect(demo.wire.fetchedItems.length).toBeLessThan(ids.length * 0.6);

    await browser.setOffline(true);
    await demo.rename(await demo.row(edited).getByRole('link').innerText(), `Edited ${word}`);
    await demo.search(word);
    const expected = ids.filter((id) => found.has(id) || id === edited);
    await expect(page.locator('.total')).toHaveText(`${found.size}`);
    const shown = await demo.readTo(expected.at(-1));
    expect(shown.sort((a, b) => b - a)).toEqual(expected);

    await demo.search('');
    for (const id of changed) await wordpress.rename(id, `Changed ${id}`);
    await browser.setOffline(false);
    await expect(demo.writes).toHaveCount(0);
    await demo.wire.restart();
    await demo.button('Check now').click();
    await expect(statusOf(page).getByRole('progressbar')).toBeVisible();
    await expect(statusOf(page)).toContainText(whole, { timeout: 120_000 });
    expect(demo.wire.fetchedItems).toEqual(changed);
  });
});

test('a post has its neighbours, opens with no wait, and says that it was trashed', async ({
  page,
  demo,
  embedded,
}) => {
  const [first = NaN, second = NaN, third = NaN] = await embedded.ids({ order: 'asc' }, 3);
  await page.clock.install();
  await demo.open('/?order=oldest');
  await demo.row(first).getByRole('link').hover();
  await demo.wire.restart();
  await demo.row(first).getByRole('link').click();
  await expect(demo.button('Previous')).toBeDisabled();
  await demo.button('Next').click();
  await expect(page).toHaveURL(new RegExp(`/posts/${second}$`));
  await expect(page.getByRole('navigation', { name: 'Posts in the list' })).toContainText('2 of');
  expect(demo.wire.fetchedItems).toEqual([]);

  await embedded.trash(second);
  await page.clock.fastForward('10:00');
  await page.evaluate(() => dispatchEvent(new Event('focus')));
  await expect(page.getByRole('alert')).toContainText('trashed');
  await demo.button('Next').click();
  await expect(page).toHaveURL(new RegExp(`/posts/${third}$`));
  await demo.button('Back').click();
  await expect(demo.row(first)).toBeVisible();
});

test('an export has the whole list, and no formula', async ({ page, demo, embedded }) => {
  const id = await embedded.publish('=SUM(1,2) marmalade');
  await demo.open('/?search=marmalade');
  const saving = page.waitForEvent('download');
  await demo.button('Export').click();
  const [, ...lines] = (await readFile(await (await saving).path(), 'utf8')).trim().split('\r\n');
  expect(lines.map((line) => parseInt(line))).toEqual(await embedded.ids({ search: 'marmalade' }));
  expect(lines.length).toBeGreaterThan(200);
  expect(lines[0]).toMatch(new RegExp(`^${id},.*,"'=SUM\\(1,2\\) marmalade"$`));
});
