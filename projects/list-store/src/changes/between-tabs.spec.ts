import { scrollList } from 'ngx-list-store/testing';
import {
  drop,
  edit,
  keysOf,
  post,
  postServer,
  postsOf,
  showIds,
  span,
  textsOf,
} from '../../specs/posts';
import { recordsOf } from '../../specs/raw-database';
import { Tab } from '../../specs/tab';
import { movableClock, muteTabs, showPosts, twoTabs } from '../../specs/tabs';
import { deferred, stable, until } from '../../specs/waiting';

const DAY = 86_400_000;
const itemAt = (list, index: number) => list.data().at(index)?.item;

describe("a draft's text from another tab is kept under a slow update", () => {
  for (const hasReply of [false, true]) {
    for (const isHeard of [true, false]) {
      it(`whose save returns ${hasReply ? 'the item' : 'nothing'}, ${isHeard ? 'heard' : 'unheard'}`, async () => {
        const { a, b } = await twoTabs();
        await a.posts.putLocal(post(-1, { title: 'Short' }));
        const saved = deferred();
        const save = (item) => saved.promise.then(() => (hasReply ? item : undefined));
        const updated = a.posts.update(-1, (it) => ({ ...it, month: 'May' }), save);
        const unmute = isHeard ? undefined : muteTabs();
        await b.posts.putLocal(post(-1, { title: 'Much longer' }));
        if (isHeard) await until(() => textsOf(a.list)[0] === 'Much longer');
        unmute?.();
        saved.resolve();
        await updated;
        await until(() => itemAt(b.list, 0).month === 'May');
        const [stored] = await recordsOf(a.tab.databaseName, 'locals');
        const expected = post(-1, { title: 'Much longer', month: 'May' });
        expect([itemAt(a.list, 0), itemAt(b.list, 0), stored.item]).toEqual(
          Array(3).fill(expected),
        );
      });
    }
  }
});

describe('every tab and the disk agree', () => {
  it('after two puts at once', async () => {
    const { a, b, server } = await twoTabs(1);
    await Promise.all([a.posts.put([post(8)]), b.posts.put([post(9)])]);
    await until(() => keysOf(a.list).length === 3 && keysOf(b.list).length === 3);
    const third = showPosts(a.tab.another(), server);
    await stable();
    expect(keysOf(a.list)).toEqual(jasmine.arrayWithExactContents([1, 8, 9]));
    expect([keysOf(b.list), keysOf(third.list)]).toEqual([keysOf(a.list), keysOf(a.list)]);
  });

  it('when a put finds that another tab has moved its item', async () => {
    const { a, b } = await twoTabs();
    const unmute = muteTabs();
    await a.posts.put([post(2, { status: 'draft' })]);
    unmute();
    await b.posts.put([post(2, { title: 'Still published' })]);
    await until(() => textsOf(a.list)[0] === 'Still published');
    expect([keysOf(a.list), keysOf(b.list)]).toEqual(Array(2).fill([2, 1, 3]));
  });

  for (const order of [
    ['Earlier', 'Later'],
    ['Later', 'Earlier'],
  ]) {
    it(`that the later of two updates stands, with replies in the order ${order}`, async () => {
      const { a, b } = await twoTabs();
      const [first, second] = [deferred(), deferred()];
      const earlier = a.posts.update(
        1,
        (it) => it,
        () => first.promise,
      );
      // Within a millisecond, tabs that have not heard from each other cannot tell which was first.
      await a.posts.put([post(2, { title: 'Between' })]);
      await until(() => textsOf(b.list)[1] === 'Between');
      const later = b.posts.update(
        1,
        (it) => it,
        () => second.promise,
      );
      for (const title of order) {
        const [reply, update] = title === 'Earlier' ? [first, earlier] : [second, later];
        reply.resolve(post(1, { title }));
        await update;
      }
      await until(() => textsOf(a.list)[0] === 'Later');
      await stable();
      expect([textsOf(a.list)[0], textsOf(b.list)[0]]).toEqual(['Later', 'Later']);
    });
  }

  it('after a return from the back/forward cache', async () => {
    const { a, b, server } = await twoTabs();
    const closed = b.show({});
    await stable();
    b.tab.destroy(closed);
    const unmute = muteTabs();
    window.dispatchEvent(new Event('pagehide'));
    await a.posts.remove([2]);
    server.items = [post(1), post(3), post(4)];
    await a.posts.refresh();
    unmute();
    window.dispatchEvent(new Event('pageshow'));
    await until(() => textsOf(b.list).join() === 'Post 1,Post 3,Post 4');
    const reopened = b.show({});
    expect(keysOf(reopened)).toEqual([1, 3]);
    await until(() => keysOf(reopened).includes(4));
  });
});

describe("another tab's change is not undone by", () => {
  for (const isHeard of [true, false]) {
    it(`a slow refresh, ${isHeard ? 'heard' : 'unheard'}`, async () => {
      const { a, b, server } = await twoTabs();
      server.hold('list');
      const refreshed = b.list.fetchFirstPage();
      await server.whenHeld('list');
      if (!isHeard) muteTabs();
      await a.posts.put([edit(server, 1, { status: 'draft' })]);
      if (isHeard) await until(() => keysOf(b.list).length === 2);
      server.release();
      await refreshed;
      const third = showPosts(a.tab.another(), server);
      await stable();
      expect([a, b, third].map(({ list }) => keysOf(list))).toEqual(Array(3).fill([2, 3]));
    });
  }

  it('a tab that shows the same list through getList', async () => {
    const { a, b, server } = await twoTabs();
    const tab = await b.tab.restart();
    const ids = showIds(tab, server, {}, { status: 'publish' });
    await stable();
    await a.posts.put([post(1, { status: 'draft' }), post(9)]);
    await tab.store.listItemsRemoved('pages', [1]);
    tab.destroy(ids);
    await tab.store.removeExpiredLists();
    const { list } = showPosts(await tab.restart(), server);
    await stable();
    expect([keysOf(a.list), keysOf(list)]).toEqual(Array(2).fill([9, 2, 3]));
  });

  it('a slow reply with the item', async () => {
    const { a, b, server } = await twoTabs();
    server.hold('items');
    const reloaded = b.tab.show(() => b.posts.item(1)).reload();
    await server.whenHeld('items');
    muteTabs();
    await a.posts.put([edit(server, 1, { title: 'Saved' })]);
    server.release();
    await reloaded;
    await until(() => textsOf(b.list)[0] === 'Saved');
    expect((await recordsOf(a.tab.databaseName, 'items'))[0].item.title).toBe('Saved');
  });
});

describe('a put', () => {
  it('with one new id twice gives one row, with the later item', async () => {
    const { a } = await twoTabs(2);
    await a.posts.put([post(9), post(9, { title: 'Later' })]);
    expect([textsOf(a.list), a.list.total()]).toEqual([['Later', 'Post 1', 'Post 2'], 3]);
  });

  it('after another, without end, does not keep a second tab from loading rows', async () => {
    const { a, b } = await twoTabs(400);
    let id = 1000;
    void scrollList(b.list, { start: 300, end: 320 });
    await until(async () => {
      await a.posts.put([post(id++, { status: id % 8 ? 'draft' : 'publish' })]);
      return b.list.data().at(310)?.kind === 'item';
    });
    expect(b.list.listError()).toBeNull();
  });

  it('that is made while the clock is a day ahead leaves with the next refresh', async () => {
    const setClock = movableClock();
    const { a, b, server } = await twoTabs(2);
    setClock(DAY);
    await a.posts.put([post(9), post(1, { title: 'Put' })]);
    setClock(0);
    edit(server, 1, { title: 'Edited since' });
    const later = showPosts(await a.tab.restart(), server);
    await later.list.fetchFirstPage();
    await until(() => [later, b].every(({ list }) => `${textsOf(list)}` === 'Edited since,Post 2'));
    expect(later.list.state()).toBe('fetched');
  });

  it("that is a new tab's first deed is later than a list stored a day ahead", async () => {
    const setClock = movableClock();
    setClock(DAY);
    const ahead = showPosts(new Tab({ defaults: { staleTime: Infinity } }));
    setClock(0);
    await stable();
    const tab = await ahead.tab.restart();
    const posts = postsOf(tab, ahead.server);
    await posts.put([post(1, { title: 'Put', version: 2 })]);
    const list = tab.show(() => posts.list({ status: 'publish' }));
    await stable();
    expect(textsOf(list)[0]).toBe('Put');
  });
});

describe('tabs with two cacheVersions', () => {
  it('each keep their own list and items, and share removals', async () => {
    const options = { defaults: { staleTime: Infinity } };
    const [oldServer, newServer] = [postServer(3), postServer(2)];
    edit(newServer, 1, { title: 'New shape' });
    const old = showPosts(new Tab(options), oldServer, { cacheVersion: 1 });
    const current = showPosts(old.tab.another(), newServer, { cacheVersion: 2 });
    await stable();
    await old.list.fetchFirstPage();
    await old.posts.put([post(1, { title: 'Old shape' })]);
    await old.posts.remove([2]);
    newServer.fail();
    const again = [
      showPosts(await current.tab.restart(), newServer, { cacheVersion: 2 }),
      showPosts(await old.tab.restart(), newServer, { cacheVersion: 1 }),
    ];
    await stable();
    expect(again.map(({ list }) => textsOf(list))).toEqual([
      ['New shape'],
      ['Old shape', 'Post 3'],
    ]);
  });
});

describe('clear', () => {
  it('is announced in the words that a tab on format 1 knows', async () => {
    const tab = new Tab();
    const oldTab = new BroadcastChannel(`ngx-list-store:sign-out:${tab.databaseName}`);
    const heard = new Promise<MessageEvent>((resolve) => (oldTab.onmessage = resolve));
    await tab.store.clear();
    expect((await heard).data.kind).toBe('cleared');
    oldTab.close();
  });

  for (const [caller, other] of [
    ['memory', 'memory'],
    ['memory', 'indexeddb'],
    ['indexeddb', 'memory'],
  ] as const) {
    it(`in a tab with storage '${caller}' empties one with '${other}'`, async () => {
      const a = showPosts(new Tab({ storage: caller }));
      const b = showPosts(a.tab.another({ storage: other }));
      await b.posts.putLocal(post(-1));
      await stable();
      await a.tab.store.clear();
      await until(() => b.list.state() === 'idle');
      await b.list.fetchFirstPage();
      const later = showPosts(await b.tab.restart());
      await stable();
      expect([keysOf(a.list), keysOf(later.list)]).toEqual([[], [1, 2, 3]]);
    });
  }
});

describe('a list that has fallen behind the log', () => {
  async function fallBehind(removals: number) {
    const { a, b, server } = await twoTabs();
    const closed = a.show({});
    await stable();
    a.tab.destroy(closed);
    const tab = await a.tab.restart();
    const { posts } = showPosts(tab, server);
    muteTabs();
    drop(server, [2]);
    await posts.putLocal(post(-1));
    await posts.remove([2, ...span(10_000, 10_000 + removals)]);
    await posts.put([edit(server, 1, { title: 'Saved' })]);
    await posts.put(span(100, 1200).map((id) => post(id, { status: 'draft' })));
    await posts.putLocal(post(-1, { title: 'Draft' }));
    server.hold('list');
    return { b, server, tab };
  }

  it('shows no removed id, and is refreshed', async () => {
    const { b, tab, server } = await fallBehind(0);
    const list = showPosts(tab, server).show({});
    window.dispatchEvent(new Event('focus'));
    await until(() => `${textsOf(b.list)}` === 'Draft,Saved,Post 3');
    await until(() => list.isFetchingFirstPage());
    expect(keysOf(list).filter((id) => id < 100)).toEqual([-1, 1, 3]);
    expect((await recordsOf(tab.databaseName, 'changes')).length).toBeLessThan(5);
  });

  it('starts over if even the removals are forgotten', async () => {
    const { tab, server } = await fallBehind(10_000);
    const list = showPosts(tab, server).show({});
    await until(() => list.isFetchingFirstPage());
    expect(keysOf(list).filter((id) => id < 100)).toEqual([-1]);
    server.release();
    await until(() => `${keysOf(list)}` === '-1,1,3');
  });
});
