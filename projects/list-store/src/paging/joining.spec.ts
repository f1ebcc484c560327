import { scrollList } from 'ngx-list-store/testing';
import { drop, keysOf, post, postServer, scrollToEnd, showIds, span } from '../../specs/posts';
import { Tab } from '../../specs/tab';
import { stable } from '../../specs/waiting';

for (const paging of ['offset', 'page', 'cursor'] as const) {
  describe(`${paging} paging`, () => {
    const changes = [
      [0, 1],
      [0, 4],
      [0, 45],
      [3, 0],
      [70, 0],
      [130, 7],
      [20, 20],
    ] as const;

    for (const [inserted, deleted] of changes) {
      it(`leaves no gap when ${inserted} ids come and ${deleted} go above each page`, async () => {
        const server = postServer(600, paging);
        const list = showIds(new Tab(), server, { paging });
        const seen = new Set<number>();
        let nextId = 10_000;
        await stable();
        while (list.canLoadMore() && !list.listError()) {
          for (const id of keysOf(list)) seen.add(id);
          drop(
            server,
            server.items
              .map(({ id }) => id)
              .filter((id) => seen.has(id))
              .slice(0, deleted),
          );
          server.items.unshift(...span(1, inserted).map(() => post(nextId++)));
          await list.loadMore();
        }
        expect(list.listError()).toBeNull();
        const stayed = server.items.map(({ id }) => id).filter((id) => id < 10_000);
        expect(keysOf(list).filter((id) => stayed.includes(id))).toEqual(stayed);
        expect(server.requests.every(({ limit }) => limit! <= 60)).toBeTrue();
      });
    }

    it('leaves no gap when the last ids it has are deleted', async () => {
      const server = postServer(300, paging);
      const list = showIds(new Tab(), server, { paging });
      await stable();
      await list.loadMore();
      const gone = keysOf(list).slice(-30);
      drop(server, gone);
      await scrollToEnd(list);
      expect(keysOf(list).filter((id) => !gone.includes(id))).toEqual(
        server.items.map(({ id }) => id),
      );
    });

    it('stops once the range is full', async () => {
      const server = postServer(5000, paging);
      const list = showIds(new Tab(), server, { paging });
      expect(await scrollList(list, { start: 400, end: 402 })).toEqual([401, 402]);
      expect(list.data().length).toBeLessThan(432 + 61);
      expect(server.requests.length).toBeLessThanOrEqual(10);
    });

    it('converges on the server’s order after a shuffle', async () => {
      const server = postServer(400, paging);
      const list = showIds(new Tab(), server, { paging });
      await scrollToEnd(list);
      server.items = span(0, 379).map((index) => post(((index * 173) % 431) + 1));
      await list.fetchFirstPage();
      await scrollToEnd(list);
      expect(keysOf(list)).toEqual(server.items.map(({ id }) => id));
    });
  });
}

describe('paging', () => {
  it('keeps ids unique, whatever their type', async () => {
    const pages = [
      [1, 2, 3],
      ['3', 4, 4, 5],
    ];
    const fetchList = async (_, { offset }) => ({
      entries: pages[offset && 1],
      canLoadMore: !offset,
    });
    const list = showIds(new Tab({ defaults: { networkPageSize: 3 } }), postServer(0), {
      fetchList,
    });
    await stable();
    expect(keysOf(list).map(Number)).toEqual(span(1, 5));
  });

  for (const [removed, atRequest] of [
    [15, 3],
    [10, 3],
    [25, 7],
  ]) {
    it(`of a fixed size loses only ${removed}, removed during request ${atRequest}`, async () => {
      const [tab, server] = [new Tab(), postServer(25)];
      const fetchList = async (_, { page }) => {
        const { entries } = await server.fetchList({}, { offset: (page - 1) * 10, limit: 10 });
        if (server.requests.length === atRequest) {
          drop(server, [removed!]);
          await tab.store.listItemsRemoved('posts', [removed!]);
        }
        return { entries };
      };
      const list = showIds(tab, server, { paging: 'page', fetchList });
      await scrollToEnd(list);
      expect(keysOf(list)).toEqual(span(1, 25).filter((id) => id !== removed));
    });
  }

  it('gives an error that can be retried when the server outruns it', async () => {
    const server = postServer(300);
    let [nextId, flood] = [10_000, 0];
    const fetchList = (_, request) => {
      server.items.unshift(...span(1, flood).map(() => post(nextId++)));
      return server.fetchList({}, request).then(({ entries }) => ({ entries }));
    };
    const list = showIds(new Tab(), server, { fetchList });
    await stable();
    await list.loadMore();
    flood = 200;
    await scrollList(list, { start: 100, end: 110 });
    expect(list.listError()?.operation).toBe('load-more');
    expect(server.requests.length).toBeLessThan(100);

    flood = 0;
    await list.retry();
    await scrollToEnd(list, 1000);
    expect(keysOf(list).filter((id) => id < 10_000)).toEqual(span(1, 300));
  });
});

describe('an odd server', () => {
  const all = span(1, 250);
  const slice = (offset: number, count: number) => all.slice(offset, offset + count);
  const servers = {
    'with no hint of the end': ({ offset, limit }) => ({ entries: slice(offset, limit) }),
    'with a smaller page size': ({ offset }) => ({ entries: slice(offset, 10), total: 250 }),
    'with pages of one': ({ offset }) => ({ entries: slice(offset, 1), total: 250 }),
    'with a larger page size': ({ offset }) => ({ entries: slice(offset, 100) }),
    'with pages of any size': ({ offset }) => ({ entries: slice(offset, 7 + (offset % 23)) }),
    'with a total too high': ({ offset, limit }) => ({ entries: slice(offset, limit), total: 999 }),
    'with a total too low': ({ offset, limit }) => ({ entries: slice(offset, limit), total: 7 }),
    'with numbered pages of its own size': ({ page }) => ({ entries: slice((page - 1) * 25, 25) }),
    'with numbered pages capped at 20': ({ page, limit }) => {
      const size = Math.min(limit, 20);
      return { entries: slice((page - 1) * size, size), total: 250 };
    },
    'that refuses numbered pages past the end': ({ page, limit }) => {
      if ((page - 1) * limit >= 250) throw new Response(null, { status: 400 });
      return { entries: slice((page - 1) * limit, limit) };
    },
  };

  for (const [name, reply] of Object.entries(servers)) {
    it(`${name} is read to its end`, async () => {
      const paging = name.includes('numbered') ? 'page' : 'offset';
      const fetchList = async (_, request) => reply(request);
      const list = showIds(new Tab(), postServer(0), { paging, fetchList });
      await scrollToEnd(list);
      expect([list.listError(), list.state()]).toEqual([null, 'fetched']);
      expect(keysOf(list)).toEqual(all);
    });
  }

  for (const paging of ['offset', 'page', 'cursor']) {
    it(`that sends the same ${paging} page for ever gives an error`, async () => {
      let requests = 0;
      const fetchList = async () => ({ entries: slice(0, 60), nextCursor: `${++requests}` });
      const list = showIds(new Tab(), postServer(0), { paging, fetchList });
      await scrollList(list, { start: 50, end: 60 });
      expect(list.listError()?.message).toContain('ignores the offset, page or cursor');
      expect(requests).toBeLessThan(40);
      expect(keysOf(list)).toEqual(slice(0, 60));
    });
  }
});
