import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

import type { BrowserContext, BrowserType, LaunchOptions, Page } from '@playwright/test';

import { DemoPage } from './demo-page';

interface Visit {
  readonly browser: BrowserContext;
  readonly page: Page;
  readonly demo: DemoPage;
}

/** A browser's folder on disk, which outlasts each run of the browser. */
export class Profile {
  private readonly folder = mkdtemp(join(tmpdir(), 'list-store-profile-'));

  constructor(
    private readonly type: BrowserType,
    private readonly options: LaunchOptions,
    private readonly origin: string,
  ) {}

  /** Starts the browser, and closes it after the work. */
  async visit(offline: boolean, work: (visit: Visit) => Promise<void>): Promise<void> {
    // To Chromium, a page that a route has supplied is not on this computer.
    const options = { ...this.options, offline, permissions: ['local-network-access'] };
    const browser = await this.type.launchPersistentContext(await this.folder, options);
    try {
      // The demo has no service worker, so this stands in for one.
      await browser.route(`${this.origin}/**`, async (route) => {
        await route.fulfill({ response: await route.fetch() });
      });
      const page = await browser.newPage();
      await work({ browser, page, demo: new DemoPage(page, this.origin) });
    } finally {
      await browser.close();
    }
  }

  async remove(): Promise<void> {
    await rm(await this.folder, { recursive: true, force: true, maxRetries: 5 });
  }
}
