import { expect, type Page } from '@playwright/test';

import type { DemoPage } from '../support/demo-page';
import { test as base } from '../support/demo-test';
import { retryOnLostFrames } from '../support/lost-frames';
import type { SiteClient } from '../support/site-client';
import { isIdsUrl } from '../support/wire';

// A real drag needs a scrollbar, which Playwright hides by default.
const test = base.extend({
  launchOptions: [
    async ({ launchOptions }, use) => {
      await use({ ...launchOptions, ignoreDefaultArgs: ['--hide-scrollbars'] });
    },
    { scope: 'worker' },
  ],
});

retryOnLostFrames();

function stopApi(page: Page, site: SiteClient) {
  return page.route(`${site.access.url}/**`, (route) => route.abort('connectionrefused'));
}

/** Takes the scrollbar's thumb from the top to that share of the way down. */
async function drag(page: Page, demo: DemoPage, share: number): Promise<void> {
  const box = await demo.scroller.boundingBox();
  if (!box) throw new Error('The list is not on screen.');
  const x = box.x + box.width - 5;
  await page.mouse.move(x, box.y + 18);
  await page.mouse.down();
  await page.mouse.move(x, box.y + box.height * share, { steps: 20 });
  await page.mouse.up();
}

async function tableIds(page: Page): Promise<number[]> {
  const paths = await page
    .locator('td a')
    .evaluateAll((links) => links.map((it) => it.getAttribute('href')));
  return paths.map((path) => Number(path?.split('/').at(-1)));
}

for (const paging of ['Offset', 'Page number']) {
  test(`the table’s last page takes two requests at most, and is there after a reload: ${paging}`, async ({
    page,
    demo,
    wordpress,
  }) => {
    const ids = await wordpress.ids();
    const lastPage = ids.slice(Math.floor((ids.length - 1) / 25) * 25);
    await demo.connect(wordpress.access, paging);
    await demo.link('Table').click();
    await expect.poll(() => tableIds(page)).toEqual(ids.slice(0, 25));
    await demo.wire.restart();

    await demo.button('Last page').click();
    await expect.poll(() => tableIds(page)).toEqual(lastPage);
    await demo.wire.quiet();
    console.log(`The last page took ${demo.wire.idRequests.length} of 2 requests for ids`);
    expect(demo.wire.idRequests.length).toBeLessThanOrEqual(2);
    await expect(page).toHaveURL(new RegExp(`page=${Math.ceil(ids.length / 25)}`));

    await page.reload();
    await expect.poll(() => tableIds(page)).toEqual(lastPage);
    await stopApi(page, wordpress);
    await page.reload();
    await expect.poll(() => tableIds(page)).toEqual(lastPage);
  });

  test(`a drag to the middle takes two requests at most, and a reload returns there: ${paging}`, async ({
    page,
    demo,
    wordpress,
  }) => {
    const ids = await wordpress.ids();
    await demo.connect(wordpress.access, paging);
    await demo.wire.restart();

    await drag(page, demo, 0.5);
    await expect(demo.rows.first()).toBeVisible();
    await demo.wire.quiet();
    const place = await demo.place();
    expect(ids.indexOf(place?.id ?? 0) / ids.length).toBeCloseTo(0.5, 1);
    console.log(`The drag took ${demo.wire.idRequests.length} of 2 requests for ids`);
    expect(demo.wire.idRequests.length).toBeLessThanOrEqual(2);

    await page.reload();
    await demo.expectPlace(place);
    await stopApi(page, wordpress);
    await page.reload();
    await demo.expectPlace(place);
    await demo.button('Refresh').click();
    await expect(demo.button('Retry')).toBeVisible();
    await demo.expectPlace(place);
  });
}

test('three jumps and a scroll from top to end show every lasting post of a changing WordPress once', async ({
  page,
  demo,
  wordpress,
}) => {
  test.setTimeout(300_000);
  await page.setViewportSize({ width: 1280, height: 3000 });
  const original = await wordpress.ids();
  await demo.connect(wordpress.access);
  await demo.wire.restart();

  // Every 13th post, so that they leave from unknown stretches and visited ones alike.
  const victims = original.slice(0, -1).filter((_, index) => index % 13 === 5);
  const trashed = new Set<number>();
  let turn = 0;
  await page.route(isIdsUrl, async (route) => {
    const doomed = [7, 31, 59]
      .slice(turn++ % 3)
      .flatMap((stride) => victims.splice((turn * stride) % victims.length, 1));
    for (const id of doomed) trashed.add(id);
    await Promise.all([
      ...doomed.map((id) => wordpress.trash(id)),
      wordpress.publish(`Turn ${turn}`),
    ]);
    await route.continue();
  });

  for (const share of [0.7, 0.3, 0.95]) {
    await demo.scroller.evaluate((it, share) => it.scrollTo(0, it.scrollHeight * share), share);
    await demo.wire.quiet();
    expect(original.indexOf((await demo.place())?.id ?? 0) / original.length).toBeCloseTo(share, 1);
  }
  const seen = await demo.readTo(original.at(-1));
  await page.unrouteAll({ behavior: 'wait' });

  const stayed = original.filter((id) => !trashed.has(id));
  console.log(`${seen.length} posts seen, ${trashed.size} trashed, ${turn} requests for ids`);
  expect(seen.filter((id) => original.includes(id) && !trashed.has(id))).toEqual(stayed);
  expect(new Set(seen).size).toBe(seen.length);
});

test('the table sorts, keeps its page in the URL, and follows Back', async ({
  page,
  demo,
  embedded,
}) => {
  const newest = await embedded.ids({}, 40);
  await demo.open('/table?page=4&size=10');
  await expect.poll(() => tableIds(page)).toEqual(newest.slice(30));

  await page.getByRole('columnheader', { name: 'Title' }).click();
  const byTitle = await embedded.ids({ orderby: 'title', order: 'asc' }, 20);
  await expect.poll(() => tableIds(page)).toEqual(byTitle.slice(0, 10));
  await demo.button('Next page').click();
  await expect.poll(() => tableIds(page)).toEqual(byTitle.slice(10));

  await page.goBack();
  await page.goBack();
  await expect.poll(() => tableIds(page)).toEqual(newest.slice(30));
});
