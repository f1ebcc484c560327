import { scrollList } from 'ngx-list-store/testing';
import { keysOf, post, postServer, postsOf, showIds, span, textsOf } from '../../specs/posts';
import { recordsOf, result, rewrite, withTable } from '../../specs/raw-database';
import { Tab } from '../../specs/tab';
import { stable, until } from '../../specs/waiting';

function open(tab: Tab, server = postServer(2)) {
  const posts = postsOf(tab, server);
  return { tab, server, posts, list: tab.show(() => posts.list({})) };
}

async function expectMemory({ tab, posts, list }: ReturnType<typeof open>, reason: RegExp) {
  await list.fetchFirstPage();
  await stable();
  expect(textsOf(list)).toEqual(['Post 1', 'Post 2']);
  expect(tab.store.storage().mode).toBe('memory');
  expect(tab.store.storage().error!.message).toMatch(reason);
  await expectAsync(posts.putLocal(post(-1))).toBeRejectedWithError(reason);
}

describe('lists work from memory, and say why, when IndexedDB', () => {
  it('is missing', async () => {
    spyOnProperty(globalThis, 'indexedDB').and.returnValue(undefined as any);
    await expectMemory(open(new Tab()), /has no IndexedDB/);
    (
      Object.getOwnPropertyDescriptor(globalThis, 'indexedDB')!.get as jasmine.Spy
    ).and.callThrough();
  });

  it('is denied', async () => {
    spyOn(indexedDB, 'open').and.throwError(new DOMException('Access denied.', 'SecurityError'));
    await expectMemory(open(new Tab()), /Access denied/);
  });

  it('is blocked by a connection that will not close', async () => {
    const databaseName = crypto.randomUUID();
    const blocker = await result(indexedDB.open(databaseName, 1));
    spyOn(console, 'warn');
    await expectMemory(open(new Tab({ databaseName })), /does not answer/);
    blocker.close();
  });

  it('is deleted during use', async () => {
    spyOn(console, 'error');
    const opened = open(new Tab());
    await opened.list.fetchFirstPage();
    await result(indexedDB.deleteDatabase(opened.tab.databaseName));
    await expectMemory(opened, /deleted/);
  });

  it('belongs to a newer release, which is left untouched', async () => {
    const databaseName = crypto.randomUUID();
    const request = indexedDB.open(databaseName, 40);
    request.onupgradeneeded = () => request.result.createObjectStore('future').put('kept', 1);
    (await result(request)).close();
    const opened = open(new Tab({ databaseName }));
    await expectMemory(opened, /newer release/);
    await expectAsync(opened.tab.store.clear()).toBeRejectedWithError(/newer release/);
    const database = await result(indexedDB.open(databaseName));
    expect([database.version, [...database.objectStoreNames]]).toEqual([40, ['future']]);
    database.close();
    expect(await recordsOf(databaseName, 'future')).toEqual(['kept']);
  });
});

describe('a store in memory by choice', () => {
  it('takes local items, and never opens a database', async () => {
    const opening = spyOn(indexedDB, 'open');
    const { tab, posts, list } = open(new Tab({ storage: 'memory' }));
    await posts.putLocal(post(-1));
    await stable();
    expect([keysOf(list), tab.store.storage()]).toEqual([[-1, 1, 2], { mode: 'memory' }]);
    expect(opening).not.toHaveBeenCalled();
  });
});

describe('a damaged record is fetched again', () => {
  const damages = {
    'a list with no facts': ['lists', (it) => ({ ...it, facts: 7 })],
    'a list whose run is too long': [
      'lists',
      (it) => ({ ...it, facts: { ...it.facts, runs: [{ start: 0, end: 99, offset: 0 }] } }),
    ],
    'a list whose chunk is missing': ['lists', (it) => ({ ...it, chunks: [404] })],
    'a chunk with a null id': ['chunks', (it) => ({ ...it, ids: [null] })],
    'an item with nothing in it': ['items', ({ key }) => ({ key })],
  } as const;

  for (const [name, [table, damage]] of Object.entries(damages)) {
    it(`such as ${name}`, async () => {
      const { tab, server } = open(new Tab());
      await stable();
      const next = await tab.restart();
      await rewrite(tab.databaseName, table, damage);
      const { list } = open(next, server);
      await stable();
      expect([textsOf(list), list.listError()]).toEqual([['Post 1', 'Post 2'], null]);

      server.fail();
      const repaired = open(await next.restart(), server);
      await stable();
      expect(textsOf(repaired.list)).toEqual(['Post 1', 'Post 2']);
    });
  }
});

describe('a fetched item that cannot be cloned', () => {
  it('is named, and its neighbours are stored', async () => {
    const tab = new Tab();
    const fetchItems = async () => [post(1, { title: Symbol() as any }), post(2)];
    const list = tab.show(() => postsOf(tab, postServer(2), { fetchItems }).list({}));
    await until(list.listError);
    expect(list.listError()!.message).toContain('Item 1 of "posts" cannot be stored');
    expect((await recordsOf(tab.databaseName, 'items')).map(({ item }) => item)).toEqual([post(2)]);
  });
});

describe('storage stays bounded', () => {
  it('as expired lists go by themselves, with the items that only they held', async () => {
    const { tab, server, posts } = open(new Tab());
    server.items[1] = post(2, { status: 'draft' });
    tab.show(() => posts.list({ status: 'draft' }));
    await stable();
    (await tab.restart()).close();
    const age = (it) => ({ ...it, usedAt: it.query.params.status ? it.usedAt : 1 });
    await rewrite(tab.databaseName, 'lists', age);
    const next = tab.another();
    await until(async () => (await recordsOf(next.databaseName, 'items')).length === 1);
    expect((await recordsOf(next.databaseName, 'items'))[0].item.id).toBe(2);
    expect((await recordsOf(next.databaseName, 'chunks')).length).toBe(1);
  });

  it('through a thousand searches', async () => {
    const [tab, server] = [new Tab(), postServer(2)];
    for (const search of span(1, 1000).map(String)) {
      const list = showIds(tab, server, {}, { search });
      await list.fetchFirstPage();
      tab.destroy(list);
    }
    const count = (table: string) => withTable(tab.databaseName, table, (store) => store.count());
    await until(async () => (await count('lists')) <= 200);
    expect(await count('chunks')).toBe(200);
  });
});

describe('a long list', () => {
  it('shows its first rows before the rest of its ids are read', async () => {
    const entries = span(1, 50_000);
    const source = { fetchList: async () => ({ entries, canLoadMore: false }) };
    const tab = new Tab();
    await showIds(tab, postServer(0), source).fetchFirstPage();
    const list = showIds(await tab.restart(), postServer(0), source);
    await until(() => list.data().at(0));
    expect([list.state(), list.data().length < 50_000]).toEqual(['restoring', true]);
    expect(await scrollList(list, { start: 49_999, end: 50_000 })).toEqual([50_000]);
  });

  it('gives a clear error past its limit', async () => {
    const entries = span(1, 2_000_001);
    const list = showIds(new Tab(), postServer(0), { fetchList: async () => ({ entries }) });
    await stable();
    expect(list.listError()!.message).toContain('at most 2000000 ids');
  });
});
