import { type CDPSession, expect, type Page } from '@playwright/test';

import { test } from './fault-test';

declare const timers: Set<number>;

function countTimers(): void {
  const timers = new Set<number>();
  const [set, clear] = [window.setTimeout.bind(window), window.clearTimeout.bind(window)];
  Object.assign(window, {
    timers,
    setTimeout(callback: () => void, ms: number) {
      const timer = set(() => {
        timers.delete(timer);
        callback();
      }, ms);
      timers.add(timer);
      return timer;
    },
    clearTimeout(timer: number) {
      timers.delete(timer);
      clear(timer);
    },
  });
}

async function openAndDestroy(page: Page, first: number, count: number): Promise<void> {
  const rows = await page.evaluate(
    async ({ first, count }) => {
      let rows = 0;
      for (let name = first; name < first + count; name++) {
        rows += await window.lab.showAndDestroy(name, name % 4 === 0);
      }
      return rows;
    },
    { first, count },
  );
  expect(rows).toBeGreaterThan(count);
  await expect
    .poll(() => page.evaluate(() => [timers.size, window.lab.subscriptions]))
    .toEqual([0, 0]);
}

async function measure(devTools: CDPSession) {
  for (let round = 0; round < 3; round++) await devTools.send('HeapProfiler.collectGarbage');
  const { usedSize } = await devTools.send('Runtime.getHeapUsage');
  const { nodes, jsEventListeners } = await devTools.send('Memory.getDOMCounters');
  return { usedSize, nodes, jsEventListeners };
}

test('1,000 lists leave no listener, timer, subscription or heap behind', async ({
  openTab,
  profile,
}) => {
  test.setTimeout(400_000);
  await profile.addInitScript(countTimers);
  const page = await openTab();
  const devTools = await profile.newCDPSession(page);
  // The first ones compile the code and fill the bounded caches.
  await openAndDestroy(page, 0, 400);
  const before = await measure(devTools);
  await openAndDestroy(page, 400, 1000);
  const after = await measure(devTools);
  console.log('Before and after 1,000 lists:', before, after);
  // A few requests of the last moments may not have been collected yet.
  expect(after.jsEventListeners).toBeLessThan(before.jsEventListeners + 50);
  expect(after.nodes).toBeLessThan(before.nodes + 200);
  expect(after.usedSize).toBeLessThan(before.usedSize + 1e6);
});
