import type { Page, Request } from '@playwright/test';

const isPostsUrl = (url: URL) => url.pathname.includes('/wp/v2/posts');
const isMessagesUrl = (url: URL) => url.pathname.endsWith('/demo/v1/messages');
export const isItemsUrl = (url: URL) => isPostsUrl(url) && url.searchParams.has('include');
export const isIdsUrl = (url: URL) => url.searchParams.has('orderby') && isPostsUrl(url);

export function includedIds(request: Request): number[] {
  return new URL(request.url()).searchParams.get('include')?.split(',').map(Number) ?? [];
}

/** The requests for posts and messages as the browser reports them, whatever the demo says. */
export class Wire {
  requests: Request[] = [];
  private readonly open = new Set<Request>();

  constructor(private readonly page: Page) {
    page.on('request', (request) => {
      const url = new URL(request.url());
      if (!isPostsUrl(url) && !isMessagesUrl(url)) return;
      this.requests.push(request);
      this.open.add(request);
    });
    page.on('requestfinished', (request) => this.open.delete(request));
    page.on('requestfailed', (request) => this.open.delete(request));
    page.on('load', () => this.open.clear());
  }

  get idRequests(): Request[] {
    return this.requests.filter((request) => isIdsUrl(new URL(request.url())));
  }

  get fetchedItems(): number[] {
    return this.requests.flatMap(includedIds);
  }

  /** Waits until the page has idled for 30 frames with no request open or begun. */
  async quiet(): Promise<void> {
    let before: number;
    do {
      before = this.requests.length;
      await this.page.evaluate(async () => {
        for (let frame = 0; frame < 30; frame++) {
          await new Promise(requestAnimationFrame);
          await new Promise((resolve) => requestIdleCallback(resolve, { timeout: 100 }));
        }
      });
    } while (this.open.size > 0 || this.requests.length > before);
  }

  /** Forgets what has been asked so far. */
  async restart(): Promise<void> {
    await this.quiet();
    this.requests = [];
  }

  /** Of the replies, with their headers. */
  async bytes(): Promise<number> {
    const sizes = await Promise.all(this.requests.map((request) => request.sizes()));
    return sizes.reduce((sum, it) => sum + it.responseHeadersSize + it.responseBodySize, 0);
  }
}
