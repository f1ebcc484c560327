import { expect } from '@playwright/test';

import { test } from '../support/demo-test';

test('the gallery scrolls with the window, under the demo’s header, to what follows it', async ({
  page,
  demo,
}) => {
  await demo.open('/gallery');
  await expect(page.locator('figure').first()).toBeInViewport();
  await page.mouse.wheel(0, 1500);
  const month = demo.list.locator('.list-stuck');
  await expect.poll(async () => (await month.boundingBox())?.y).toBe(64);

  await page.evaluate(() => scrollTo(0, document.body.scrollHeight));
  await expect(demo.list.locator('[aria-posinset="20000"] figure')).toBeInViewport();
  await expect(page.getByText('That is all 20,000 pictures.')).toBeInViewport();
});

test('the chat follows new messages at the bottom, and offers them anywhere else', async ({
  page,
  demo,
  demoServer,
}) => {
  const write = (text: string) =>
    fetch(`${demoServer.url}/wp-json/demo/v1/messages`, {
      method: 'POST',
      body: JSON.stringify({ author: 'Baker', text }),
    });
  const unseen = page.getByRole('button', { name: /new messages?/ });
  await demo.open('/chat');
  await page.getByRole('textbox', { name: 'Message' }).fill('<b>Hello</b>');
  await page.keyboard.press('Enter');
  await expect(demo.list.getByText('<b>Hello</b>').first()).toBeInViewport();
  await expect(demo.writes).toHaveCount(0);
  await write('An answer');
  await expect(page.getByText('An answer')).toBeInViewport();
  await expect(demo.list.getByText('<b>Hello</b>')).toHaveCount(1);
  await expect(unseen).toBeHidden();

  await demo.scroller.evaluate((scroller) => scroller.scrollBy(0, -900));
  await demo.wire.quiet();
  const read = await page.locator('.message').nth(6).elementHandle();
  const box = await read.boundingBox();
  await write('Are you there?');
  await expect(unseen).toBeVisible();
  expect((await read.boundingBox())?.y).toBeCloseTo(box?.y ?? NaN, 0);
  await unseen.click();
  await expect(page.getByText('Are you there?')).toBeInViewport();
  await expect(unseen).toBeHidden();
});

test('a link opens the chat at message 50,000, a reload returns there with the API down, and the latest is a click away', async ({
  page,
  demo,
}) => {
  const linked = page.locator('.message.linked');
  // Any request after the third waits until the message has shown.
  let requests = 0;
  await page.route('**/demo/v1/messages?*', async (route) => {
    if (++requests > 3) await linked.waitFor();
    await route.continue();
  });
  await demo.open('/chat?message=50000');
  await expect(linked).toBeInViewport();
  await expect(linked.getByRole('link')).toHaveAttribute('href', '/chat?message=50000');

  // Two polls leave the reader there, and read nothing between the latest page and this one.
  const top = (await linked.boundingBox())?.y;
  await demo.wire.restart();
  const polls = () =>
    demo.wire.requests.filter((it) => !/before|after|around/.test(it.url())).length;
  await expect.poll(polls, { timeout: 20_000 }).toBeGreaterThanOrEqual(2);
  expect((await linked.boundingBox())?.y).toBeCloseTo(top ?? NaN, 0);
  expect(demo.wire.requests.filter((it) => /before=9\d{4}/.test(it.url()))).toEqual([]);

  await page.route('**/wp-json/**', (route) => route.abort('connectionrefused'));
  await page.reload();
  await expect(linked).toBeInViewport();

  await page.getByRole('button', { name: /Latest messages|new messages?/ }).click();
  await expect(page.locator('a[href="/chat?message=100000"]')).toBeInViewport();
  await expect(page).toHaveURL(/chat$/);
});

test('a link to no message says so, and shows the latest', async ({ page, demo }) => {
  await demo.open('/chat?message=999999');
  await expect(page.getByRole('alert')).toHaveText('The link leads to no message.');
  await expect(page.locator('a[href="/chat?message=100000"]')).toBeInViewport();
});

for (const [name, row] of [
  ['Gallery', 'figure'],
  ['Chat', '.message'],
] as const) {
  test(`the ${name} loads when the server is back`, async ({ page, demo }) => {
    await demo.open();
    await expect(demo.rows.first()).toBeVisible();
    const switched = page.waitForResponse('**/control');
    await page.getByRole('switch', { name: 'Offline' }).check();
    await switched;
    await demo.link(name).click();
    await expect(demo.list.getByRole('button')).toBeVisible();
    await expect(page.getByText('That is all')).toBeHidden();

    await page.getByRole('switch', { name: 'Offline' }).uncheck();
    await expect(page.locator(row).first()).toBeVisible();
  });
}

test('an offer to undo stays in view in the gallery', async ({ page, demo, embedded }) => {
  await embedded.publish('Doomed');
  await demo.open();
  await demo.button('Trash Doomed').click();
  await demo.link('Gallery').click();
  await expect(page.locator('figure').first()).toBeInViewport();
  await expect(demo.button('Undo')).toBeInViewport();
});
