import { expect } from '@playwright/test';

import { test } from '../support/demo-test';
import { retryOnLostFrames } from '../support/lost-frames';
import { isIdsUrl } from '../support/wire';

const POSTS = 2000;

/** What happens before each request for ids, in turn. The rows below shift by the difference. */
const CHANGES = [
  { created: 1, trashed: 2 },
  { created: 4, trashed: 1 },
  { created: 1, trashed: 1 },
  { created: 1, trashed: 8 }, // More than a request re-reads, so the store has to search.
  { created: 3, trashed: 1 },
  { created: 4, trashed: 1 },
];

retryOnLostFrames();

// A tall window needs fewer steps.
test.use({ viewport: { width: 1280, height: 3000 } });

for (const paging of ['Offset', 'Page number']) {
  test(`scrolls 2,000 posts of a changing WordPress with no gap or repeat: ${paging}`, async ({
    page,
    demo,
    wordpress,
  }) => {
    test.setTimeout(300_000);
    while ((await wordpress.ids()).length < POSTS) await wordpress.publish('To make up the number');
    const original = await wordpress.ids();
    await demo.connect(wordpress.access, paging);
    await demo.wire.restart();

    // Those on top go first. They are above the page that is asked for, so each one shifts it.
    const victims = original.slice(0, POSTS / 2).filter((_, index) => index % 3 === 1);
    const trashed = new Set<number>();
    let turn = 0;
    await page.route(isIdsUrl, async (route) => {
      const change = CHANGES[turn++ % CHANGES.length] ?? { created: 0, trashed: 0 };
      const doomed = victims.splice(0, change.trashed);
      for (const id of doomed) trashed.add(id);
      await Promise.all([
        ...doomed.map((id) => wordpress.trash(id)),
        ...Array.from({ length: change.created }, () => wordpress.publish(`Turn ${turn}`)),
      ]);
      await route.continue();
    });

    const seen = await demo.readTo(original.at(-1));
    await page.unrouteAll({ behavior: 'wait' });

    const stayed = new Set(original.filter((id) => !trashed.has(id)));
    console.log(`${seen.length} posts seen, ${trashed.size} trashed, ${turn} requests for ids`);
    expect(seen.filter((id) => stayed.has(id))).toEqual([...stayed]);
    expect(new Set(seen).size).toBe(seen.length);
    expect(turn).toBeGreaterThan(POSTS / 60 - 2);
    const usesOffset = demo.wire.idRequests.map((request) => request.url().includes('offset='));
    expect(new Set(usesOffset)).toEqual(new Set([paging === 'Offset']));
  });
}
