import type { Paging } from 'ngx-list-store';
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
  showIds,
  span,
} from '../../specs/posts';
import { type Quirks, QuirkyServer } from '../../specs/quirky-server';
import { Tab } from '../../specs/tab';
import { stable, until } from '../../specs/waiting';

const PAGINGS = ['offset', 'page', 'cursor'] as const;

function serve(count: number, paging: Paging, quirks: Quirks = {}) {
  const server = postServer(count, paging);
  const api = new QuirkyServer(server, paging, quirks);
  const show = (tab: Tab) =>
    showIds(tab, server, {
      paging,
      fetchList: ({ params }, request) => api.fetchList(params, request),
    });
  return { server, api, show };
}

describe('an honest server', () => {
  it('with five rows, pages of a fixed size and no total takes three requests', async () => {
    const { server, show } = serve(5, 'page', { fixedSize: 25, total: 'none' });
    const list = show(new Tab());
    await scrollToEnd(list);
    expect([keysOf(list), list.state(), server.requests.length]).toEqual([
      span(1, 5),
      'fetched',
      3,
    ]);
  });

  for (const parity of [0, 1]) {
    it(`with fixed pages that loses its top row before every other request, from ${parity}, is read whole`, async () => {
      const { server, api } = serve(300, 'page', { fixedSize: 10 });
      const fetchList = ({ params }, request) => {
        if (server.requests.length % 2 === parity) server.items.shift();
        return api.fetchList(params, request);
      };
      const list = showIds(new Tab(), server, { paging: 'page', fetchList });
      await scrollToEnd(list);
      const lasting = server.items.map(({ id }) => id);
      expect([list.state(), keysOf(list).slice(-lasting.length)]).toEqual(['fetched', lasting]);
      expect(server.requests.length).toBeLessThan(130);
    });
  }

  const shortenings = {
    last: (id) => id > 2000,
    first: (id) => id <= 3000,
    'three in five': (id) => id % 5 < 3,
  };
  for (const paging of PAGINGS) {
    for (const [name, isGone] of Object.entries(shortenings)) {
      it(`that has lost the ${name} of 5,000 ids is soon caught up with at row 4,500, by ${paging}`, async () => {
        const { server, show } = serve(5000, paging);
        const tab = new Tab();
        await scrollList(show(tab), { start: 4980, end: 5000 });
        drop(server, span(1, 5000).filter(isGone));
        server.requests.length = 0;
        const list = show(await tab.restart({ defaults: { staleTime: 0 } }));
        await scrollList(list, { start: 4500, end: 4520 });
        expect(list.listError()).toBeNull();
        expect(server.requests.length).toBeLessThan(paging === 'cursor' ? 36 : 10);
        await scrollToEnd(list, 500);
        expect(keysOf(list)).toEqual(server.items.map(({ id }) => id));
      });
    }

    for (const total of [undefined, 'none'] as const) {
      it(`that gains 1,500 ids at the top keeps the reader's place, by ${paging} with ${total ?? 'a'} total`, async () => {
        const { server, show } = serve(3000, paging, { total });
        const tab = new Tab();
        const list = show(tab);
        await scrollList(list, { start: 400, end: 420 });
        const reader = new Follower(tab, list);
        await reader.goTo(401);
        server.items.unshift(...span(10_001, 11_500).map((id) => post(id)));
        drop(server, [405]);
        server.requests.length = 0;
        await list.fetchFirstPage();
        expect(await reader.goTo(401)).toEqual([...span(401, 404), ...span(406, 421)]);
        expect(server.requests.length).toBeLessThanOrEqual(
          paging === 'cursor' ? 34 : total ? 12 : 5,
        );
      });
    }
  }

  for (const paging of ['offset', 'page'] as const) {
    it(`whose total is each ${paging} page's own length has no total`, async () => {
      const { server, api } = serve(90, paging, { total: 'page length' });
      const tab = new Tab({ defaults: { networkPageSize: 50 } });
      const posts = postsOf(tab, server, { paging, fetchList: api.fetchList });
      const list = tab.show(() => posts.list({}, { randomAccess: true }));
      await scrollToEnd(list);
      expect([keysOf(list), list.total()]).toEqual([span(1, 90), undefined]);
    });
  }
});

describe('refreshes that never stop', () => {
  /** Asks for a refresh during every request, until the row has come. Gives the page requests. */
  async function amidRefreshes(paging: Paging, start: number, randomAccess = false) {
    const server = postServer(100_000, paging);
    const tab = new Tab();
    const list = tab.show(() => postsOf(tab, server, { paging }).list({}, { randomAccess }));
    await stable();
    server.hold('list');
    const loading = tab.record(() => list.isLoadingMore());
    list.setRange({ start, end: start + 20 });
    while (!list.data().at(start + 19)) {
      const request = await server.whenHeld();
      void list.fetchFirstPage();
      request.release();
      await until(
        () => list.data().at(start + 19) ?? server.requests.some((it) => it.state === 'held'),
      );
      if (server.requests.length > 200) throw new Error('The row never comes.');
    }
    const blinks = loading
      .slice(loading.indexOf(true))
      .slice(0, -1)
      .filter((it) => !it).length;
    expect([list.data().keyAt(start), blinks]).toEqual([start + 1, 0]);
    return requestsOf(server, 'list').length;
  }

  for (const paging of PAGINGS) {
    it(`let ${paging} paging go on, and "loading more" does not blink`, async () => {
      expect(await amidRefreshes(paging, 1200)).toBeLessThan(paging === 'cursor' ? 50 : 90);
    });
  }

  it('let a jump land', async () => {
    expect(await amidRefreshes('offset', 70_000, true)).toBeLessThan(6);
  });
});
