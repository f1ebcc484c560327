import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { type BrowserContext, chromium, type Page } from '@playwright/test';
import { BROWSER_FLAGS, findBrowser } from '../../tools/find-browser.mjs';
import { ROW_HEIGHT, SCREEN_ROWS } from '../posts';
import { count } from './figures';
import { PostSite } from './post-site';
import { progress } from './progress';
import { type Entrant, Tab } from './tab';

/** One browser with a new profile, and the lists that have been stored in it. */
export class Lab {
  private readonly sites: PostSite[] = [];
  /** Opening a window keeps the browser busy for longer than a sample, so they are used again. */
  private readonly freeWindows: Page[] = [];
  private lastWindow: Promise<Page> | undefined;
  private readonly filled = new Map<string, PostSite>();

  private constructor(
    private readonly appFolder: string,
    private readonly profile: string,
    private readonly browser: BrowserContext,
  ) {}

  static async start(appFolder: string): Promise<Lab> {
    // The system's temporary folder may be in memory.
    mkdirSync('tmp/benchmarks', { recursive: true });
    const profile = mkdtempSync('tmp/benchmarks/profile-');
    const browser = await chromium.launchPersistentContext(profile, {
      executablePath: await findBrowser(),
      // Without a graphics card, emulating one costs many times more than drawing in software.
      args: [...BROWSER_FLAGS, '--disable-gpu'],
      viewport: { width: 800, height: SCREEN_ROWS * ROW_HEIGHT },
    });
    return new Lab(appFolder, profile, browser);
  }

  get browserVersion(): string {
    return this.browser.browser()?.version() ?? '';
  }

  /** A site with nothing stored. It keeps its port to the end, so no later site inherits its data. */
  async emptySite(latency = 0): Promise<PostSite> {
    const site = await PostSite.start(this.appFolder, latency);
    this.sites.push(site);
    return site;
  }

  /** A site where the entrant has stored `size` posts. Measures share it. */
  async filledSite(entrant: Entrant, size: number): Promise<PostSite> {
    const key = `${count(size)} for ${entrant.name}`;
    let site = this.filled.get(key);
    if (!site) {
      progress(`Storing ${key}`);
      site = await this.emptySite();
      await this.inTab(entrant, site, (tab) => tab.call('fill', size));
      this.filled.set(key, site);
    }
    return site;
  }

  async openTab(entrant: Entrant, site: PostSite): Promise<Tab> {
    const page = this.freeWindows.pop() ?? (await this.newWindow());
    return new Tab(entrant, site, page, () => this.freeWindows.push(page)).load();
  }

  async inTab<T>(entrant: Entrant, site: PostSite, work: (tab: Tab) => Promise<T>): Promise<T> {
    const tab = await this.openTab(entrant, site);
    const result = await work(tab);
    await tab.close();
    return result;
  }

  async close(): Promise<void> {
    await this.browser.close();
    for (const site of this.sites) site.close();
    rmSync(this.profile, { recursive: true, force: true, maxRetries: 3 });
  }

  /** A tab behind another gets one frame a second. Windows open in turn, to tell them apart. */
  private newWindow(): Promise<Page> {
    const open = async () => {
      const devTools = await this.browser.browser()?.newBrowserCDPSession();
      const opened = this.browser.waitForEvent('page');
      await devTools?.send('Target.createTarget', { url: 'about:blank', newWindow: true });
      await devTools?.detach();
      return opened;
    };
    return (this.lastWindow = this.lastWindow?.then(open) ?? open());
  }
}
