import { expect, type Request } from '@playwright/test';

import { DemoPage } from '../support/demo-page';
import { test } from '../support/demo-test';

const isCreate = (request: Request) => request.method() === 'POST' && /posts\?/.test(request.url());

test('changes made offline outlast the browser, and WordPress gets exactly those', async ({
  profile,
  wordpress,
}) => {
  const [second, third] = [await wordpress.publish('Second'), await wordpress.publish('Third')];
  const before = await wordpress.versions();

  await profile.visit(false, async ({ browser, demo }) => {
    await demo.connect(wordpress.access);
    await demo.link('All').click();
    await expect(demo.row(second)).toBeVisible();
    await demo.wire.quiet();
    await browser.setOffline(true);
    await demo.writeDraft('Written offline');
    await demo.button('Publish Written offline').click();
    await demo.rename('Written offline', 'Rewritten offline');
    await demo.rename('Second', 'Second, edited');
    await demo.button('Trash Third').click();
    await expect(demo.button('Undo')).toBeVisible();
  });

  await profile.visit(true, async ({ browser, page, demo }) => {
    await demo.open();
    await expect(demo.rows.first()).toContainText(/Rewritten offline.*waiting/s);
    await expect(demo.row(second)).toContainText(/Second, edited.*waiting/s);
    await expect(demo.row(third)).toHaveCount(0);
    await expect(demo.writes).toHaveCount(4);
    expect(await wordpress.versions()).toEqual(before);

    const sent: string[] = [];
    page.on('request', (it) => /POST|DELETE/.test(it.method()) && sent.push(it.method()));
    await browser.setOffline(false);
    await expect(demo.writes.first()).toContainText('Sign in again');
    await demo.link('Enter it again').click();
    await page.getByLabel('Application password').fill(wordpress.access.password);
    await demo.button('Connect').click();
    await expect(demo.writes).toHaveCount(0);
    expect(sent).toEqual(['POST', 'POST', 'POST', 'DELETE']);

    const after = await wordpress.versions();
    expect(
      after
        .filter((it) => !before.includes(it))
        .map((it) => it.split(': ')[1])
        .sort(),
    ).toEqual(['publish Rewritten offline', 'publish Second, edited', 'trash Third']);
    expect(after).toHaveLength(before.length + 1);
    await demo.refresh();
    await demo.expectPosts(await wordpress.ids({}, 4));
  });
});

for (const end of ['closes', 'crashes'] as const) {
  test(`nothing is lost or repeated when the page that is sending ${end}`, async ({
    context,
    demo,
    demoServer,
    embedded,
    page,
    setSwitches,
  }) => {
    const senderPage = await context.newPage();
    const sender = new DemoPage(senderPage, demoServer.url);
    await sender.open();
    await sender.writeDraft('Sent once');
    await setSwitches({ latency: 10_000 });
    const firstAttempt = senderPage.waitForRequest(isCreate);
    await sender.button('Publish Sent once').click();
    const key = (await firstAttempt).headers()['idempotency-key'];
    await sender.rename('Sent once', 'Sent once, then edited');
    await demo.open();
    await expect(demo.writes).toHaveCount(2);

    const secondAttempt = page.waitForRequest(isCreate);
    const devtools = await context.newCDPSession(senderPage);
    if (end === 'closes') await senderPage.close();
    else devtools.send('Page.crash').catch(() => undefined);
    expect((await secondAttempt).headers()['idempotency-key']).toBe(key);
    await setSwitches({ latency: 0 });
    await expect(demo.writes).toHaveCount(0);

    const ids = await embedded.ids({ search: '"Sent once"' });
    expect(ids).toHaveLength(1);
    await expect(demo.row(ids[0] ?? 0)).toContainText('Sent once, then edited');
    expect((await embedded.read(ids[0] ?? 0)).title.raw).toBe('Sent once, then edited');
  });
}

test('a message whose replies are lost arrives once', async ({ page, demo, demoServer }) => {
  // An echo, by push or by poll, would end the write before it is repeated.
  await page.route(/\/demo\/v1\/.*events/, (route) => route.abort());
  await demo.open('/chat');
  await expect(page.locator('.message').first()).toBeVisible();
  await page.route(/\/demo\/v1\/messages\?/, () => undefined);
  await page.getByLabel('Replies to writes are lost').check();
  await page.getByRole('textbox', { name: 'Message' }).fill('Only once');
  await page.keyboard.press('Enter');
  await expect(demo.writes).toContainText('cannot be reached');
  await expect(page.locator('.message', { hasText: 'waiting' })).toContainText('Only once');

  await page.getByLabel('Replies to writes are lost').uncheck();
  await expect(demo.writes).toHaveCount(0);
  const reply = await fetch(`${demoServer.url}/wp-json/demo/v1/messages?per_page=100`);
  const { items } = (await reply.json()) as { items: { text: string }[] };
  expect(items.filter(({ text }) => text === 'Only once')).toHaveLength(1);
  await page.unrouteAll({ behavior: 'ignoreErrors' });
  await page.reload();
  await expect(page.locator('.message', { hasText: 'Only once' })).toHaveCount(1);
});

test('a refused edit stays until it is discarded, and signing out asks first', async ({
  page,
  demo,
  embedded,
}) => {
  const id = await embedded.publish('Before');
  await demo.open();
  await page.route(`**/posts/${id}?*`, (route) =>
    route.fulfill({ status: 403, json: { message: 'This post is locked.' } }),
  );
  await demo.rename('Before', 'After');
  await expect(demo.row(id)).toContainText(/After.*not saved/s);
  await expect(demo.writes).toContainText('This post is locked.');

  await demo.link('Site').click();
  const asked = page.waitForEvent('dialog').then((it) => it.dismiss().then(() => it.message()));
  await demo.button('Sign out').click();
  expect(await asked).toContain('One change has not reached the site');

  await demo.link('Posts').click();
  await demo.button('Discard: Edit “After”').click();
  await expect(demo.row(id)).toContainText('Before');
  await expect(demo.row(id)).not.toContainText('not saved');
});
