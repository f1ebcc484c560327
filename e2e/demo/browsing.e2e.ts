import { expect, type Page } from '@playwright/test';

import type { DemoPage } from '../support/demo-page';
import { test } from '../support/demo-test';
import type { SiteClient } from '../support/site-client';

const SEARCH = 'café & "x"';

async function browse(
  page: Page,
  demo: DemoPage,
  site: SiteClient,
  stopApi: () => Promise<unknown>,
) {
  const published = await site.ids({}, 200);
  const drafts = await site.ids({ status: 'draft' }, 20);
  const found = await site.ids({ search: SEARCH });

  await test.step('scroll through four pages', () => demo.expectPosts(published));

  await test.step('change tab', async () => {
    await demo.link('Drafts').click();
    await demo.expectPosts(drafts);
  });

  await test.step('search', async () => {
    await demo.link('Published').click();
    await demo.search(SEARCH);
    await demo.expectPosts(found);
    expect(found.length).toBeGreaterThan(1);
    await expect(demo.rows).toHaveCount(found.length);
    await expect(demo.rows.first()).toContainText(/café & “x”/i);
  });

  await test.step('reload with the API down', async () => {
    const texts = await demo.rows.allTextContents();
    await demo.wire.quiet();
    await stopApi();
    await page.reload();
    await expect(demo.rows).toHaveText(texts);

    await demo.search('');
    await demo.button('Refresh').click();
    await expect(demo.button('Retry')).toBeVisible();
    await demo.expectPosts(published);
    await demo.link('Drafts').click();
    await demo.expectPosts(drafts);
  });
}

test('browses the embedded server, and again with it down', async ({
  page,
  demo,
  embedded,
  setSwitches,
}) => {
  await demo.open();
  await browse(page, demo, embedded, () => setSwitches({ offline: true }));
});

test('browses WordPress, and again with it down', async ({ page, demo, wordpress }) => {
  await demo.connect(wordpress.access);
  await browse(page, demo, wordpress, () =>
    page.route(`${wordpress.access.url}/**`, (route) => route.abort('connectionrefused')),
  );
});

test('keeps the tab, search and order in the URL', async ({ page, demo, embedded }) => {
  const query = { status: 'draft', search: 'garden' };
  await demo.open();
  await demo.link('Drafts').click();
  await demo.search('garden');
  await page.getByLabel('Order').selectOption('Oldest');
  const oldest = await embedded.ids({ ...query, order: 'asc' }, 4);
  await demo.expectPosts(oldest);

  await page.reload();
  await demo.expectPosts(oldest);
  await expect(page.getByRole('searchbox')).toHaveValue('garden');
  await expect(page.getByLabel('Order')).toHaveValue('oldest');

  await page.goBack();
  await demo.expectPosts(await embedded.ids(query, 4));
  await expect(page.getByLabel('Order')).toHaveValue('newest');
  await page.goBack();
  await demo.expectPosts(await embedded.ids({ status: 'draft' }, 4));
  await expect(page.getByRole('searchbox')).toHaveValue('');
});

test('lists titles through getList', async ({ demo, embedded }) => {
  await demo.open('/titles');
  await demo.expectPosts(await embedded.ids({}, 150));
});

test('shows the markup in a title as text, and runs none of it', async ({
  page,
  demo,
  embedded,
}) => {
  await embedded.publish(`Fish &amp; <em>chips</em><img src="/x" onerror="document.title='ran'">`);
  await demo.open();
  await demo.link('Fish & chips').click();

  const typed = '<b>1 < 2</b> &amp; co';
  await demo.button('Edit').click();
  await page.getByLabel('Title').fill(typed);
  await demo.button('Save').click();
  await demo.wire.quiet();
  await expect(page.getByRole('heading', { level: 1 })).toHaveText(typed);
  await expect(page).toHaveTitle('Post');
});

test('reports its traffic in the panel, and works the switches', async ({ page, demo }) => {
  await demo.open();
  await expect(demo.rows.first()).toBeVisible();
  await demo.wire.quiet();
  const sizes = await Promise.all(demo.wire.requests.map((request) => request.sizes()));
  const bytes = sizes.reduce((sum, { responseBodySize }) => sum + responseBodySize, 0);
  await expect(demo.figure('Requests')).toHaveText(String(sizes.length));
  await expect(demo.figure('Received')).toHaveText(`${Math.round(bytes / 1000)} kB`);
  await expect(demo.figure('Cache hits')).toHaveText('0');
  await expect(demo.figure('Storage')).toHaveText('On disk');

  await page.reload();
  await expect(demo.figure('Cache hits')).toHaveText(/^[1-9]/);

  const retry = demo.button('Retry');
  const switched = page.waitForResponse((it) => !!it.request().postData()?.includes('offline'));
  await page.getByRole('switch', { name: 'Offline' }).check();
  await switched;
  await demo.button('Refresh').click();
  await expect(retry).toBeVisible();
  await page.getByRole('switch', { name: 'Offline' }).uncheck();
  await expect(retry).toBeHidden();
});
