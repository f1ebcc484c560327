import { signal } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { paginate, type Paging } from 'ngx-list-store';
import { drop, post, postServer, postsOf, type Query, requestsOf, span } from '../../specs/posts';
import { Tab } from '../../specs/tab';
import { stable, until } from '../../specs/waiting';

interface Setup {
  paging?: Paging;
  hasTotal?: boolean;
  list?: object;
  page?: object;
  query?: Query | undefined;
}

/** Posts 1 to 2,000 are published, and 2,001 to 2,030 are drafts. */
async function open({ paging, hasTotal = true, ...setup }: Setup = {}, tab = new Tab()) {
  const server = postServer(2000, paging);
  server.items.push(...span(2001, 2030).map((id) => post(id, { status: 'draft' })));
  const fetchList = async (query, request) => {
    const page = await server.fetchList(query, request);
    return hasTotal ? page : { ...page, total: undefined };
  };
  const posts = postsOf(tab, server, { paging, fetchList });
  const query = signal('query' in setup ? setup.query : { status: 'publish' });
  const list = tab.show(() =>
    posts.list(query, { randomAccess: paging !== 'cursor', ...setup.list }),
  );
  const pages = tab.show(() => paginate(list, setup.page));
  const ids = () => pages.items().map(({ id }) => id);
  const goTo = async (pageIndex: number, pageSize?: number) => {
    pages.goTo({ pageIndex, pageSize });
    await stable();
    return ids();
  };
  await stable();
  return { tab, server, posts, query, list, pages, ids, goTo };
}

describe('paginate', () => {
  for (const paging of ['offset', 'page'] as const) {
    it(`reaches the last page in two ${paging} requests, with no empty table between`, async () => {
      const { tab, server, pages, ids, goTo } = await open({ paging });
      expect([ids(), pages.length(), pages.isLoading()]).toEqual([span(1, 25), 2000, false]);
      const seen = tab.record(() => [ids()[0], ids().length, pages.isLoading()].join());
      server.requests.length = 0;
      expect(await goTo(79)).toEqual(span(1976, 2000));
      expect([...new Set(seen)]).toEqual(['1,25,true', '1976,25,false']);
      expect(requestsOf(server, 'list').length).toBeLessThanOrEqual(2);
    });
  }

  it('opens at a page, also if the query comes later', async () => {
    const { query, pages, ids } = await open({
      query: undefined,
      page: { pageIndex: 30, pageSize: 10 },
    });
    expect([ids(), pages.isLoading()]).toEqual([[], false]);
    query.set({ status: 'publish' });
    await stable();
    expect([ids(), pages.pageIndex()]).toEqual([span(301, 310), 30]);
  });

  it('takes a page size larger than a network page, and counts no headers', async () => {
    const { goTo, pages } = await open({
      list: { sectionOf: ({ meta }) => meta, endMarker: true },
    });
    expect(await goTo(3, 250)).toEqual(span(751, 1000));
    expect(await goTo(7)).toEqual(span(1751, 2000));
    expect([pages.pageSize(), pages.length()]).toEqual([250, 2000]);
  });

  it('walks with cursors', async () => {
    const { goTo } = await open({ paging: 'cursor' });
    expect(await goTo(20)).toEqual(span(501, 525));
  });

  it('counts one more than the items so far while there is no total, and finds the last page', async () => {
    const { goTo, pages } = await open({ hasTotal: false });
    expect(pages.length()).toBe(61);
    expect(await goTo(500)).toEqual(span(1976, 2000));
    expect([pages.pageIndex(), pages.length()]).toEqual([79, 2000]);
  });

  it('goes to the last page of a list that shrinks, and stays when it grows again', async () => {
    const { server, posts, list, goTo, pages, ids } = await open();
    await goTo(79);
    const { undo } = posts.hide(span(1976, 2000));
    await stable();
    expect([pages.pageIndex(), ids()]).toEqual([78, span(1951, 1975)]);
    undo();
    expect(pages.pageIndex()).toBe(78);
    drop(server, span(1011, 2000));
    await list.fetchFirstPage();
    await stable();
    expect([pages.pageIndex(), pages.length(), ids()]).toEqual([40, 1010, span(1001, 1010)]);
  });

  it('goes to the first page of a new query, and shows none of the old one', async () => {
    const { server, query, goTo, pages, ids } = await open();
    await goTo(40);
    server.hold();
    query.set({ status: 'draft' });
    expect([pages.pageIndex(), ids(), pages.isLoading()]).toEqual([0, [], true]);
    server.release();
    await stable();
    expect([ids(), pages.length()]).toEqual([span(2001, 2025), 30]);
  });

  it('keeps the old page with keepPrevious, and a page that is asked for with the new query', async () => {
    const { tab, query, goTo, pages, ids } = await open({ list: { keepPrevious: true } });
    await goTo(40);
    const seen = tab.record(() => [ids()[0], pages.length()].join());
    query.set({ status: 'draft' });
    expect(await goTo(1)).toEqual(span(2026, 2030));
    expect(seen.filter((it) => !/^(1001,2000|1001,30|2026,30)$/.test(it))).toEqual([]);
  });

  it('shows no old page under a failure, and loads on a retry', async () => {
    const { server, list, goTo, pages, ids } = await open();
    server.fail();
    expect(await goTo(40)).toEqual([]);
    expect([pages.isLoading(), pages.pageIndex(), list.state()]).toEqual([false, 40, 'error']);
    server.release();
    await list.retry();
    await stable();
    expect(ids()).toEqual(span(1001, 1025));
  });

  it('tries the next page after a failed page or refresh', async () => {
    const { server, list, goTo } = await open();
    for (const [page, failing] of [
      [41, () => goTo(40)],
      [2, () => list.fetchFirstPage()],
    ] as const) {
      server.fail();
      await failing();
      server.release();
      expect(await goTo(page)).toEqual(span(page * 25 + 1, page * 25 + 25));
    }
  });

  it('stays as long as the total while a change turns up, wherever it is', async () => {
    const added = span(9001, 9100).map((id) => post(id));
    for (const [at, deleted, inserted] of [
      [100, 10, []],
      [0, 0, added],
      [2000, 0, added],
    ] as const) {
      const { server, list, goTo, pages } = await open();
      for (const page of [12, 79]) await goTo(page);
      server.items.splice(at, deleted, ...inserted);
      if (at < 2000) await list.fetchFirstPage();
      const all = server.items.filter(({ status }) => status === 'publish').map(({ id }) => id);
      for (const page of [40, 0, 2, 4, 6, 8, 12]) {
        await goTo(page);
        expect(pages.length()).withContext(`page ${page} after a change at ${at}`).toBe(all.length);
      }
      const last = Math.ceil(all.length / 25) - 1;
      expect(await goTo(last)).toEqual(all.slice(last * 25));
    }
  });

  it('leaves out an item that has failed', async () => {
    const { server, goTo, pages, list } = await open();
    server.fail(undefined, 'items');
    expect([await goTo(2), pages.isLoading()]).toEqual([span(51, 55), false]);
    expect(list.listError()?.operation).toBe('items');
  });

  it('drops the page that it holds at a sign-out', async () => {
    const { tab, server, list, pages, ids } = await open();
    server.hold();
    pages.goTo({ pageIndex: 40 });
    await server.whenHeld();
    expect(ids()).toEqual(span(1, 25));
    const cleared = tab.store.clear();
    void list.fetchFirstPage();
    expect([ids(), pages.pageIndex()]).toEqual([[], 0]);
    await cleared;
  });

  it('works outside an injection context with a DestroyRef, and stops with it', async () => {
    const tab = new Tab();
    const list = tab.show(() => postsOf(tab, postServer(500)).list({}));
    expect(() => paginate(list)).toThrowError(/paginate cannot tell when to clean up/);
    const owner = tab.show((destroyRef) => ({ destroyRef }));
    const pages = paginate(list, { ...owner, pageIndex: 3 });
    await until(() => pages.items()[0]?.id === 76);
    const setRange = spyOn(list, 'setRange');
    tab.destroy(owner);
    pages.goTo({ pageIndex: 9 });
    TestBed.tick();
    expect(setRange).not.toHaveBeenCalled();
  });

  it('refuses a page that is no whole number, and stays where it is', async () => {
    const { pages } = await open();
    expect(() => pages.goTo({ pageIndex: NaN })).toThrowError(/pageIndex is NaN/);
    expect(() => pages.goTo({ pageIndex: 1, pageSize: 0 })).toThrowError(/pageSize is 0/);
    expect([pages.pageIndex(), pages.pageSize()]).toEqual([0, 25]);
  });
});
