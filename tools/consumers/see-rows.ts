import { chromium, expect as baseExpect } from '@playwright/test';

import { startServer } from '../../projects/demo/server/start-server';
import { BROWSER_FLAGS, findBrowser } from '../find-browser.mjs';

const expect = baseExpect.configure({ timeout: 30_000 });

/** Serves a built quick start beside the API, and expects the server's posts in a browser. */
export async function seeRows(staticDir: string, angular: number): Promise<void> {
  const browser = await chromium.launch({
    executablePath: await findBrowser(),
    args: BROWSER_FLAGS,
  });
  const server = await startServer({ posts: 500, staticDir });
  const page = await browser.newPage({ baseURL: server.url });
  const errors: string[] = [];
  page.on('pageerror', (error) => errors.push(error.message));
  page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));

  /** Resolves with the first titles that the server has for `search`, once the page shows them. */
  async function expectPosts(search: string): Promise<string[]> {
    const reply = await page.request.get('/wp-json/wp/v2/posts', { params: { search } });
    const posts = (await reply.json()) as { title: { rendered: string } }[];
    const titles = await page.evaluate(
      (all) =>
        all.map((html) => new DOMParser().parseFromString(html, 'text/html').body.textContent),
      posts.slice(0, 5).map(({ title }) => title.rendered),
    );
    expect(titles).toHaveLength(5);
    for (const [index, title] of titles.entries()) {
      const row = page.getByRole('listitem').nth(index);
      await expect(row).toHaveText(title);
      await expect(row).toBeInViewport();
    }
    return titles;
  }

  try {
    await page.goto('/');
    const version = new RegExp(`^${angular}\\.`);
    await expect(page.locator('app-root')).toHaveAttribute('ng-version', version);
    const all = await expectPosts('');
    await page.getByRole('searchbox').fill('café');
    expect(await expectPosts('café')).not.toEqual(all);
    expect(errors).toEqual([]);
  } catch (error) {
    for (const text of errors) console.error(`In the browser: ${text}`);
    throw error;
  } finally {
    await browser.close();
    await server.close();
  }
}
