import { keysOf, post, postServer, postsOf, span } from '../../specs/posts';
import { recordsOf } from '../../specs/raw-database';
import { Tab } from '../../specs/tab';
import { movableClock, showPosts, twoTabs } from '../../specs/tabs';
import { stable, until } from '../../specs/waiting';

const DAY = 86_400_000;

describe('a closed list', () => {
  it('is neither read nor written by a change, and has it when it opens', async () => {
    const { a, b, server } = await twoTabs();
    b.tab.close();
    await a.posts.putLocal(post(-1));
    const tab = await a.tab.restart();
    const { posts, list } = showPosts(tab, server);
    tab.destroy(list);
    await tab.store.removeExpiredLists();
    const spies = (['get', 'getAll', 'put', 'openCursor'] as const).map((method) =>
      spyOn(IDBObjectStore.prototype, method).and.callThrough(),
    );
    await Promise.all([posts.put([post(8)]), posts.remove([2]), posts.promote(-1, post(9))]);
    const used = spies.flatMap((spy) => spy.calls.all().map(({ object }) => (object as any).name));
    expect(used.filter((table) => ['lists', 'chunks'].includes(table))).toEqual([]);

    server.fail();
    const reopened = showPosts(await tab.restart(), server).list;
    await stable();
    expect([keysOf(reopened), reopened.listError()]).toEqual([[8, 9, 1, 3], null]);
  });

  it('expires although an item is put every day', async () => {
    const setClock = movableClock();
    const { tab, posts, list } = showPosts(new Tab());
    await stable();
    tab.destroy(list);
    await tab.store.removeExpiredLists();
    for (const day of span(1, 30)) {
      setClock(day * DAY);
      await posts.put([post(100 + day)]);
    }
    await tab.store.removeExpiredLists();
    const stored = ['lists', 'items'].map((table) => recordsOf(tab.databaseName, table));
    expect(await Promise.all(stored)).toEqual([[], []]);
    expect((await recordsOf(tab.databaseName, 'changes')).length).toBeLessThan(10);
  });

  it('expires in a page that stays open, and an open one does not', async () => {
    const { tab, show } = showPosts(new Tab({ maxAge: 1000 }));
    const stored = () => recordsOf(tab.databaseName, 'lists');
    const closed = show({});
    await closed.fetchFirstPage();
    await until(async () => (await recordsOf(tab.databaseName, 'meta')).length === 2);
    tab.destroy(closed);
    await until(async () => (await stored()).length === 1);
    expect((await stored())[0].query.params).toEqual({ status: 'publish' });
  });
});

describe('a draft that is saved at every key', () => {
  it('leaves only its last text in the log, and none once it is removed', async () => {
    const { tab, posts } = showPosts(new Tab());
    const log = async () =>
      (await recordsOf(tab.databaseName, 'changes')).map((it) => it.change.item);
    for (const title of ['D', 'Dr', 'Dra']) await posts.putLocal(post(-1, { title }));
    expect(await log()).toEqual([post(-1, { title: 'Dra' })]);
    await posts.removeLocal(-1);
    expect(await log()).toEqual([undefined]);
  });
});

describe('a long list', () => {
  async function open(ids: unknown[], options = {}) {
    const tab = new Tab();
    const page = { entries: ids, canLoadMore: false };
    const posts = postsOf(tab, postServer(10), { fetchList: async () => page });
    const list = tab.show(() => posts.list({}, options));
    await stable();
    return { posts, list };
  }

  it('with many hidden ids asks for no section again at an update', async () => {
    const sectionOf = jasmine.createSpy().and.returnValue('all');
    const { posts, list } = await open(span(1, 20_000), { sectionOf });
    posts.hide(span(1, 100).map((it) => it * 200));
    expect(list.data().length).toBe(19_901);
    sectionOf.calls.reset();
    await posts.update(
      1,
      (it) => ({ ...it }),
      async () => void list.data(),
    );
    const { undo } = posts.hide([1500]);
    expect([list.data().length, sectionOf.calls.count()]).toEqual([19_900, 994]);
    undo();
    expect([list.data().length, list.data().indexOfKey(1500)]).toEqual([19_901, 1493]);
  });

  it('finds every id that it has, and none that it lacks', async () => {
    const ids = span(1, 30_000).map((id) => (id % 2 ? id : `post-${id}`));
    const { posts, list } = await open(ids);
    const placeOf = (id) => list.data().indexOfKey(posts.keyOf(id));
    expect(span(40_000, 45_000).filter((id) => placeOf(id) >= 0)).toEqual([]);
    expect(ids.filter((id, index) => placeOf(id) !== index)).toEqual([]);
  });
});
