import { expect, type Page } from '@playwright/test';

import { test } from '../support/demo-test';
import { tabTo } from '../support/tab-to';

/** The browser's own accessibility tree: the first node with each role, and its properties. */
async function treeOf(page: Page) {
  const devTools = await page.context().newCDPSession(page);
  const { nodes } = await devTools.send('Accessibility.getFullAXTree');
  const byId = new Map(nodes.map((node) => [node.nodeId, node]));
  const roleOf = (node: (typeof nodes)[number]) => String(node.role?.value);
  /** Generic containers are passed over, as by a screen reader. */
  const childrenOf = (node: (typeof nodes)[number] | undefined): typeof nodes =>
    (node?.childIds ?? [])
      .flatMap((id) => byId.get(id) ?? [])
      .flatMap((it) => (it.ignored || roleOf(it) === 'generic' ? childrenOf(it) : it));
  const first = (role: string) => nodes.find((it) => !it.ignored && roleOf(it) === role);
  return {
    rolesIn: (role: string) => [...new Set(childrenOf(first(role)).map(roleOf))],
    rolesInRows: () =>
      [
        ...new Set(
          nodes
            .filter((it) => roleOf(it) === 'row')
            .flatMap(childrenOf)
            .map(roleOf),
        ),
      ].sort(),
    propertiesOf: (role: string) =>
      Object.fromEntries(
        (first(role)?.properties ?? []).map(({ name, value }): [string, unknown] => [
          name,
          value.value ?? true,
        ]),
      ),
  };
}

const rowAt = (page: Page, position: number) => page.locator(`[aria-rowindex="${position + 1}"]`);

test('the table is a grid that works by keyboard alone', async ({ page, demo, embedded }) => {
  const { keyboard } = page;
  const ids = await embedded.ids({}, 6);
  const count = page.locator('.count');
  await demo.open('/table/scrolling');
  await expect(rowAt(page, 1)).toContainText(String(ids[0]));

  await expect(rowAt(page, 1)).toHaveCSS('display', 'grid');
  const tree = await treeOf(page);
  expect(tree.rolesIn('grid')).toEqual(expect.arrayContaining(['row']));
  expect(tree.rolesIn('grid').filter((it) => !it.startsWith('row'))).toEqual([]);
  expect(tree.rolesInRows()).toEqual(['columnheader', 'gridcell']);
  expect(tree.propertiesOf('grid')).toMatchObject({ multiselectable: true });
  await expect(page.getByRole('grid', { name: 'Posts' })).toHaveAttribute('aria-rowcount', '89942');

  await test.step('it is one tab stop', async () => {
    await tabTo(page, demo.button('Trash'));
    await keyboard.press('Tab');
    await expect(rowAt(page, 1).getByRole('checkbox')).toBeFocused();
    await keyboard.press('ArrowDown');
    await keyboard.press('Tab');
    await expect(demo.list.locator(':focus')).toHaveCount(0);
    await keyboard.press('Shift+Tab');
    await expect(rowAt(page, 2).getByRole('checkbox')).toBeFocused();
    await keyboard.press('Shift+Tab');
    await expect(demo.button('Trash')).toBeFocused();
  });

  await test.step('select three, trash them and undo', async () => {
    for (const key of ['Tab', 'Space', 'Shift+ArrowDown', 'Shift+ArrowDown'])
      await keyboard.press(key);
    await expect(count).toHaveText('3 selected');
    await expect(page.getByRole('row', { selected: true }).locator(':checked')).toHaveCount(3);
    await keyboard.press('Shift+Tab');
    await keyboard.press('Enter');
    await expect(page.getByText('Trashed 3 posts')).toBeVisible();
    await expect(rowAt(page, 2)).toContainText(String(ids[4]));
    await tabTo(page, demo.button('Undo'));
    await keyboard.press('Enter');
    await expect(rowAt(page, 2)).toContainText(String(ids[1]));
  });

  await test.step('go to the last cell, and sort from the header', async () => {
    await keyboard.press('Shift+Tab');
    await tabTo(page, demo.button('Trash'), 'Shift+Tab');
    await keyboard.press('Tab');
    await keyboard.press('Control+End');
    await expect(rowAt(page, 89_941).getByRole('gridcell').last()).toBeFocused();
    await expect(page.locator(':focus')).toBeInViewport();
    for (const key of ['Control+Home', 'ArrowRight', 'Enter']) await keyboard.press(key);
    const [first] = await embedded.ids({ orderby: 'title', order: 'asc' }, 1);
    await expect(rowAt(page, 1)).toContainText(String(first));
    await expect(page.getByRole('columnheader', { name: 'Title' })).toHaveAttribute(
      'aria-sort',
      'ascending',
    );
  });
});

test('“Select all” trashes all but the unticked, and Undo brings them back', async ({
  page,
  demo,
  embedded,
}) => {
  const ids = await embedded.ids({}, 3);
  await demo.open('/table/scrolling');
  await demo.button('Select all 89,941').click();
  await rowAt(page, 2).getByRole('checkbox').uncheck();
  await expect(page.locator('.count')).toHaveText('89,940 selected');
  await demo.button('Trash').click();
  await expect(page.getByRole('checkbox')).toHaveCount(1);
  expect(await embedded.ids()).toEqual([ids[1]]);
  await demo.button('Undo').click();
  await expect(demo.button('Select all 89,941')).toBeVisible();
});

test('a Shift-click from row 3 to row 5,000 selects exactly the lasting ids, while the server changes', async ({
  page,
  demo,
  embedded,
}) => {
  const before = await embedded.ids({}, 5100);
  await demo.open('/table/scrolling');
  await rowAt(page, 3).getByRole('checkbox').check();
  await demo.scroller.evaluate((it) => it.scrollTo(0, (it.scrollHeight * 4990) / 89_941));
  await page.waitForFunction(() => {
    const rows = document.querySelectorAll('.list-row:not(.list-parked)');
    const rest = 5001 - Number(rows[rows.length >> 1]?.ariaRowIndex);
    rows[0]?.closest('[role=grid]')?.scrollBy(0, Math.max(-500, Math.min(20 * rest, 500)));
    return Math.abs(rest) < 2;
  });
  await rowAt(page, 5000).scrollIntoViewIfNeeded();
  await demo.wire.restart();

  const trashed = new Set<number>();
  await page.route(/orderby=date/, async (route) => {
    const id = before[100 + ((trashed.size * 1231) % 4700)] ?? 0;
    trashed.add(id);
    await embedded.trash(id);
    if (trashed.size % 2 === 0) await embedded.publish('Written meanwhile');
    await route.continue();
  });
  await rowAt(page, 5000)
    .getByRole('checkbox')
    .click({ modifiers: ['Shift'] });
  await expect(page.locator('.count')).toHaveText(/^4,9\d\d selected/, { timeout: 60_000 });
  await page.unrouteAll({ behavior: 'wait' });
  console.log(
    `The range took ${demo.wire.idRequests.length} requests, with ${trashed.size} deletions`,
  );
  expect(trashed.size).toBeGreaterThan(80);
  expect(demo.wire.fetchedItems).toEqual([]);

  const sent = page.waitForRequest(/demo\/v1\/status/);
  await demo.button('Trash').click();
  const { ids } = (await sent).postDataJSON() as { ids: number[] };
  const isLasting = (id: number) => !trashed.has(id);
  expect(ids.filter(isLasting)).toEqual(before.slice(2, 5000).filter(isLasting));
});

test('the picker is a combobox that works by keyboard alone, and reopens on row 50,000', async ({
  page,
  demo,
  embedded,
}) => {
  const { keyboard } = page;
  const [id, far] = [await embedded.idAt(0), await embedded.idAt(49_999)];
  const field = page.getByRole('combobox', { name: 'Related post' });
  await embedded.relate(id, far);
  await demo.open(`/posts/${id}`);
  const relatedTitle = await page.getByText('Related:').getByRole('link').innerText();
  await tabTo(page, demo.button('Edit'), 'Shift+Tab');
  await keyboard.press('Enter');
  await expect(field).toHaveValue(relatedTitle);

  await tabTo(page, field);
  await keyboard.press('ArrowDown');
  const chosen = page.getByRole('option', { selected: true });
  await expect(chosen).toBeInViewport();
  await expect(chosen).toHaveAttribute('aria-posinset', '50000');
  await expect(chosen).toHaveAttribute('aria-setsize', '89941');
  const tree = await treeOf(page);
  expect(tree.rolesIn('listbox')).toEqual(['option']);
  expect(tree.propertiesOf('combobox')).toMatchObject({
    expanded: true,
    focused: true,
    autocomplete: 'list',
    controls: expect.anything(),
    activedescendant: expect.anything(),
  });
  await keyboard.press('ArrowDown');
  const nextId = await page.locator('[role=option][aria-posinset="50001"]').getAttribute('id');
  await expect(field).toHaveAttribute('aria-activedescendant', String(nextId));
  await keyboard.press('Escape');
  await expect(field).toHaveAttribute('aria-expanded', 'false');

  await keyboard.press('ControlOrMeta+A');
  await keyboard.type('arden');
  await keyboard.press('Home');
  await keyboard.type('g');
  await expect(field).toHaveValue('garden');
  const found = await embedded.idAt(1, { search: 'garden' });
  const second = page.locator('[aria-busy=false] [aria-posinset="2"] .option');
  await expect(second.locator('..')).toHaveAttribute(
    'aria-setsize',
    String((await embedded.ids({ search: 'garden' })).length),
  );
  const title = await second.innerText();
  for (const key of ['ArrowDown', 'ArrowDown', 'Enter']) await keyboard.press(key);
  await expect(field).toHaveValue(title);
  await keyboard.press('Tab');
  await expect(demo.button('Save')).toBeFocused();
  await keyboard.press('Enter');
  await expect(demo.link(title)).toHaveAttribute('href', `/posts/${found}`);
});
