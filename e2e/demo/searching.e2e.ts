import { expect } from '@playwright/test';

import { test } from '../support/demo-test';

const TEXT = 'the old piano';

// At 260 ms a key, each one comes just after a pause that starts a search.
for (const delay of [0, 30, 120, 260, 600]) {
  test(`typing at ${delay} ms a key loses no letter, and no frame is without rows`, async ({
    page,
    demo,
    embedded,
    setSwitches,
  }) => {
    const found = await embedded.ids({ search: TEXT }, 3);
    await demo.open();
    await expect(demo.rows.first()).toBeVisible();
    await setSwitches({ latency: 300 });
    await demo.wire.restart();
    const frames = await demo.list.evaluateHandle((list) => {
      const counts = { all: 0, bare: 0 };
      // A task queued in a frame runs after its paint, so it sees what the user saw.
      const watch = () =>
        requestAnimationFrame(() => {
          setTimeout(() => {
            counts.all++;
            if (!list.querySelector('[aria-posinset="1"] demo-post-row')) counts.bare++;
          });
          watch();
        });
      watch();
      return counts;
    });

    await page.getByRole('searchbox').pressSequentially(TEXT, { delay });
    await expect(page).toHaveURL((url) => url.searchParams.get('search') === TEXT);
    await demo.wire.quiet();
    await demo.expectPosts(found);
    await expect(page.getByRole('searchbox')).toHaveValue(TEXT);
    const { all, bare } = await frames.jsonValue();
    console.log(
      `${bare} of ${all} frames had no rows; ${demo.wire.idRequests.length} requests for ids`,
    );
    expect([all > 20, bare]).toEqual([true, 0]);
  });
}
