import { expect } from '@playwright/test';

import { test } from '../support/demo-test';

test('a local draft survives a reload, and is one row while it is published', async ({
  page,
  demo,
  wordpress,
}) => {
  const title = 'Written in the browser';
  const draft = demo.rows.filter({ hasText: title });
  await demo.connect(wordpress.access);
  await demo.writeDraft(title);
  await page.reload();
  await expect(draft).toContainText('Local draft');
  expect(await wordpress.ids({ status: 'publish,draft', search: title })).toEqual([]);

  await demo.connect(wordpress.access); // The reload has lost the password.
  await demo.link('All').click();
  await expect(draft).toBeVisible();
  await demo.wire.restart();
  const watch = await demo.list.evaluateHandle((list, title) => {
    const [counts, elements] = [new Set<number>(), new Set<Element>()];
    const look = () => {
      const rows = Array.from(list.querySelectorAll('demo-post-row'));
      const matches = rows.filter((row) => row.textContent.includes(title));
      counts.add(matches.length);
      for (const row of matches) elements.add(row);
    };
    new MutationObserver(look).observe(list, {
      subtree: true,
      childList: true,
      characterData: true,
    });
    look();
    return () => ({ counts: [...counts], elements: elements.size });
  }, title);

  await demo.button(`Publish ${title}`).click();
  // The label goes at once, but the id is the server's only when it has answered.
  await expect(draft.getByRole('link')).toHaveAttribute('href', /posts\/\d+$/);
  await expect(draft).not.toContainText('Local draft');
  await demo.refresh();

  const created = await wordpress.ids({ search: title });
  expect(created).toHaveLength(1);
  await expect(demo.row(created[0] ?? 0)).toContainText(title);
  expect(await watch.evaluate((report) => report())).toEqual({ counts: [1], elements: 1 });
  // The row's height may change, and bring another post within the prefetch distance.
  expect(demo.wire.fetchedItems).not.toContain(created[0]);
  await page.reload();
  await expect(draft).toHaveCount(1);
});

test('an edit shows in every list before WordPress has answered', async ({
  page,
  demo,
  wordpress,
}) => {
  const id = await wordpress.publish('Medlar jam');
  await demo.connect(wordpress.access);
  await demo.search('medlar');
  await expect(demo.rows).toHaveCount(1);

  let answer!: () => void;
  const answered = new Promise<void>((resolve) => (answer = resolve));
  await page.route(`**/posts/${id}?*`, (route) => answered.then(() => route.continue()));
  await demo.rename('Medlar jam', 'Medlar jelly');
  await expect(demo.row(id)).toContainText('Medlar jelly');
  await demo.link('Posts').click();
  await expect(demo.rows.nth(1)).toBeVisible();
  await expect(demo.row(id)).toContainText('Medlar jelly');

  answer();
  await expect.poll(async () => (await wordpress.read(id)).title.raw).toBe('Medlar jelly');
});

test('a post is trashed unless that is undone', async ({ demo, wordpress }) => {
  const id = await wordpress.publish('Second thoughts');
  await demo.connect(wordpress.access);

  await demo.button('Trash Second thoughts').click();
  await expect(demo.row(id)).toHaveCount(0);
  await demo.button('Undo').click();
  await expect(demo.row(id)).toBeVisible();
  await demo.wire.quiet();
  expect((await wordpress.read(id)).status).toBe('publish');

  await demo.button('Trash Second thoughts').click();
  await expect(demo.button('Undo')).toBeVisible();
  await expect(demo.button('Undo')).toBeHidden(); // The notice runs out.
  await expect.poll(async () => (await wordpress.read(id)).status).toBe('trash');
  await demo.wire.quiet();
  await expect(demo.row(id)).toHaveCount(0);
});

test('a draft published from its own page can be reloaded there', async ({ page, demo }) => {
  await demo.open();
  await demo.writeDraft('Own page');
  await demo.link('Own page').click();
  await demo.button('Publish').click();
  await expect(page).toHaveURL(/posts\/100001$/);
  await page.reload();
  await expect(page.getByRole('heading', { level: 1 })).toHaveText('Own page');
});
