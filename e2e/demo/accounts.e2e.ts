import { expect } from '@playwright/test';

import { test } from '../support/demo-test';

test("a user's writes outlast their session and another user's, and arrive as theirs", async ({
  page,
  demo,
  wordpress,
}) => {
  const signIn = async (user: string, id: number) =>
    demo.connect({ url: wordpress.access.url, user, password: await wordpress.renewPassword(id) });
  const publish = async (title: string) => {
    await demo.writeDraft(title);
    await demo.button(`Publish ${title}`).click();
  };
  const [first, second] = [await wordpress.addUser('first'), await wordpress.addUser('second')];

  await signIn('first', first);
  await demo.writeDraft('Private to the first');
  await demo.writeDraft('First one');
  await demo.writeDraft('First two');
  await demo.wire.quiet();
  await wordpress.renewPassword(first);
  for (const title of ['First one', 'First two']) await demo.button(`Publish ${title}`).click();
  await expect(demo.writes).toHaveCount(2);
  await expect(demo.writes.first()).toContainText('not allowed to create posts');

  await signIn('second', second);
  await publish('Second one');
  await expect.poll(() => wordpress.copiesOf('Second one')).toEqual([`${second} publish`]);
  await expect(demo.writes).toHaveCount(0);
  await expect(demo.list).not.toContainText(/First (one|two)|Private to the first/);
  await demo.link('Site').click();
  await demo.button('Sign out').click();
  await expect(demo.link('Drafts')).toHaveCount(0);
  await page.reload();
  expect(await wordpress.copiesOf('First one')).toEqual([]);

  await signIn('first', first);
  for (const title of ['First one', 'First two']) {
    await expect.poll(() => wordpress.copiesOf(title)).toEqual([`${first} publish`]);
  }
  await expect(demo.writes).toHaveCount(0);
  await demo.link('Drafts').click();
  await expect(demo.rows.first()).toContainText('Private to the first');
  expect(await wordpress.copiesOf('First one')).toHaveLength(1);
});

test('a create whose reply is lost makes one post on WordPress', async ({
  page,
  demo,
  wordpress,
}) => {
  const title = 'Lost reply: café';
  let creates = 0;
  await page.route('**/wp/v2/posts?*', async (route) => {
    if (route.request().method() !== 'POST') return route.fallback();
    creates++;
    await route.fetch();
    await route.abort();
  });
  await demo.connect(wordpress.access);
  await demo.writeDraft(title);
  await demo.button(`Publish ${title}`).click();
  await expect.poll(() => creates).toBe(1);
  await expect(demo.writes).toHaveCount(0);
  await demo.refresh();
  await expect(demo.rows.filter({ hasText: title })).toHaveCount(1);
  expect([creates, await wordpress.copiesOf(title)]).toEqual([1, ['1 publish']]);
});
