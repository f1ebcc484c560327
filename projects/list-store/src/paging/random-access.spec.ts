import { listDescriptor, type PagedListWrapper, type Paging } from 'ngx-list-store';
import { scrollList } from 'ngx-list-store/testing';
import { CountingServer } from '../../specs/counting-server';
import { idSource, keysOf, post, postServer, postsOf, scrollToEnd, span } from '../../specs/posts';
import { recordsOf } from '../../specs/raw-database';
import { Tab } from '../../specs/tab';
import { nextTask, stable, until } from '../../specs/waiting';

const MILLION = 1_000_000;
const OFFLINE = new TypeError('Failed to fetch');

async function open(server: CountingServer, options = {}, tab = new Tab()) {
  const { paging, fetchList, fetchItems } = server;
  const posts = postsOf(tab, server as any, { paging, fetchList, fetchItems });
  const list = tab.show(() => posts.list({}, { randomAccess: true, ...options }));
  await view(list, 0);
  server.requests.length = 0;
  return { tab, posts, list };
}

/** The ids of the items that 20 rows from `start` come to show. */
async function view(list: PagedListWrapper<any>, start: number) {
  const rows = await scrollList(list, { start, end: start + 20 });
  return rows.map((row) => row?.item?.id);
}

/** Scrolls by `step` rows from wherever the id now is, as a viewport would. */
async function follow(list: PagedListWrapper<any>, id: number, step = 0) {
  for (let tries = 0, index = -1; tries < 5 && index !== list.data().indexOfKey(id); tries++) {
    await view(list, (index = list.data().indexOfKey(id)) + step);
  }
  return view(list, list.data().indexOfKey(id) + step);
}

describe('randomAccess', () => {
  for (const paging of ['offset', 'page'] as Paging[]) {
    describe(`by ${paging}`, () => {
      it('is as long as the total, and reaches any row in two requests', async () => {
        const server = new CountingServer(MILLION, paging);
        const { list } = await open(server);
        expect([list.data().length, list.data().at(700_000)]).toEqual([MILLION, undefined]);
        for (const start of [900_000, 1000, 500_017, 123_456, 720_719, MILLION - 20]) {
          server.requests.length = 0;
          expect(await view(list, start)).toEqual(span(start + 1, start + 20));
          expect(server.requests.length).withContext(`row ${start}`).toBeLessThanOrEqual(2);
          expect(list.data().length).toBe(MILLION);
        }
      });

      it('scrolls up from a jump for about a request a page', async () => {
        const server = new CountingServer(MILLION, paging);
        const { list } = await open(server);
        for (let start = 50_000; start > 49_400; start -= 15) {
          expect(await view(list, start)).toEqual(span(start + 1, start + 20));
        }
        expect(server.requests.length).toBeLessThanOrEqual(18);
      });

      for (const [deleted, inserted] of [
        [0, 3],
        [40, 0],
        [0, 700],
        [700, 0],
      ] as const) {
        it(`keeps a stretch in view as the one above loses ${deleted} and gains ${inserted}`, async () => {
          const server = new CountingServer(5000, paging);
          const { list } = await open(server);
          await view(list, 3000);
          server.splice(1000, deleted, inserted);
          for (let id = 3001; id > 2800; id -= 15) {
            expect(await follow(list, id, -15)).toEqual(span(id - 15, id + 4));
          }
          expect(list.data().indexOfKey(3001)).toBe(3000 - deleted + inserted);
          expect(list.data().length).toBe(server.length);
        });
      }

      it('joins stretches with no gap or repeat, though they were laid in the wrong order', async () => {
        const server = new CountingServer(1200, paging);
        const { list } = await open(server);
        await view(list, 500);
        server.splice(200, 0, 400);
        // These are ids from before the first stretch, and are scrolled into it.
        for (let start = 750; start < 1100; start += 20) await view(list, start);
        server.splice(300, 7);
        await scrollToEnd(list);
        expect(keysOf(list)).toEqual(server.ids());
        expect(list.state()).toBe('fetched');
      });

      it('refreshes around the view, also after thousands of new ids', async () => {
        const server = new CountingServer(MILLION, paging);
        const { list } = await open(server);
        await view(list, 600_000);
        for (const inserted of [2, 5000]) {
          server.splice(0, 0, inserted);
          server.requests.length = 0;
          // A viewport follows its rows at once, and does not wait until the list is stored.
          void list.fetchFirstPage();
          await until(() => list.data().length === server.length);
          expect(await follow(list, 600_001)).toEqual(span(600_001, 600_020));
          expect(server.requests.length).toBeLessThanOrEqual(6);
          expect(list.data().length).toBe(server.length);
        }
        expect(list.data().indexOfKey(600_001)).toBe(605_002);
      });

      it('finds the end of a list whose total is far too high', async () => {
        const server = new CountingServer(4321, paging);
        server.total = MILLION;
        const { list } = await open(server);
        await view(list, 900_000);
        expect([list.data().length, list.state()]).toEqual([4321, 'fetched']);
        expect(await view(list, 4301)).toEqual(span(4302, 4321));
        expect(server.requests.length).toBeLessThan(80);
      });
    });
  }

  it('fills a tall view in two requests, and brings the view first whatever is prefetched', async () => {
    const server = new CountingServer(MILLION);
    await scrollList((await open(server)).list, { start: 5000, end: 5045 });
    expect(server.requests.length).toBe(2);
    const { list } = await open(server, { config: { prefetchDistance: 200 } });
    await view(list, 5000);
    expect(server.requests[0]).toEqual({ offset: 4960, limit: 60 });
  });

  it('reaches the last rows of fixed pages, and has the right length then', async () => {
    const server = new CountingServer(10_003, 'page', 25);
    const { list } = await open(server);
    expect(await view(list, 9983)).toEqual(span(9984, 10_003));
    expect([list.data().length, list.state()]).toEqual([10_003, 'fetched']);
  });

  it('checks fixed pages above the view after a refresh, if more than one is loaded ahead', async () => {
    const server = new CountingServer(10_000, 'page', 25);
    const { list } = await open(server);
    await view(list, 5000);
    await list.fetchFirstPage();
    expect(await view(list, 5000)).toEqual(span(5001, 5020));
    expect(list.listError()).toBeNull();
  });

  it('fetches where a drag rests, and nothing that it passes', async () => {
    const server = new CountingServer(MILLION);
    const { list } = await open(server);
    jasmine.clock().install();
    try {
      for (let start = 10_000; start <= 400_000; start += 10_000) {
        list.setRange({ start, end: start + 20 });
        jasmine.clock().tick(50);
        await nextTask();
      }
      expect(server.requests).toEqual([]);
      jasmine.clock().tick(100);
    } finally {
      jasmine.clock().uninstall();
    }
    expect(await view(list, 400_000)).toEqual(span(400_001, 400_020));
    expect(server.requests.length).toBe(2);
  });

  it('stores only what was visited, and shows it in its place after a reload, offline', async () => {
    const server = new CountingServer(MILLION);
    const { list, tab } = await open(server);
    for (const start of [300_000, 800_000]) await view(list, start);
    const next = await tab.restart({ defaults: { staleTime: 0 } });
    const chunks = await recordsOf(tab.databaseName, 'chunks');
    expect(chunks.map(({ ids }) => ids.length).sort()).toEqual([115, 115, 60]);

    server.failure = OFFLINE;
    const { list: again } = await open(server, {}, next);
    expect(await view(again, 800_000)).toEqual(span(800_001, 800_020));
    expect(await view(again, 500_000)).toEqual(Array(20).fill(undefined));
    expect([again.data().length, again.listError()?.type]).toEqual([MILLION, 'network']);

    server.failure = undefined;
    dispatchEvent(new Event('online'));
    expect(await view(again, 500_000)).toEqual(span(500_001, 500_020));
  });

  it('tries a new place after the server has refused one that is too deep', async () => {
    const server = new CountingServer(MILLION);
    const { fetchList } = server;
    const shallow = (query, request) =>
      request.offset + request.limit > 10_000
        ? Promise.reject(new Response(null, { status: 400 }))
        : fetchList(query, request);
    const { list } = await open(Object.assign(server, { fetchList: shallow }));
    await view(list, 900_000);
    expect(list.listError()?.message).toContain('how deep');
    expect(await view(list, 5000)).toEqual(span(5001, 5020));
    expect(list.listError()).toBeNull();
  });

  it('tries a new place after a refresh has failed', async () => {
    const server = new CountingServer(MILLION);
    const { list } = await open(server);
    server.failure = new Response(null, { status: 500 });
    await list.fetchFirstPage();
    server.failure = undefined;
    expect(await view(list, 5000)).toEqual(span(5001, 5020));
  });

  it('is as long as is known with no total, and passes a total that is too low', async () => {
    for (const total of ['none', 200] as const) {
      const server = new CountingServer(500);
      server.total = total;
      const { list } = await open(server);
      expect(list.data().length).toBe(total === 'none' ? 60 : 200);
      await view(list, 180);
      await scrollToEnd(list);
      expect([keysOf(list), list.state()]).toEqual([span(1, 500), 'fetched']);
    }
  });

  it('hides, removes, puts and takes local items between unknown stretches', async () => {
    const server = new CountingServer(10_000);
    const { list, posts } = await open(server);
    await view(list, 5000);
    const { undo } = posts.hide([5002]);
    expect(await follow(list, 5001)).toEqual([5001, ...span(5003, 5021)]);
    undo();
    server.splice(5002, 1);
    await posts.remove([5003]);
    await posts.putLocal(post(-1));
    await posts.put([post(5001, { title: 'Changed' })]);
    expect(await follow(list, 5001)).toEqual([5001, 5002, ...span(5004, 5021)]);
    expect(list.data().at(5001)).toEqual(
      jasmine.objectContaining({ item: post(5001, { title: 'Changed' }) }),
    );
    expect(await view(list, 9980)).toEqual(span(9981, 10_000));
    expect([list.data().length, list.data().keyAt(0)]).toEqual([10_000, -1]);
  });

  it('gives a row in an unknown stretch a position and no header', async () => {
    const { list } = await open(new CountingServer(10_000), { sectionOf: ({ meta }) => meta });
    const key = list.data().keyAt(5050);
    expect([list.data().positionAt(5050), list.data().headerIndexAt(5050)]).toEqual([5050, -1]);
    await view(list, 5050);
    const rows = list.data();
    const index = rows.indexOfKey(key);
    expect(rows.keyAt(index)).toBe(5050);
    expect(rows.at(rows.headerIndexAt(index))).toEqual({ kind: 'header', section: 'month 51' });
  });

  it('shows other wrappers of the list only the ids from the top', async () => {
    const server = new CountingServer(700);
    const { list, posts, tab } = await open(server);
    const plain = tab.show(() => posts.list({}, { endMarker: true }));
    const manual = tab.show(() => posts.list({}, { manualPaging: true }));
    const source = idSource(server as any);
    const ids = tab.show(() => tab.store.getList(listDescriptor('posts', {}), source));
    await view(list, 680);
    for (const other of [plain, manual, ids]) {
      expect([keysOf(other), other.state()]).toEqual([span(1, 60), 'can-load-more']);
    }
    await manual.loadMore();
    expect(keysOf(manual)).toEqual(span(1, 115));
    await scrollToEnd(plain);
    expect([keysOf(plain), plain.state()]).toEqual([[...span(1, 700), 'end'], 'fetched']);
  });

  it('asks for nothing at a stored place while the list is fresh', async () => {
    const server = new CountingServer(MILLION);
    const { list, tab } = await open(server);
    await view(list, 70_000);
    const { list: other } = await open(server, {}, await tab.restart());
    expect(await view(other, 70_000)).toEqual(span(70_001, 70_020));
    expect(server.requests).toEqual([]);
  });

  it('gives a view that asks for every row only the ids from the top', async () => {
    const { list } = await open(new CountingServer(MILLION));
    list.setRange({ start: 0, end: Number.MAX_VALUE });
    await stable();
    expect(keysOf(list)).toEqual(span(1, 60));
  });

  it('is refused with cursors, with manualPaging and by getList', () => {
    const tab = new Tab();
    const server = postServer(1);
    const options = { randomAccess: true };
    const listing = (overrides, more) => () =>
      tab.show(() => postsOf(tab, server, overrides).list({}, { ...options, ...more }));
    expect(listing({ paging: 'cursor' }, {})).toThrowError(/a cursor leads only to the next/);
    expect(listing({}, { manualPaging: true })).toThrowError(/Leave one of them out/);
    expect(() =>
      tab.show(() => tab.store.getList(listDescriptor('a', {}), idSource(server), options as any)),
    ).toThrowError(/Use a collection/);
  });
});
