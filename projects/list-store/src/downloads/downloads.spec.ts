import { signal } from '@angular/core';
import { createDownloads, loadItem, prefetch } from 'ngx-list-store';
import { createOutbox } from 'ngx-list-store/outbox';
import { downloadPosts } from '../../specs/downloads';
import { goOffline, httpError, loaded, reconnect } from '../../specs/outbox';
import {
  drop,
  edit,
  fetchedIds,
  keysOf,
  post,
  postServer,
  postsOf,
  requestsOf,
  scrollToEnd,
  span,
  textsOf,
} from '../../specs/posts';
import { recordsOf } from '../../specs/raw-database';
import { Tab } from '../../specs/tab';
import { stable, until } from '../../specs/waiting';

async function whole(...args: Parameters<typeof downloadPosts>) {
  const page = downloadPosts(...args);
  await page.downloads.add({});
  page.server.requests.length = 0;
  return page;
}

/** Opens the list in a new visit with no network, and counts the items that it can show. */
async function offlineCount(page: ReturnType<typeof downloadPosts>) {
  page.server.fail();
  const list = (await page.restart()).show({});
  await stable();
  list.setRange({ start: 0, end: list.data().length });
  await stable();
  return list
    .data()
    .slice(0, Infinity)
    .filter((row) => row?.kind === 'item').length;
}

function refuseWrites(isFull: (table: string) => boolean) {
  const { put } = IDBObjectStore.prototype;
  spyOn(IDBObjectStore.prototype, 'put').and.callFake(function (this: IDBObjectStore, record) {
    if (isFull(this.name)) throw new DOMException('Full.', 'QuotaExceededError');
    return put.call(this, record);
  });
}

describe('a download', () => {
  afterEach(() => delete (navigator as any).storage);

  for (const paging of ['offset', 'page', 'cursor'] as const) {
    for (const pages of ['fetchList', 'fetchWholePage'] as const) {
      it(`stores every item, by ${paging} and ${pages}`, async () => {
        const server = postServer(300, paging);
        const fetchItems = pages === 'fetchList' ? server.fetchItems : undefined;
        const page = await whole(server, { paging, fetchList: server[pages], fetchItems });
        expect(page.status()).toEqual({
          params: {},
          state: 'whole',
          stored: 300,
          total: 300,
          checkedAt: jasmine.any(Number),
          error: undefined,
        });
        expect(await offlineCount(page)).toBe(300);
      });
    }
  }

  it('asks the browser to keep the data, shows its progress, and does not hold whenStable', async () => {
    const persist = jasmine.createSpy().and.resolveTo(true);
    // WebKitGTK has no `storage` to spy on.
    Object.defineProperty(navigator, 'storage', { value: { persist }, configurable: true });
    const { tab, server, downloads, status } = downloadPosts();
    const counts = tab.record(() => status()?.stored);
    server.hold('items');
    const added = downloads.add({});
    await server.whenHeld();
    await stable();
    expect(status()?.state).toBe('downloading');
    server.release();
    await added;
    expect(counts.some((it) => it! > 0 && it! < 300)).toBeTrue();
    expect(persist).toHaveBeenCalled();
  });

  it('is topped up with only what has changed', async () => {
    const page = await whole();
    const { server, downloads, status } = page;
    edit(server, 250, { title: 'New' });
    server.items.splice(100, 1, post(1000));
    drop(server, [290]);
    await downloads.add({});
    expect([fetchedIds(server), status()?.stored]).toEqual([[1000, 250], 299]);
    expect(await offlineCount(page)).toBe(299);
  });

  it('is topped up with every item if the list has no versions', async () => {
    const fetchList = async () => ({ entries: [1, 2], total: 2 });
    const { server, downloads } = await whole(undefined, { versionOf: undefined, fetchList });
    await downloads.add({});
    expect(fetchedIds(server)).toEqual([1, 2]);
  });

  it('waits until the account is known', async () => {
    const account = signal<string | undefined>(undefined);
    const { downloads } = downloadPosts(postServer(3), {}, new Tab({ account }));
    const added = downloads.add({});
    account.set('ann');
    await expectAsync(added).toBeResolved();
  });

  it('is whole on the next visit with no request, and takes in what a view finds', async () => {
    const { server, status, show } = await (await whole()).restart();
    await until(() => status()?.state === 'whole');
    expect(server.requests).toEqual([]);
    server.items.unshift(...span(1001, 1200).map((id) => post(id)));
    const list = show({});
    await list.fetchFirstPage();
    await scrollToEnd(list);
    await until(() => status()?.state === 'whole' && status()?.stored === 500);
  });

  it('resumes after a reload, and fetches no item twice', async () => {
    const server = postServer(900);
    let isCut = true;
    const fetchItems = (ids) =>
      isCut && ids.includes(500) ? new Promise(() => undefined) : server.fetchItems(ids);
    const page = downloadPosts(server, { fetchItems });
    const added = page.downloads.add({}).catch((it) => it);
    await until(() => Number(page.status()?.stored) >= 400);
    const had = page.status()!.stored;
    server.requests.length = 0;
    const restarting = page.restart();
    isCut = false;
    const { status } = await restarting;
    await until(() => status()?.state === 'whole');
    expect(Math.min(...(fetchedIds(server) as number[]))).toBeGreaterThan(had);
    expect((await added).message).toMatch(/destroyed/);
  });

  it('says that an outage has stopped it, and goes on when that is over', async () => {
    const { server, downloads, status } = downloadPosts();
    server.fail(undefined, 'items');
    await expectAsync(downloads.add({})).toBeRejected();
    expect([status()?.state, status()?.error?.type]).toEqual(['failed', 'network']);
    server.release();
    reconnect();
    await until(() => status()?.state === 'whole');
  });

  it('is not whole while the server withholds an item, but stores the others', async () => {
    const server = postServer(300);
    const fetchItems = async (ids) => (await server.fetchItems(ids)).filter(({ id }) => id !== 70);
    const page = downloadPosts(server, { fetchItems });
    await expectAsync(page.downloads.add({})).toBeRejectedWithError(/70/);
    expect([page.status()?.state, await offlineCount(page)]).toEqual(['failed', 299]);
  });

  it('runs in one tab, and shows in both', async () => {
    const a = downloadPosts();
    const b = a.another();
    await Promise.all([a.downloads.add({}), b.downloads.add({})]);
    expect(fetchedIds(a.server)).toEqual(span(1, 300));
    await a.downloads.remove({});
    await until(() => b.downloads.all().length === 0);
  });

  it('neither expires nor is evicted, until it is removed', async () => {
    const page = await whole();
    const bare = await page.tab.restart();
    const others = postsOf(bare, postServer(1), { typeIdentifier: 'threads' });
    await Promise.all(span(1, 260).map((it) => prefetch(others, { search: `${it}` })));
    await bare.store.removeExpiredLists(0);
    const again = downloadPosts(page.server, {}, await bare.restart());
    await until(() => again.status()?.state === 'whole');
    expect([page.server.requests, (await recordsOf(bare.databaseName, 'lists')).length]).toEqual([
      [],
      1,
    ]);
    await again.downloads.remove({});
    await (await again.tab.restart()).store.removeExpiredLists(0);
    expect(await recordsOf(bare.databaseName, 'items')).toEqual([]);
  });

  it('says so when the disk is full, and keeps what was whole', async () => {
    spyOn(console, 'warn');
    const page = await whole();
    let isFull = true;
    refuseWrites((table) => isFull && table === 'items');
    page.server.items.push(post(1000, { status: 'draft' }));
    const error = await page.downloads.add({ status: 'draft' }).catch((it) => it);
    expect([error.type, page.downloads.all().map(({ state }) => state)]).toEqual([
      'storage',
      jasmine.arrayContaining(['failed']),
    ]);
    isFull = false;
    expect(await offlineCount(page)).toBe(300);
  });

  it('has the whole items with summaries, and fetches one again after a summary is put', async () => {
    const server = postServer(100);
    const fetchItems = async (ids) =>
      (await server.fetchItems(ids)).map((it) => ({ ...it, body: `Body ${it.version}` }));
    const page = await whole(server, {
      summaries: true,
      fetchList: server.fetchWholePage,
      fetchItems,
    });
    await page.posts.put([edit(server, 90, { title: 'New' })]);
    await until(() => fetchedIds(server).length > 0 && page.status()?.state === 'whole');
    server.fail();
    const { posts } = await page.restart();
    const items: any[] = await Promise.all([loadItem(posts, 90), loadItem(posts, 100)]);
    expect(items.map(({ body }) => body)).toEqual(['Body 2', 'Body 1']);
  });

  it('starts again after removeAllLists, and for a new cacheVersion', async () => {
    const page = await whole();
    await page.tab.store.removeAllLists();
    await until(() => fetchedIds(page.server).length === 300 && page.status()?.state === 'whole');
    const { status } = await page.restart({ cacheVersion: 2 });
    await until(() => status()?.state === 'whole');
    expect(fetchedIds(page.server).length).toBe(600);
  });

  it('belongs to its account, and goes with clear()', async () => {
    const account = signal('ann');
    const { tab, server, downloads, status } = await whole(undefined, {}, new Tab({ account }));
    account.set('bob');
    expect(downloads.all()).toEqual([]);
    await stable();
    account.set('ann');
    await until(() => status()?.state === 'whole');
    await tab.store.clear();
    await stable();
    expect([downloads.all(), server.requests]).toEqual([[], []]);
  });

  it('stops when it is removed', async () => {
    const { server, downloads } = downloadPosts();
    server.hold('items');
    const added = downloads.add({}).catch((it) => it);
    const request = await server.whenHeld();
    await downloads.remove({});
    expect([(await added).message, request.state, downloads.all()]).toEqual([
      'The download has been removed.',
      'aborted',
      [],
    ]);
  });

  it('fails once the server denies the list', async () => {
    const { server, show, status } = await whole();
    server.fail(httpError(403));
    await show({}).fetchFirstPage();
    await until(() => status()?.error?.status === 403);
    expect(requestsOf(server, 'list').length).toBeLessThan(4);
  });

  it('names the mistake of a second createDownloads, or of covers with no belongsTo', () => {
    const { tab, posts } = downloadPosts();
    expect(() => tab.show(() => createDownloads(posts))).toThrowError(/Create them once/);
    expect(() => downloadPosts(undefined, { belongsTo: undefined })).toThrowError(/belongsTo/);
  });
});

describe('a list that a download covers', () => {
  const FOUND = [29, 129, 229, ...span(290, 299)];

  it('is picked from it when the network fails, in order, until the server answers', async () => {
    const { server, show } = await (
      await whole(undefined, { compare: (a, b) => a.id - b.id })
    ).restart();
    server.fail();
    const list = await loaded(show({ search: '29' }));
    expect([keysOf(list), textsOf(list)[0], list.total(), list.listError()]).toEqual([
      FOUND,
      'Post 29',
      13,
      null,
    ]);
    server.release();
    server.items.length = 2;
    reconnect();
    await until(() => list.data().length === 2);
  });

  it('has the writes that are waiting, and what is put meanwhile', async () => {
    const { tab, server, posts, show } = await whole(undefined, { compare: (a, b) => a.id - b.id });
    const outbox = tab.show(() =>
      createOutbox(posts, { update: server.update, delete: server.delete }),
    );
    goOffline();
    server.fail();
    await outbox.update(5, { title: 'Now 29' });
    await outbox.delete(129);
    const list = await loaded(show({ search: '29' }));
    await posts.put([post(7, { title: '29 too', version: 2 })]);
    expect(keysOf(list)).toEqual([5, 7, ...FOUND.filter((id) => id !== 129)]);
  });

  it('is empty if nothing matches, and has its error if nothing covers it or the server refuses', async () => {
    const { server, downloads, show } = downloadPosts();
    await downloads.add({ status: 'publish' });
    server.fail();
    const [none, other] = await loaded([
      show({ status: 'publish', search: 'x' }),
      show({ status: 'draft' }),
    ]);
    expect([none.isEmpty(), other.listError()?.type]).toEqual([true, 'network']);
    server.fail(httpError(403));
    const refused = await loaded(show({ status: 'publish', search: '1' }));
    expect([refused.data().length, refused.listError()?.status]).toEqual([0, 403]);
  });

  it("stays until the server's rows reach the view", async () => {
    const { tab, server, show } = await whole();
    server.fail();
    const list = await loaded(show({ search: 'Post' }));
    list.setRange({ start: 200, end: 220 });
    const lengths = tab.record(() => list.data().length);
    server.release();
    drop(server, [1]);
    reconnect();
    await until(() => keysOf(list)[0] === 2);
    expect(Math.min(...lengths)).toBeGreaterThanOrEqual(220);
  });

  it('is picked though a refresh of the download was cut short', async () => {
    const { server, show } = await whole();
    server.items.unshift(...span(1001, 1170).map((id) => post(id)));
    await loaded(await show({}).fetchFirstPage());
    server.fail();
    expect(keysOf(await loaded(show({ search: '29' })))).toEqual(jasmine.arrayContaining(FOUND));
  });

  it('is picked at a retry, once a download has become whole', async () => {
    const server = postServer(300);
    const fetchList = (query, request) =>
      query.search ? Promise.reject(httpError(503)) : server.fetchList(query, request);
    const { downloads, show } = downloadPosts(server, { fetchList });
    const list = await loaded(show({ search: '29' }));
    await downloads.add({});
    await loaded(await list.retry());
    expect(keysOf(list)).toEqual(FOUND);
  });

  it('is not picked from what a view has read since removeAllLists', async () => {
    const { tab, server } = await whole();
    const bare = await tab.restart();
    await bare.store.removeAllLists();
    await prefetch(postsOf(bare, server), {});
    server.fail();
    const { show } = downloadPosts(server, {}, await bare.restart());
    expect((await loaded(show({ search: '1' }))).listError()?.type).toBe('network');
  });

  it('is not picked from a download that was never whole', async () => {
    const { server, downloads, show } = downloadPosts(postServer(50));
    server.fail(undefined, 'items');
    await downloads.add({}).catch(String);
    server.fail();
    expect((await loaded(show({ search: '1' }))).listError()?.type).toBe('network');
  });
});
