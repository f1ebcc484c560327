import { AxeBuilder } from '@axe-core/playwright';
import { expect, type Locator } from '@playwright/test';

import { test } from '../support/demo-test';
import { tabTo } from '../support/tab-to';

test('the demo works by keyboard alone', async ({ page, demo, embedded }) => {
  const { keyboard } = page;
  const ids = await embedded.ids({ status: 'draft', search: 'garden' }, 80);
  const rowAt = (position: number) => demo.list.locator(`[aria-posinset="${position}"]`);
  const opened = demo.row(ids[69] ?? 0);
  await demo.open();

  await test.step('choose a tab and search', async () => {
    await tabTo(page, demo.link('Drafts'));
    await keyboard.press('Enter');
    await tabTo(page, page.getByRole('searchbox'));
    await keyboard.type('garden');
    await expect(page).toHaveURL(/status=draft&search=garden$/);
    await expect(rowAt(1).locator('a')).toHaveAttribute('href', `/posts/${String(ids[0])}`);
  });

  await test.step('walk into the second page', async () => {
    await tabTo(page, demo.scroller);
    for (let position = 1; position <= 70; position++) {
      await expect(rowAt(position)).toBeAttached();
      await keyboard.press('ArrowDown');
      await expect(rowAt(position)).toBeFocused();
    }
    await expect(opened).toBeInViewport();
  });

  await test.step('open and edit a post', async () => {
    await keyboard.press('Enter');
    await expect(page).toHaveURL(new RegExp(`/posts/${String(ids[69])}$`));
    await expect(page.getByRole('heading', { level: 1 })).toBeFocused();
    await tabTo(page, demo.button('Edit'), 'Shift+Tab');
    await keyboard.press('Enter');
    await expect(page.getByLabel('Title')).toBeFocused();
    await keyboard.press('ControlOrMeta+A');
    await keyboard.type('A typed garden\n');
    await expect(page.getByRole('heading', { name: 'A typed garden' })).toBeFocused();
    await tabTo(page, demo.button('Back'), 'Shift+Tab');
    await keyboard.press('Enter');
    await expect(opened).toContainText('A typed garden');
  });

  await test.step('trash it and undo that', async () => {
    await tabTo(page, demo.scroller);
    await tabTo(page, demo.button('Trash A typed garden'));
    await keyboard.press('Enter');
    await expect(opened).toHaveCount(0);
    // The row leaves at once, but the notice comes only when the write is on disk.
    await expect(demo.button('Undo')).toBeVisible();
    await keyboard.press('Control+End');
    await keyboard.press('Tab');
    await expect(demo.button('Undo')).toBeFocused();
    await keyboard.press('Enter');
    await expect(opened).toBeVisible();
  });

  await test.step('work a switch', async () => {
    const offline = page.getByRole('switch', { name: 'Offline' });
    await tabTo(page, offline);
    await keyboard.press('Space');
    await expect(offline).toBeChecked();
  });
});

const SCREENS = [
  { colorScheme: 'light', width: 1280 },
  { colorScheme: 'dark', width: 1280 },
  { colorScheme: 'light', width: 375 },
  { colorScheme: 'dark', width: 375 },
] as const;

test('axe finds no violation, in light and dark at two widths', async ({
  page,
  demo,
  setSwitches,
}) => {
  test.setTimeout(300_000);
  async function check(view: string, sign: Locator): Promise<void> {
    await expect(sign).toBeVisible();
    for (const { colorScheme, width } of SCREENS) {
      await page.emulateMedia({ colorScheme });
      await page.setViewportSize({ width, height: 800 });
      const { violations } = await new AxeBuilder({ page }).setLegacyMode().analyze();
      const found = violations.flatMap(({ id, nodes }) =>
        nodes.map(({ html }) => `${id}: ${html}`),
      );
      expect.soft(found, `${view}, ${colorScheme}, ${width} px`).toEqual([]);
    }
  }

  await demo.open('/posts/new');
  await check('the editor', demo.button('Save'));

  await page.getByRole('combobox').press('ArrowDown');
  await check('the picker', page.locator('[role=option][data-kind=item]').first());
  await page.getByRole('combobox').fill('nosuchword');
  await check('the empty picker', page.getByText('No post matches.'));

  await demo.link('Posts').click();
  await demo.writeDraft('A local draft');
  await demo.button('Requests and switches').click();
  // The notice's animation is its timer, and the checks may take longer than that.
  await page.addStyleTag({ content: '.timed::after { animation-play-state: paused !important }' });
  await demo.rows.nth(1).getByTitle('Trash').click();
  await check('the list with a notice', demo.button('Undo'));
  await demo.button('Dismiss').click();

  await demo.link('A local draft').click();
  await check('a post', demo.button('Publish'));

  await demo.link('Table').click();
  await check('the table', page.locator('td a').first());

  await demo.link('Scrolling').click();
  await page.getByRole('checkbox').nth(1).check();
  await check('the scrolling table', page.getByText('1 selected'));

  await demo.link('Board').click();
  await check('the board', page.locator('article').first());

  await demo.link('Gallery').click();
  await check('the gallery', page.locator('figure').first());

  await demo.link('Chat').click();
  await check('the chat', page.locator('.message').last());

  await demo.link('Titles').click();
  await check('the titles', demo.list.getByRole('link').first());

  await demo.link('Site').click();
  await check('the site setting', demo.button('Connect'));

  await demo.open('/?search=nosuchword');
  await check('an empty list', demo.list.getByText('Nothing to show'));

  await setSwitches({ offline: true });
  await demo.link('Posts').click();
  await demo.button('Refresh').click();
  await check('an error over stored rows', demo.button('Retry'));
});
