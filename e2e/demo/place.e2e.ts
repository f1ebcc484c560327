import { expect } from '@playwright/test';

import type { DemoPage, Place } from '../support/demo-page';
import { test } from '../support/demo-test';
import type { SiteClient } from '../support/site-client';

/** Stops some pages down, with the first row partly out of view. */
async function scrollDeep(demo: DemoPage, site: SiteClient): Promise<Place> {
  await demo.open();
  await demo.readTo(await site.idAt(150));
  await demo.wire.quiet();
  const id = await site.idAt(148);
  await demo.row(id).evaluate((row) => row.scrollIntoView());
  await demo.scroller.evaluate((scroller) => scroller.scrollBy(0, 57));
  await demo.wire.quiet();
  const place = await demo.place();
  expect(place?.top).toBeLessThan(-10);
  return place as Place;
}

test('Back and a reload return to the same row and offset', async ({ page, demo, embedded }) => {
  const place = await scrollDeep(demo, embedded);
  const link = demo.row(await embedded.idAt(150)).getByRole('link');

  await link.click();
  await expect(demo.button('Edit')).toBeVisible();
  await page.goBack();
  await demo.expectPlace(place);

  await link.click();
  await demo.button('Back').click();
  await demo.expectPlace(place);

  await page.reload();
  await demo.expectPlace(place);
});

test('another tab starts at the top', async ({ demo, embedded }) => {
  await scrollDeep(demo, embedded);
  await demo.link('Drafts').click();
  await expect(demo.row(await embedded.idAt(0, { status: 'draft' }))).toBeInViewport();
});

test('the first row holds its pixel while posts arrive and leave above', async ({
  demo,
  embedded,
}) => {
  const place = await scrollDeep(demo, embedded);
  const position = demo.list.locator(`[aria-posinset]:has([href="/posts/${place.id}"])`);
  const before = Number(await position.getAttribute('aria-posinset'));
  const drift = await demo.row(place.id).evaluateHandle((row) => {
    const start = row.getBoundingClientRect().top;
    let most = 0;
    // A task queued in a frame runs after its paint, so it sees what the user saw.
    const watch = () =>
      requestAnimationFrame(() => {
        setTimeout(
          () => (most = Math.max(most, Math.abs(row.getBoundingClientRect().top - start))),
        );
        watch();
      });
    watch();
    return () => most;
  });

  for (const title of ['One', 'Two', 'Three']) await embedded.publish(title);
  await demo.refresh();
  await expect(position).toHaveAttribute('aria-posinset', String(before + 3));

  await embedded.trash(await embedded.idAt(10));
  await demo.refresh();
  await expect(position).toHaveAttribute('aria-posinset', String(before + 2));

  const pixels = await drift.evaluate((most) => most());
  console.log(`The first row moved by at most ${pixels} px`);
  expect(pixels).toBeLessThanOrEqual(1);
});
