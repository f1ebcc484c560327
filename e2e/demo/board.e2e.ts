import { expect, type Locator, type Page } from '@playwright/test';

import { test } from '../support/demo-test';
import { tabTo } from '../support/tab-to';

const column = (page: Page, name: string) => page.getByRole('list', { name });
const card = (list: Locator, id: number) =>
  list.getByRole('listitem').filter({ has: list.page().locator(`#grip-${id}`) });

async function boxOf(locator: Locator) {
  const box = await locator.boundingBox();
  if (!box) throw new Error('It is not on screen.');
  return box;
}

test('a card dragged 200 rows down another column lands where it was dropped, and is there after a reload', async ({
  page,
  demo,
}) => {
  const logged: string[] = [];
  page.on('console', (it) => ['error', 'warning'].includes(it.type()) && logged.push(it.text()));
  const [ideas, writing] = [column(page, 'Ideas'), column(page, 'Writing')];
  await demo.open('/board');
  await card(ideas, 2).hover();
  const view = await boxOf(demo.scroller.nth(1));
  const x = view.x + view.width / 2;
  await page.mouse.down();
  await page.mouse.move(x, view.y + view.height - 1, { steps: 10 });
  await page.waitForFunction(() => document.querySelector('#grip-1205'), null, { timeout: 60_000 });
  await page.mouse.move(x, view.y + view.height / 2);
  await demo.wire.quiet();

  const target = await page.evaluate(
    ([x = 0, y = 0]) => {
      const row = document.elementFromPoint(x, y)?.closest('[role=listitem]');
      return { position: Number(row?.ariaPosInSet), top: row?.getBoundingClientRect().top ?? 0 };
    },
    [x, view.y + view.height / 2],
  );
  expect(target.position).toBeGreaterThan(195);
  await page.mouse.move(x, target.top + 8);
  await page.mouse.up();
  await expect(card(writing, 2)).toHaveAttribute('aria-posinset', String(target.position));
  await expect(card(writing, 2)).toBeInViewport();
  await expect(card(ideas, 2)).toHaveCount(0);
  await expect(card(writing, 2)).not.toContainText('waiting');

  await page.reload();
  await expect(card(writing, 2)).toHaveAttribute('aria-posinset', String(target.position));
  expect(logged).toEqual([]);
});

test('a card is moved by keyboard alone while offline, and the server hears of it later', async ({
  page,
  demo,
  demoServer,
  setSwitches,
}) => {
  const [ideas, writing] = [column(page, 'Ideas'), column(page, 'Writing')];
  await demo.open('/board');
  await expect(card(writing, 1001)).toBeVisible();
  await tabTo(page, page.locator('#grip-1'));
  await setSwitches({ offline: true });
  for (const [key, list, position] of [
    ['ArrowDown', ideas, 2],
    ['ArrowRight', writing, 1],
    ['ArrowDown', writing, 2],
    ['ArrowDown', writing, 3],
    ['ArrowUp', writing, 2],
  ] as const) {
    await page.keyboard.press(key);
    await expect(card(list, 1)).toHaveAttribute('aria-posinset', String(position));
    await expect(card(list, 1).getByRole('button')).toBeFocused();
  }
  await expect(page.locator('.cdk-live-announcer-element')).toHaveText('Writing, place 2');

  await page.reload();
  await expect(card(writing, 1)).toContainText('waiting');
  await setSwitches({ offline: false });
  await page.evaluate(() => dispatchEvent(new Event('online')));
  await expect(card(writing, 1)).not.toContainText('waiting', { timeout: 30_000 });
  const reply = await fetch(`${demoServer.url}/wp-json/demo/v1/cards?column=writing&per_page=3`);
  expect(await reply.json()).toMatchObject({ items: [{ id: 1001 }, { id: 1 }, { id: 1002 }] });
});

test('a card is dragged by touch after a long press, and a swipe scrolls', async ({
  page,
  demo,
}) => {
  const devTools = await page.context().newCDPSession(page);
  const touch = (type: 'touchStart' | 'touchMove' | 'touchEnd', x = 0, y = 0) =>
    devTools.send('Input.dispatchTouchEvent', {
      type,
      touchPoints: type === 'touchEnd' ? [] : [{ x, y }],
    });
  const writing = column(page, 'Writing');
  await devTools.send('Emulation.setTouchEmulationEnabled', { enabled: true });
  await demo.open('/board');
  const [from, to] = [
    await boxOf(card(column(page, 'Ideas'), 1)),
    await boxOf(card(writing, 1003)),
  ];
  await touch('touchStart', from.x + 100, from.y + 20);
  const pressedAt = Date.now();
  await page.waitForFunction((time) => Date.now() > time + 300, pressedAt);
  for (const x of [from.x + 130, to.x + 50, to.x + 60]) await touch('touchMove', x, to.y + 8);
  await touch('touchEnd');
  await expect(card(writing, 1)).toHaveAttribute('aria-posinset', '3');

  await touch('touchStart', to.x + 60, to.y + 200);
  await page.clock.setFixedTime(0);
  for (const y of [150, 100, 50]) await touch('touchMove', to.x + 60, to.y + y);
  await touch('touchEnd');
  await expect.poll(() => demo.scroller.nth(1).evaluate((it) => it.scrollTop)).toBeGreaterThan(50);
});
