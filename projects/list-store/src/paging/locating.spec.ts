import { locate, type Paging } from 'ngx-list-store';
import { scrollList } from 'ngx-list-store/testing';
import { Follower } from '../../specs/following';
import {
  drop,
  keysOf,
  post,
  postServer,
  postsOf,
  requestsOf,
  scrollToEnd,
  span,
} from '../../specs/posts';
import { Tab } from '../../specs/tab';
import { stable } from '../../specs/waiting';

function open(count: number, paging: Paging, overrides = {}) {
  const server = postServer(count, paging);
  const asked: any[] = [];
  const fetchList = (query, request) => (asked.push(request), server.fetchList(query, request));
  const { fetchAround, positionOf } = server;
  const locator = paging === 'cursor' ? { fetchAround } : { positionOf };
  const show = (tab = new Tab(), options = {}) => {
    const posts = postsOf(tab, server, { paging, fetchList, ...locator, ...overrides });
    const list = tab.show(() => posts.list({}, options));
    return { tab, posts, list, reader: new Follower(tab, list) };
  };
  return { server, asked, show, pages: () => requestsOf(server, 'list').length, ...show() };
}

for (const paging of ['offset', 'page', 'cursor'] as const) {
  describe(`a list by ${paging} that is opened at an id`, () => {
    it('has that row of 100,000 after two page requests, and a placeholder for what lies between', async () => {
      const { list, reader, pages } = open(100_000, paging);
      const index = await locate(list, 50_000);
      expect([list.data().keyAt(index!), pages()]).toEqual([50_000, 2]);
      expect([list.data().keyAt(59), list.data().at(60)]).toEqual([60, undefined]);
      expect(await reader.goTo(50_000)).toEqual(span(50_000, 50_019));
      expect(pages()).toBeLessThanOrEqual(paging === 'offset' ? 3 : 4);
    });

    it('is paged both ways while the server changes, until the runs meet', async () => {
      const { list, reader, server, pages } = open(1500, paging);
      await locate(list, 900);
      for (let id = 900; id > 20; id -= 20) {
        expect((await reader.goTo(id))[0]).toBe(id);
        drop(server, [id + 1]);
      }
      expect(pages()).toBeLessThan(30);
      reader.stop();
      await scrollToEnd(list);
      expect([keysOf(list), list.state()]).toEqual([span(1, 1500), 'fetched']);
    });

    it('keeps the reader there through a refresh, with new rows at the top, and walks nowhere', async () => {
      const { list, reader, server, pages } = open(100_000, paging);
      await locate(list, 50_000);
      await reader.goTo(50_000);
      server.items.unshift(post(100_001));
      drop(server, [50_000, 50_003]);
      const before = pages();
      await list.fetchFirstPage();
      expect(await reader.goTo(50_001)).toEqual([50_001, 50_002, ...span(50_004, 50_021)]);
      expect([list.data().keyAt(0), list.data().indexOfKey(50_000)]).toEqual([100_001, -1]);
      expect(pages() - before).toBeLessThanOrEqual(6);
    });

    it('keeps the index for a range that does not follow its rows', async () => {
      const { list, pages } = open(100_000, paging);
      const start = (await locate(list, 50_000))!;
      for (const by of [0, -40, -80]) {
        const rows = await scrollList(list, { start: start + by, end: start + by + 20 });
        expect(rows.map((row: any) => row.id)).toEqual(span(50_000 + by, 50_019 + by));
      }
      expect(pages()).toBeLessThanOrEqual(6);
    });

    for (const deleted of [12, 40, 150]) {
      it(`keeps the reader near when ${deleted} ids around the first in view are deleted`, async () => {
        const { list, reader, server, pages } = open(100_000, paging);
        const start = (await locate(list, 50_000))!;
        await scrollList(list, { start: start + deleted / 2, end: start + deleted / 2 + 20 });
        await reader.goTo(50_000);
        drop(server, span(49_998, 49_997 + deleted));
        const before = pages();
        await list.fetchFirstPage();
        await stable();
        expect(list.data().indexOfKey(50_000)).toBe(-1);
        expect(await reader.goTo(49_998 + deleted)).toEqual(
          span(49_998 + deleted, 50_017 + deleted),
        );
        expect(pages() - before).toBeLessThanOrEqual(16);
      });
    }

    it('opens at an id among many new ones', async () => {
      const { list, reader, server } = open(500, paging);
      await scrollList(list, { start: 200, end: 220 });
      server.items.unshift(...span(1001, 1300).map((id) => post(id)));
      await locate(list, 1100);
      expect(await reader.goTo(1100)).toEqual(span(1100, 1119));
      reader.stop();
      await list.fetchFirstPage();
      await scrollToEnd(list);
      expect(keysOf(list)).toEqual(server.items.map(({ id }) => id));
    });

    it('opens there again after a reload, offline', async () => {
      const { list, reader, server, tab, show } = open(100_000, paging);
      await locate(list, 50_000);
      await reader.goTo(50_000);
      server.fail();
      const again = show(await tab.restart({ defaults: { staleTime: 0 } }));
      expect(await locate(again.list, 50_000)).toBeDefined();
      expect(await again.reader.goTo(50_000)).toEqual(span(50_000, 50_019));
      await expectAsync(locate(again.list, 70_000)).toBeRejectedWith(
        jasmine.objectContaining({ type: 'network' }),
      );
    });

    it('says so if the list lacks the id, and shows other wrappers only the top', async () => {
      const { list, tab, show } = open(5000, paging);
      expect(await locate(list, 9999)).toBeUndefined();
      await locate(list, 3000);
      await stable();
      expect([list.listError(), keysOf(show(tab).list)]).toEqual([null, span(1, 60)]);
    });
  });
}

describe('locate', () => {
  it('uses a cursor only in the direction that it came with', async () => {
    // The fake refuses any other use, after which the list would start over.
    const { list, reader, asked } = open(5000, 'cursor');
    await locate(list, 3000);
    for (const id of [2975, 2930, 3020, 3070]) await reader.goTo(id);
    expect(asked.filter(({ cursor }) => !cursor).length).toBe(1);
    expect(new Set(asked.slice(1).map(({ isBackwards }) => isBackwards))).toEqual(
      new Set([true, undefined]),
    );
  });

  it('reads on for at most maxPages without positionOf or fetchAround, and never backwards', async () => {
    const { list, asked } = open(5000, 'cursor', { fetchAround: undefined });
    expect(await locate(list, 4000, { maxPages: 3 })).toBeUndefined();
    expect(asked.length).toBe(4);
    expect(await locate(list, 500)).toBe(499);
    await scrollList(list, { start: 499, end: 510 });
    await list.fetchFirstPage();
    expect(asked.filter((it) => 'isBackwards' in it)).toEqual([]);
  });

  it('counts headers and drafts, and finds no hidden row', async () => {
    const { tab, show } = open(5000, 'offset');
    const { list, posts } = show(tab, { sectionOf: ({ meta }) => meta });
    await posts.putLocal(post(-1));
    for (const id of [3000, -1]) {
      const index = await locate(list, id);
      expect(list.data().keyAt(index!)).toBe(id);
    }
    posts.hide([4000]);
    expect(await locate(list, 4000)).toBeUndefined();
  });

  it('rejects as soon as it is aborted, and gives nothing once its list has closed', async () => {
    const { list, server, tab } = open(5000, 'cursor');
    await stable();
    server.hold();
    const controller = new AbortController();
    const [aborted, closed] = [locate(list, 3000, controller), locate(list, 4000)];
    await server.whenHeld();
    controller.abort(new Error('No longer wanted'));
    await expectAsync(aborted).toBeRejectedWithError('No longer wanted');
    tab.destroy(list);
    expect(await closed).toBeUndefined();
  });

  const mistakes = [
    ['offset', { positionOf: async () => '7' }, /positionOf gave "7". Return an index from 0/],
    ['offset', { positionOf: async () => 2000 }, /does not have the id 3000. Count from 0/],
    [
      'cursor',
      { fetchAround: async () => ({ entries: [3000] }) },
      /from fetchAround, there is no previousCursor/,
    ],
  ] as const;
  for (const [paging, overrides, message] of mistakes) {
    it(`names the mistake ${message}`, async () => {
      const { list } = open(5000, paging, overrides);
      await expectAsync(locate(list, 3000)).toBeRejectedWithError(message);
      await stable();
      expect(list.listError()).toBeNull();
    });
  }

  for (const paging of ['offset', 'cursor'] as const) {
    it(`takes a 410 for an id that the list lacks, by ${paging}`, async () => {
      const gone = () => Promise.reject(new Response(null, { status: 410 }));
      const { list } = open(5000, paging, {
        [paging === 'cursor' ? 'fetchAround' : 'positionOf']: gone,
      });
      expect([await locate(list, 3000), list.listError()]).toEqual([undefined, null]);
    });
  }

  it('is refused the function of the other kind of paging', () => {
    const server = postServer(1);
    const { fetchAround } = server;
    expect(() => postsOf(new Tab(), server, { fetchAround })).toThrowError(
      /needs positionOf in place of fetchAround/,
    );
  });
});
