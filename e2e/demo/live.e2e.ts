import { expect, type JSHandle, type Page } from '@playwright/test';

import { test } from '../support/demo-test';

const unseenOf = (page: Page) => page.getByRole('button', { name: /new (message|post)/ });

function write(origin: string, text: string) {
  const body = JSON.stringify({ author: 'Baker', text });
  return fetch(`${origin}/wp-json/demo/v1/messages`, { method: 'POST', body });
}

/** The others talk by themselves too, so the server is asked how many have come. */
async function countOn(origin: string): Promise<number> {
  const reply = await fetch(`${origin}/wp-json/demo/v1/messages?before=2`);
  return ((await reply.json()) as { total: number }).total - 100_000;
}

for (const isPushed of [true, false]) {
  test(`at 1,500 ms, with ${isPushed ? 'pushes' : 'polls alone'}, history loads, the row being read stays, and the count is exact`, async ({
    page,
    demo,
    demoServer: { url },
    setSwitches,
  }) => {
    if (!isPushed) await page.route('**/demo/v1/events', (route) => route.fulfill({ status: 503 }));
    await demo.open('/chat');
    await expect(page.locator('.message').last()).toBeInViewport();
    await demo.wire.quiet();
    await setSwitches({ latency: 1500 });
    await demo.scroller.evaluate((scroller) => scroller.scrollBy(0, -300));
    await expect(page.getByRole('button', { name: 'Latest messages' })).toBeVisible();
    const latestOf = async () =>
      Number(await demo.list.locator('[aria-setsize]').first().getAttribute('aria-setsize'));
    const seen = (await latestOf()) - 100_000;

    const talk = setInterval(() => void write(url, 'Still here'), 400);
    let watched: JSHandle<Set<number>>;
    try {
      await demo.scroller.evaluate((scroller) => scroller.scrollTo(0, 0));
      await expect(demo.list.locator('.list-more')).toBeVisible();
      await demo.scroller.evaluate((scroller) => scroller.scrollTo(0, 0));
      const row = await demo.list.locator('.message').nth(2).elementHandle();
      watched = await row.evaluateHandle(async (element) => {
        await new Promise(requestAnimationFrame);
        const tops = new Set<number>();
        const watch = () => {
          tops.add(element.getBoundingClientRect().top);
          requestAnimationFrame(watch);
        };
        watch();
        return tops;
      });
      await expect.poll(() => demo.scroller.evaluate((it) => it.scrollTop)).toBeGreaterThan(1000);
      await Promise.all(Array.from({ length: 200 }, (_, at) => write(url, `Burst ${at}`)));
    } finally {
      clearInterval(talk);
    }

    await expect(async () => {
      const count = (await countOn(url)) - seen;
      expect(count).toBeGreaterThan(200);
      await expect(unseenOf(page)).toHaveText(`${count} new messages ↓`, { timeout: 100 });
    }).toPass({ timeout: 60_000 });
    const tops = await watched.evaluate((all) => [...all]);
    expect(Math.max(...tops) - Math.min(...tops)).toBeLessThan(1);

    await unseenOf(page).click();
    await expect(demo.list.locator('[aria-posinset="1"]')).toBeInViewport();
    await expect(page.getByRole('textbox', { name: 'Message' })).toBeFocused();
  });
}

test('a message whose reply is lost is ended by its echo, and shows once', async ({
  page,
  demo,
  setSwitches,
}) => {
  const stream = page.waitForResponse('**/demo/v1/events');
  await demo.open('/chat');
  await stream;
  await setSwitches({ loseReplies: true });
  await page.getByRole('textbox', { name: 'Message' }).fill('Did it arrive?');
  await page.keyboard.press('Enter');
  const message = page.locator('.message', { hasText: 'Did it arrive?' });
  await expect(message.getByRole('link')).toBeVisible();
  await expect(message).toHaveCount(1);
  await expect(demo.writes).toHaveCount(0);
});

test('the Posts page offers the posts that a poll has found, and keeps the place', async ({
  page,
  demo,
  embedded,
}) => {
  await demo.open();
  await expect(demo.rows.first()).toBeVisible();
  await demo.scroller.evaluate((scroller) => scroller.scrollBy(0, 1500));
  await demo.wire.quiet();
  const place = await demo.place();
  await embedded.publish('First news');
  await embedded.publish('Second news');
  await expect(unseenOf(page)).toHaveText('2 new posts ↑', { timeout: 30_000 });
  await demo.expectPlace(place);
  await unseenOf(page).click();
  await expect(demo.link('Second news')).toBeInViewport();
  await expect(unseenOf(page)).toBeHidden();
});
