import { test as base } from '@playwright/test';

import { BROWSER_FLAGS, findBrowser } from '../../tools/find-browser.mjs';

/** Playwright's `test`, on the browser that the unit suite uses. */
export const test = base.extend({
  launchOptions: [
    async ({ launchOptions }, use) => {
      await use({ ...launchOptions, executablePath: await findBrowser(), args: BROWSER_FLAGS });
    },
    { scope: 'worker' },
  ],
});
