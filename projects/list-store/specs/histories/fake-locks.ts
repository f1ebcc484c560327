import type { Page } from './pages';

interface Request {
  readonly page: Page;
  grant(): void;
  reject(error: unknown): void;
}

/** One Web Lock among simulated pages. A frozen page keeps it, and can even be granted it. */
export class FakeLocks {
  /** The first has the lock. */
  private line: Request[] = [];

  of(pageOf: () => Page) {
    return { request: (_, options, use) => this.request(pageOf(), options, use) };
  }

  dropAllOf(page: Page) {
    this.leave((it) => it.page === page);
  }

  private request(page: Page, { ifAvailable, steal, signal }: LockOptions, use) {
    return new Promise((resolve, reject) => {
      const aborted = new DOMException('Aborted.', 'AbortError');
      const hold = async () => {
        await Promise.resolve(use({})).then(resolve, reject);
        this.leave((it) => it === request);
      };
      const request: Request = {
        page,
        grant: () => page.inbox.push(hold),
        reject: (error) => page.inbox.push(() => reject(error)),
      };
      if (ifAvailable && this.line.length > 0) {
        page.inbox.push(() => resolve(use(null)));
        return;
      }
      if (steal) this.line.splice(0, 1, request)[0]?.reject(aborted);
      else this.line.push(request);
      if (this.line[0] === request) request.grant();
      signal?.addEventListener('abort', () => {
        if (this.line[0] === request) return;
        this.leave((it) => it === request);
        request.reject(aborted);
      });
    });
  }

  private leave(isLeaving: (request: Request) => boolean) {
    const [holder] = this.line;
    this.line = this.line.filter((it) => !isLeaving(it));
    if (this.line[0] !== holder) this.line[0]?.grant();
  }
}
