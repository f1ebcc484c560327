import { defineConfig } from '@playwright/test';

// Servers are started by worker fixtures, so a test pays only for those it names.
export default defineConfig({
  testDir: 'e2e',
  testMatch: '**/*.e2e.ts',
  workers: 1,
  forbidOnly: true,
  reporter: 'list',
  timeout: 120_000,
  expect: { timeout: 20_000 },
  use: { viewport: { width: 1280, height: 800 }, screenshot: 'only-on-failure' },
});
