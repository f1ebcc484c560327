import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

import { type BrowserContext, expect, type Page } from '@playwright/test';

import { type DemoServer, startServer } from '../../projects/demo/server/start-server';
import { test as base } from '../support/browser-test';
import type { Lab } from './page/lab';

export const DATABASE = 'ngx-list-store';

export const FAULT_PAGE = join(__dirname, '../../dist/fault-page/browser');

export function serveFaultPage(): Promise<DemoServer> {
  return startServer({ posts: 3000, staticDir: FAULT_PAGE });
}

/* eslint-disable no-empty-pattern -- Playwright reads a fixture's needs from its pattern. */
export const test = base.extend<
  { profile: BrowserContext; openTab: () => Promise<Page> },
  { server: DemoServer }
>({
  server: [
    async ({}, use) => {
      const server = await serveFaultPage();
      await use(server);
      await server.close();
    },
    { scope: 'worker' },
  ],
  // On disk, because Chromium keeps a private window's databases in memory.
  profile: async ({ playwright, launchOptions }, use) => {
    const folder = await mkdtemp(join(tmpdir(), 'list-store-profile-'));
    const ignoreDefaultArgs = ['--disable-back-forward-cache'];
    const options = { ...launchOptions, ignoreDefaultArgs };
    const profile = await playwright.chromium.launchPersistentContext(folder, options);
    const errors: Error[] = [];
    profile.on('weberror', (it) => errors.push(it.error()));
    await use(profile);
    await profile.close();
    await rm(folder, { recursive: true, force: true, maxRetries: 5 });
    expect(errors).toEqual([]);
  },
  openTab: async ({ profile, server }, use) => {
    await use(async () => {
      const page = await profile.newPage();
      await page.goto(server.url);
      await page.waitForFunction(() => 'lab' in window, null, { polling: 20 });
      return page;
    });
  },
});

export function look(page: Page): Promise<ReturnType<Lab['look']>> {
  return page.evaluate(() => window.lab.look());
}

export async function showList(page: Page, order?: string): Promise<ReturnType<Lab['look']>> {
  await page.evaluate(async (order) => {
    window.lab.open(order);
    await window.lab.scrollTo(0);
  }, order);
  return look(page);
}

export async function scrollDown(page: Page, rows: number, step = 50): Promise<void> {
  for (let start = 0; start <= rows; start += step) {
    await page.evaluate((start) => window.lab.scrollTo(start), start);
  }
}

/** Reads a table as another program would. With `replacement`, it overwrites each record. */
export function readKeys(page: Page, table: string, replacement?: object): Promise<IDBValidKey[]> {
  return page.evaluate(
    async ({ name, table, replacement }) => {
      const opening = indexedDB.open(name);
      await new Promise((resolve) => (opening.onsuccess = resolve));
      const transaction = opening.result.transaction(table, 'readwrite');
      const store = transaction.objectStore(table);
      const [keys, records] = [store.getAllKeys(), store.getAll()];
      records.onsuccess = () => {
        for (const record of replacement ? records.result : []) {
          store.put({ ...record, ...replacement });
        }
      };
      await new Promise((resolve) => (transaction.oncomplete = resolve));
      opening.result.close();
      return keys.result;
    },
    { name: DATABASE, table, replacement },
  );
}
