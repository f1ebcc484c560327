import { expect, type Page } from '@playwright/test';

import { DemoPage } from '../support/demo-page';
import { test } from '../support/demo-test';

/** Everything that the page's origin has stored, as text. */
async function storedText(page: Page): Promise<string> {
  const session = await page.evaluate(() => JSON.stringify(sessionStorage));
  return session + JSON.stringify(await page.context().storageState({ indexedDB: true }));
}

test('the password is never stored, and signing out leaves nothing', async ({
  page,
  demo,
  wordpress,
}) => {
  const { user, password } = wordpress.access;
  await demo.connect(wordpress.access);
  await demo.writeDraft('For my eyes only');
  await demo.wire.quiet();
  const stored = await storedText(page);
  expect(stored).toContain('For my eyes only');
  expect(stored).not.toContain(password);
  expect(stored).not.toContain(btoa(`${user}:${password}`));

  await demo.link('Site').click();
  const asked = page.waitForEvent('dialog').then((it) => it.accept().then(() => it.message()));
  await demo.button('Sign out').click();
  expect(await asked).toContain('One change has not reached the site');
  await demo.expectPosts(await wordpress.ids({}, 4));
  await expect(demo.link('Drafts')).toHaveCount(0);
  const left = await storedText(page);
  expect(left).not.toContain('For my eyes only');
  expect(left).not.toContain(`${user}@`);
});

test('signing out reaches the other tabs', async ({ context, page, demo, demoServer }) => {
  const other = new DemoPage(await context.newPage(), demoServer.url);
  await other.open();
  await other.writeDraft('Open in another tab');

  await demo.open('/site');
  page.once('dialog', (it) => void it.accept());
  await demo.button('Sign out').click();
  await expect(other.link('New draft')).toHaveCount(0);
  await expect(other.rows.first()).toBeVisible();
  await expect(other.list).not.toContainText('Open in another tab');
});

test('each site has its own posts', async ({ demo, embedded, wordpress }) => {
  await demo.open();
  await demo.writeDraft('Meant for the embedded server');
  await demo.connect(wordpress.access);
  await demo.link('Drafts').click();
  await demo.expectPosts(await wordpress.ids({ status: 'draft' }, 4));

  await demo.link('Site').click();
  await demo.button('Sign in to the embedded server').click();
  await demo.expectPosts(await embedded.ids({}, 4));
  await demo.link('Drafts').click();
  await expect(demo.rows.first()).toContainText('Meant for the embedded server');
});

test('a wrong password or address is explained', async ({ page, demo, wordpress }) => {
  await demo.open('/site');
  await page.getByLabel('Address').fill(wordpress.access.url);
  await page.getByLabel('User name').fill(wordpress.access.user);
  await page.getByLabel('Application password').fill('wrong');
  await demo.button('Connect').click();
  await expect(page.getByRole('alert')).toContainText('refused that user name');

  await page.getByLabel('Address').fill(new URL('/no-blog-here', page.url()).href);
  await demo.button('Connect').click();
  await expect(page.getByRole('alert')).toContainText('No WordPress posts were found');
});
