import { expect } from '@playwright/test';

import { test } from '../support/demo-test';

test('a double click trashes one post, and each trashed post has its own Undo', async ({
  page,
  demo,
  embedded,
}) => {
  const [first = 0, second = 0] = await embedded.ids({}, 2);
  await demo.open();
  const title = await demo.row(first).getByRole('link').innerText();
  await demo.row(first).getByTitle('Trash').dblclick({ delay: 100 });
  await expect(demo.writes.locator('p').first()).toHaveText(`Trash “${title}”`);
  await expect(demo.writes).toHaveCount(1);
  await demo.row(second).getByTitle('Trash').click();
  await expect(demo.button('Undo')).toHaveCount(2);
  await page.getByText(`Trashed “${title}”`).locator('..').getByText('Undo').click();
  await expect(demo.row(first)).toBeVisible();
  await expect(demo.row(second)).toHaveCount(0);
});

test('leaving the editor asks before it drops what was typed', async ({ page, demo }) => {
  await demo.open('/posts/new');
  await page.getByLabel('Title').fill('Half a thought');
  const asked = page.waitForEvent('dialog').then((dialog) => dialog.dismiss());
  await demo.link('Chat').click();
  await asked;
  await expect(page.getByLabel('Title')).toHaveValue('Half a thought');
  await demo.button('Cancel').click();
  await expect(demo.rows.first()).toBeVisible();
});

test('a post’s Back returns to the reader’s place after a reload', async ({
  page,
  demo,
  embedded,
}) => {
  await demo.open();
  await demo.readTo(await embedded.idAt(30));
  await demo.wire.quiet();
  const place = await demo.place();
  await demo.list.getByRole('link').nth(6).dispatchEvent('click');
  await expect(demo.button('Edit')).toBeVisible();
  await page.reload();
  await demo.button('Back').click();
  await demo.expectPlace(place);
});

test('a title with a curly apostrophe is found by its own text', async ({ demo, embedded }) => {
  const id = await embedded.publish("The beekeeper's zither");
  await demo.open();
  await expect(demo.row(id)).toContainText('beekeeper’s');
  await demo.search('beekeeper’s zither');
  await expect(demo.rows).toHaveCount(1);
  await expect(demo.row(id)).toBeVisible();
});

test('the gallery’s pictures and the titles outlast an outage', async ({
  page,
  demo,
  embedded,
  setSwitches,
}) => {
  const id = await embedded.idAt(0);
  await demo.open('/titles');
  await demo.list.getByRole('link').first().click();
  await demo.button('Edit').click();
  await page.getByLabel('Title').fill('A later title');
  await demo.button('Save').click();
  await expect.poll(async () => (await embedded.read(id)).title.raw).toBe('A later title');
  await demo.link('Titles').click();
  await demo.wire.quiet();
  await setSwitches({ offline: true });
  await page.reload();
  await expect(demo.link('A later title')).toBeVisible();

  await setSwitches({ offline: false });
  await page.route('**/*.svg', (route) => route.abort());
  const failed = page.waitForEvent('requestfailed', (it) => it.url().includes('/pictures/'));
  await demo.link('Gallery').click();
  await failed;
  await page.unrouteAll();
  await expect(page.locator('figure img').first()).not.toHaveJSProperty('naturalWidth', 0);
});

test('with large text on a phone, no page is wider than the screen', async ({ page, demo }) => {
  await page.setViewportSize({ width: 375, height: 700 });
  for (const path of [
    '/',
    '/posts/new',
    '/table',
    '/table/scrolling',
    '/board',
    '/gallery',
    '/chat',
    '/titles',
    '/site',
  ]) {
    await demo.open(path);
    await page.addStyleTag({ content: 'html { font-size: 200% }' });
    await expect(page.getByRole('heading', { level: 1 })).toBeVisible();
    await demo.wire.quiet();
    const widths = await page.evaluate(() =>
      ['html', 'main', 'main > router-outlet + *', 'aside'].map(
        (it) => document.querySelector(it)?.scrollWidth ?? 0,
      ),
    );
    expect.soft(Math.max(...widths), `${path} ${widths.join()}`).toBeLessThanOrEqual(375);
  }
});

test('Enter in an open picker with no active row does not save the form', async ({
  page,
  demo,
}) => {
  await demo.open('/posts/new');
  await page.getByLabel('Title').fill('Not yet');
  const field = page.getByRole('combobox');
  await field.fill('nosuchword');
  await expect(page.getByText('No post matches.')).toBeVisible();
  await page.evaluate(() =>
    addEventListener('submit', () => document.body.setAttribute('data-sent', ''), true),
  );
  await field.press('Enter');
  expect(await page.locator('body').getAttribute('data-sent')).toBeNull();
  await field.press('Escape');
  await expect(field).toHaveAttribute('aria-expanded', 'false');
  await field.press('Enter');
  await expect(page.getByLabel('Title')).toHaveCount(0);
});
