import { TestBed } from '@angular/core/testing';
import { postServer, postsOf, showIds, textsOf } from '../../specs/posts';
import { Tab } from '../../specs/tab';
import { nextTask } from '../../specs/waiting';

const HOUR = 3600;

describe('Retry-After', () => {
  beforeEach(() => jasmine.clock().install().mockDate());
  afterEach(() => jasmine.clock().uninstall());

  /** Storage is in memory, so a few tasks are all that any work takes. */
  async function pass(seconds: number) {
    jasmine.clock().tick(seconds * 1000);
    for (let tasks = 0; tasks < 20; tasks++) {
      TestBed.tick();
      await nextTask();
    }
  }

  /** A list whose first item has been refused, while five others were under way. */
  async function throttled(seconds: number) {
    const tab = new Tab({ storage: 'memory', defaults: { staleTime: 0 } });
    const server = postServer(500);
    const posts = postsOf(tab, server, { fetchItems: undefined, fetchItem: server.fetchItem });
    server.hold('items');
    const list = tab.show(() => posts.list({}));
    const headers = { 'Retry-After': String(seconds) };
    (await server.whenHeld()).fail(new Response(null, { status: 429, headers }));
    await pass(0);
    server.requests.forEach((request) => request.release());
    server.release();
    server.requests.length = 0;
    await pass(0);
    return { tab, server, posts, list };
  }

  it('stops all that the store would ask of the type by itself', async () => {
    const { tab, server, posts, list } = await throttled(HOUR);
    list.setRange({ start: 50, end: 100 });
    const other = tab.show(() => posts.list({ status: 'publish' }));
    const item = tab.show(() => posts.item(400));
    await pass(1);
    dispatchEvent(new Event('online'));
    dispatchEvent(new Event('focus'));
    await pass(1);
    for (const error of [list.listError(), other.listError(), item.error()]) {
      expect([error?.status, error?.retryAfter]).toEqual([429, jasmine.any(Number)]);
    }
    await pass(HOUR - 10);
    expect(server.requests).toEqual([]);

    await pass(10);
    await pass(1);
    expect([textsOf(list, 99, 100), textsOf(other, 0, 1)]).toEqual([['Post 100'], ['Post 1']]);
    expect(item.value()?.id).toBe(400);
  });

  it('of a few seconds is waited out, with no error on the other rows', async () => {
    const { server, list } = await throttled(5);
    await pass(4);
    expect([server.requests.length, ...textsOf(list, 10, 11)]).toEqual([0, 'placeholder']);
    await pass(1);
    expect(textsOf(list, 10, 11)).toEqual(['Post 11']);
  });

  it('does not bind another type', async () => {
    const { tab } = await throttled(HOUR);
    const pages = postsOf(tab, postServer(1), { typeIdentifier: 'pages' });
    const list = tab.show(() => pages.list({}));
    await pass(0);
    expect(textsOf(list)).toEqual(['Post 1']);
  });

  it('binds getList too', async () => {
    const { tab } = await throttled(HOUR);
    const server = postServer(1);
    const list = showIds(tab, server, {}, { search: 'x' });
    await pass(1);
    expect([server.requests.length, list.listError()?.status]).toEqual([0, 429]);
  });

  it('gives way when the user presses Retry', async () => {
    const { list } = await throttled(HOUR);
    void list.retry();
    await pass(0);
    expect(textsOf(list, 0, 11)).not.toContain('failed');
    expect(textsOf(list, 10, 11)).toEqual(['Post 11']);
  });
});
