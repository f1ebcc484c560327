import { scrollList } from 'ngx-list-store/testing';
import {
  edit,
  keysOf,
  post,
  postServer,
  postsOf,
  scrollToEnd,
  span,
  textsOf,
} from '../../specs/posts';
import { recordsOf } from '../../specs/raw-database';
import { Tab } from '../../specs/tab';
import { deferred, stable, until } from '../../specs/waiting';

function open(tab: Tab, count: number) {
  const server = postServer(count);
  const posts = postsOf(tab, server);
  return { tab, server, posts, list: tab.show(() => posts.list({})) };
}

async function twoTabs(count = 2) {
  const a = open(new Tab(), count);
  await a.list.retry();
  await stable();
  const b = open(a.tab.another(), count);
  await stable();
  return { a, b };
}

async function storedRecords({ databaseName }: Tab) {
  const tables = ['lists', 'chunks', 'items', 'locals'];
  return (await Promise.all(tables.map((table) => recordsOf(databaseName, table)))).flat();
}

describe('another tab', () => {
  it('gets a refresh, a put and a removal with no request of its own', async () => {
    const { a, b } = await twoTabs();
    a.server.items.push(post(3));
    b.server.hold();
    await a.list.fetchFirstPage();
    await a.posts.put([edit(a.server, 1, { title: 'Saved' })]);
    await a.posts.remove([2]);
    await until(() => textsOf(b.list).join() === 'Saved,Post 3');
    expect(b.server.requests.filter(({ kind }) => kind === 'list')).toEqual([]);
  });

  it('gets a local item, and keeps its row when it is promoted', async () => {
    const { a, b } = await twoTabs(1);
    await a.posts.putLocal(post(-1));
    await until(() => keysOf(b.list).length === 2);
    await a.posts.promote(-1, post(9));
    await until(() => textsOf(b.list).join() === 'Post 9,Post 1');
    expect(keysOf(b.list)).toEqual([-1, 1]);
  });

  it('cannot corrupt a list by paging it at the same time', async () => {
    const { a, b } = await twoTabs(1500);
    await Promise.all([scrollToEnd(a.list, 70), scrollToEnd(b.list, 110)]);
    expect([keysOf(a.list), keysOf(b.list)]).toEqual([span(1, 1500), span(1, 1500)]);
    await b.list.retry();
    const { list, server } = open(await a.tab.restart(), 0);
    await stable();
    expect([keysOf(list), server.requests]).toEqual([span(1, 1500), []]);
  });

  it('catches up when it returns from the back/forward cache', async () => {
    const { a, b } = await twoTabs();
    window.dispatchEvent(new Event('pagehide'));
    await a.posts.put([edit(a.server, 1, { title: 'Saved' })]);
    await stable();
    expect(textsOf(b.list)[0]).toBe('Post 1');
    window.dispatchEvent(new Event('pageshow'));
    await until(() => textsOf(b.list)[0] === 'Saved');
  });
});

describe('clear', () => {
  it('leaves nothing on disk or on screen, in any tab, until a refresh', async () => {
    const { a, b } = await twoTabs();
    await a.posts.putLocal(post(-1));
    const detail = b.tab.show(() => b.posts.item(1));
    await until(() => keysOf(b.list).length === 3);
    await a.tab.store.clear();
    await until(() => b.list.state() === 'idle');
    await scrollList(a.list, { start: 0, end: 10 });
    window.dispatchEvent(new Event('online'));
    await stable();
    for (const { list } of [a, b]) {
      expect([list.state(), keysOf(list), list.isEmpty()]).toEqual(['idle', [], false]);
    }
    expect([detail.value(), await storedRecords(a.tab)]).toEqual([undefined, []]);

    await b.list.fetchFirstPage();
    await stable();
    expect([textsOf(b.list), b.tab.store.storage().mode]).toEqual([
      ['Post 1', 'Post 2'],
      'persistent',
    ]);
  });

  it('lets no request that began before it write anything', async () => {
    const { a } = await twoTabs();
    const [page, items, save] = [deferred(), deferred(), deferred()];
    let requests = 0;
    const deaf = postsOf(a.tab, a.server, {
      fetchList: () => (requests++, page.promise),
      fetchItems: () => (requests++, items.promise),
    });
    a.tab.show(() => deaf.list({ search: 'slow' }));
    a.tab.show(() => deaf.item(7));
    const work = Promise.allSettled([
      deaf.update(
        1,
        (it) => it,
        () => save.promise,
      ),
    ]);
    await until(() => requests === 2);
    const late = Promise.allSettled([deaf.putLocal(post(-1))]);
    await a.tab.store.clear();
    page.resolve({ items: [post(8)] });
    items.resolve([post(7)]);
    save.resolve(post(1));
    const outcomes = [...(await work), ...(await late)].map(({ status }) => status);
    await stable();
    expect([outcomes, await storedRecords(a.tab)]).toEqual([['rejected', 'rejected'], []]);
  });

  it('stops the writes of a tab that has not heard of it', async () => {
    const { a, b } = await twoTabs();
    spyOn(BroadcastChannel.prototype, 'postMessage');
    await a.tab.store.clear();
    await expectAsync(b.posts.put([post(1)])).toBeRejectedWithError(/cleared/);
    expect([b.list.state(), await storedRecords(a.tab)]).toEqual(['idle', []]);
  });
});
