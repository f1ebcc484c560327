import { join } from 'node:path';

import { expect } from '@playwright/test';

import { type DemoServer, startServer } from '../../projects/demo/server/start-server';
import type { Switches } from '../../projects/demo/server/switches';
import { startWordPress } from '../../tools/wordpress/start-wordpress';
import { test as base } from './browser-test';
import { DemoPage } from './demo-page';
import { Profile } from './profile';
import { SiteClient } from './site-client';

interface TestFixtures {
  /** The production build, served by the embedded server. An uncaught error fails the test. */
  demo: DemoPage;
  /** Its posts and switches are as new in each test. */
  embedded: SiteClient;
  profile: Profile;
  /** A WordPress with only its seed, which no other test sees. */
  newWordpress: SiteClient;
  setSwitches: (changes: Partial<Switches>) => Promise<void>;
}

interface WorkerFixtures {
  demoServer: DemoServer;
  /** Shared by the tests, so each must ask it what it holds. */
  wordpress: SiteClient;
}

/* eslint-disable no-empty-pattern -- Playwright reads a fixture's needs from its pattern. */
export const test = base.extend<TestFixtures, WorkerFixtures>({
  demoServer: [
    async ({}, use) => {
      const server = await startServer({ staticDir: join(__dirname, '../../dist/demo/browser') });
      await use(server);
      await server.close();
    },
    { scope: 'worker' },
  ],
  wordpress: [
    async ({}, use) => {
      const site = await startWordPress();
      await use(new SiteClient(site));
      await site.stop();
    },
    { scope: 'worker', timeout: 180_000 },
  ],
  demo: async ({ page, demoServer }, use) => {
    const errors: Error[] = [];
    page.on('pageerror', (error) => errors.push(error));
    page.on('console', (message) => {
      // Angular's error handler logs what it catches under this word.
      if (message.text().startsWith('ERROR')) errors.push(new Error(message.text()));
    });
    await use(new DemoPage(page, demoServer.url));
    await fetch(`${demoServer.url}/control/reset`, { method: 'POST' });
    expect(errors).toEqual([]);
  },
  embedded: async ({ demoServer }, use) => {
    await use(new SiteClient({ url: `${demoServer.url}/wp-json`, user: 'demo', password: 'demo' }));
  },
  newWordpress: async ({}, use) => {
    const site = await startWordPress();
    await use(new SiteClient(site));
    await site.stop();
  },
  profile: async ({ playwright, launchOptions, demoServer }, use) => {
    const profile = new Profile(playwright.chromium, launchOptions, demoServer.url);
    await use(profile);
    await profile.remove();
  },
  setSwitches: async ({ demoServer }, use) => {
    await use(async (changes) => {
      await fetch(`${demoServer.url}/control`, { method: 'POST', body: JSON.stringify(changes) });
    });
  },
});
