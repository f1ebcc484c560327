import { expect, type Page } from '@playwright/test';

import { type Notes, test } from './layout-test';

test.use({ hasTouch: true, isMobile: true, viewport: { width: 400, height: 800 } });

const FRAME_S = 0.016;

/** A finger, with the times that make a fling the same on any machine. */
async function fingerOn(page: Page) {
  const devTools = await page.context().newCDPSession(page);
  let [y, timestamp] = [0, 0];
  const send = (type: 'touchStart' | 'touchMove' | 'touchEnd') =>
    devTools.send('Input.dispatchTouchEvent', {
      type,
      timestamp: (timestamp += FRAME_S),
      touchPoints: type === 'touchEnd' ? [] : [{ x: 300, y }],
    });
  return {
    land(at: number) {
      [y, timestamp] = [at, Date.now() / 1000];
      return send('touchStart');
    },
    async move(steps: number, pixels: number) {
      for (let step = 0; step < steps; step++) {
        y += pixels;
        await send('touchMove');
      }
    },
    lift: () => send('touchEnd'),
  };
}

/**
 * Notes each write of a scroll offset, and whether a finger was down or the scroller moved by itself
 * after it. In each frame it notes how far the rows slipped against the scroller, and
 * how far they lurched: went more than twice as far as it did.
 */
function watch(notes: Notes) {
  return notes.scroller.evaluateHandle((scroller) => {
    const seen = { writes: 0, writesInGesture: 0, slip: 0, lurch: 0, travel: 0 };
    let [isDown, unchecked, offset] = [false, 0, scroller.scrollTop];
    const noteWrite = (write: () => void) => {
      seen.writes++;
      if (isDown) seen.writesInGesture++;
      else unchecked++;
      const before = scroller.scrollTop;
      write();
      offset += scroller.scrollTop - before;
    };
    for (const owner of [Element.prototype, window]) {
      for (const name of ['scroll', 'scrollTo', 'scrollBy', 'scrollIntoView']) {
        const original = Reflect.get(owner, name) as ((...args: unknown[]) => void) | undefined;
        Reflect.set(owner, name, function (this: unknown, ...args: unknown[]) {
          noteWrite(() => original?.apply(this, args));
        });
      }
    }
    const property = Object.getOwnPropertyDescriptor(Element.prototype, 'scrollTop');
    Object.defineProperty(Element.prototype, 'scrollTop', {
      ...property,
      set(value: number) {
        noteWrite(() => property?.set?.call(this, value));
      },
    });
    addEventListener('touchstart', ({ target }) => {
      [isDown, unchecked] = [true, 0];
      target?.addEventListener('touchend', () => (isDown = false));
    });

    let tops = new Map<Element, number>();
    const look = () => {
      const moved = scroller.scrollTop - offset;
      const rows = [...document.querySelectorAll('[data-id]')];
      const now = new Map(rows.map((row) => [row, row.getBoundingClientRect().top]));
      const isInView = (top = -1) => top > 200 && top < innerHeight;
      const row = rows.find((it) => isInView(now.get(it)) && isInView(tops.get(it)));
      const slip = row ? Math.abs((now.get(row) ?? 0) - (tops.get(row) ?? 0) + moved) : 0;
      seen.slip = Math.max(seen.slip, slip);
      seen.lurch = Math.max(seen.lurch, slip - Math.abs(moved));
      if (Math.abs(moved) > 0.5) seen.writesInGesture += unchecked;
      if (Math.abs(moved) > 0.5) unchecked = 0;
      seen.travel += Math.abs(moved);
      [tops, offset] = [now, scroller.scrollTop];
    };
    // A task queued in a frame runs after its paint, so it sees what the user saw.
    const everyFrame = () => requestAnimationFrame(() => (setTimeout(look), everyFrame()));
    everyFrame();
    return seen;
  });
}

async function flingUp(page: Page, pixelsAFrame: number): Promise<void> {
  const finger = await fingerOn(page);
  await finger.land(250);
  await finger.move(5, pixelsAFrame);
  await finger.lift();
}

for (const layout of ['box', 'window', 'sidenav', 'window&grid']) {
  test(`a fling through rows never measured writes no offset, and ends at the true top: ${layout}`, async ({
    page,
    notes,
  }) => {
    await notes.open(layout);
    const top = await notes.note(0).boundingBox();
    await notes.goTo(layout.includes('grid') ? 50 : 32);
    await page.reload();
    await notes.rest();
    await expect(notes.note(0)).not.toBeAttached();

    const seen = await watch(notes);
    await flingUp(page, 100);
    await notes.rest();
    const { writes, travel, slip, lurch } = await seen.jsonValue();
    console.log(
      `${writes} writes in a fling of ${Math.round(travel)} px, at most ${Math.round(slip)} px of slip a frame`,
    );
    expect([writes, await notes.scroller.evaluate((it) => it.scrollTop)]).toEqual([0, 0]);
    expect(await notes.note(0).boundingBox()).toEqual(top);
    expect(lurch).toBeLessThanOrEqual(1);
  });
}

test('a finger that rests keeps the offset, which is corrected when it has lifted', async ({
  page,
  notes,
}) => {
  await notes.open('random');
  await notes.goTo(1000);
  const seen = await watch(notes);
  const finger = await fingerOn(page);
  await finger.land(200);
  await finger.move(40, 14);
  await notes.rest();
  expect(await seen.jsonValue()).toMatchObject({ writes: 0 });
  await finger.move(8, 0.1);
  await finger.lift();
  await expect.poll(async () => (await seen.jsonValue()).writes).toBeGreaterThan(0);
  await notes.rest();
  const { writesInGesture, slip } = await seen.jsonValue();
  expect([writesInGesture, slip <= 1]).toEqual([0, true]);
});

test('a chat loads older pages under flings, with no write in one and no jump', async ({
  page,
  notes,
}) => {
  await notes.open('reversed');
  const seen = await watch(notes);
  let flings = 0;
  for (; (await notes.place()).id < 200; flings++) {
    await flingUp(page, 90);
    await notes.rest();
    expect(flings).toBeLessThan(20);
  }
  const { writes, writesInGesture, slip } = await seen.jsonValue();
  console.log(
    `${flings} flings: ${writes} writes at rest, ${writesInGesture} in a gesture, slip ${slip} px`,
  );
  expect([writes > 0, writesInGesture]).toEqual([true, 0]);
  expect(slip).toBeLessThanOrEqual(1);
});

for (const layout of ['box', 'window']) {
  test(`scrollToIndex stops a fling: ${layout}`, async ({ page, notes }) => {
    await notes.open(`${layout}&random`);
    // The first visit finds the headers above the row, and so changes which row has that index.
    for (const index of [500, 500]) await notes.goTo(index);
    const place = await notes.place();
    await notes.goTo(2000);
    const seen = await watch(notes);
    await flingUp(page, 100);
    await page.waitForFunction(({ travel }) => travel > 800, seen);
    await notes.goTo(500);
    await expect(notes.scroller).not.toHaveCSS('overflow-y', 'hidden');
    await notes.expectPlace(place);
  });
}
