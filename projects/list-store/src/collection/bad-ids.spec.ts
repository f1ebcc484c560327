import { scrollList } from 'ngx-list-store/testing';
import {
  drop,
  keysOf,
  postServer,
  postsOf,
  requestsOf,
  scrollToEnd,
  span,
  textsOf,
} from '../../specs/posts';
import { Tab } from '../../specs/tab';
import { stable } from '../../specs/waiting';

const refusal = (status: number) => new Response(null, { status });

describe('a batch that fails because of some of its ids', () => {
  function listWith(count: number, statusOf: (id: number) => number | undefined) {
    const tab = new Tab();
    const server = postServer(count);
    const fetchItems = async (ids: number[], request) => {
      const posts = await server.fetchItems(ids, request);
      const status = ids.map(statusOf).find(Boolean);
      if (status) throw refusal(status);
      return posts;
    };
    const list = tab.show(() => postsOf(tab, server, { fetchItems }).list({}));
    list.setRange({ start: 0, end: count });
    return { server, list };
  }

  const failedIn = (list) => keysOf(list).filter((_, at) => list.data().at(at).kind !== 'item');

  it('shows the others, and the deleted one leaves', async () => {
    const { server, list } = listWith(20, (id) => (id === 7 ? 404 : undefined));
    server.hold('items');
    await server.whenHeld();
    drop(server, [7]);
    server.release();
    await stable();
    expect(textsOf(list)).toEqual(server.items.map(({ title }) => title));
  });

  for (const status of [400, 403, 404, 500]) {
    for (const bad of [[1], [33], [2, 3, 59]]) {
      it(`with ${status} fails only ${bad}`, async () => {
        const { server, list } = listWith(60, (id) => (bad.includes(id) ? status : undefined));
        await stable();
        expect([failedIn(list), keysOf(list).length]).toEqual([bad, 60]);
        expect(list.data().at(bad[0]! - 1)).toEqual(jasmine.objectContaining({ kind: 'failed' }));
        expect(requestsOf(server, 'items').length).toBeLessThanOrEqual(4 + 12 * bad.length);
      });
    }
  }

  it('is not taken apart when the server refuses every id', async () => {
    const { server, list } = listWith(60, () => 500);
    await stable();
    expect([failedIn(list).length, requestsOf(server, 'items').length]).toEqual([60, 5]);
  });

  for (const status of [401, 429, 503]) {
    it(`is not split by a ${status}, which no id is to blame for`, async () => {
      const { server } = listWith(60, () => status);
      await stable();
      expect(requestsOf(server, 'items').length).toBe(1);
    });
  }
});

describe('listed ids that fetchItem does not find', () => {
  function listWith(count: number, exists: (id: number) => boolean) {
    const tab = new Tab();
    const server = postServer(count);
    const fetchItem = async (id: number) => {
      const post = await server.fetchItem(id);
      if (!exists(id)) throw refusal(404);
      return post;
    };
    const posts = postsOf(tab, server, { fetchItems: undefined, fetchItem });
    return { server, list: tab.show(() => posts.list({})) };
  }

  it('come to rest with an error that suspects the URL, if that is all of them', async () => {
    const { server, list } = listWith(1200, () => false);
    await stable();
    expect(server.requests.length).toBeLessThan(300);
    expect((list.data().at(0) as any).error.message).toMatch(/Check the URL in fetchItem/);
  });

  it('all return with a retry, once that URL is mended', async () => {
    let isMended = false;
    const { list } = listWith(900, () => isMended);
    await stable();
    isMended = true;
    await list.retry();
    await scrollToEnd(list, 200);
    expect(keysOf(list)).toEqual(span(1, 900));
  });

  it('are each asked for once, however many there are', async () => {
    const { server, list } = listWith(1300, (id) => id % 100 === 0);
    await scrollList(list, { start: 0, end: 20 });
    expect(keysOf(list)).toEqual(span(1, 13).map((it) => it * 100));
    expect([requestsOf(server, 'items').length, list.state()]).toEqual([1300, 'fetched']);
  });
});
