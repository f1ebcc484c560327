import { signal } from '@angular/core';
import { scrollList } from 'ngx-list-store/testing';
import { Observable } from 'rxjs';
import {
  drop,
  edit,
  fetchedIds,
  keysOf,
  post,
  postServer,
  postsOf,
  requestsOf,
  scrollToEnd,
  span,
  textsOf,
} from '../../specs/posts';
import { recordsOf } from '../../specs/raw-database';
import { Tab } from '../../specs/tab';
import { stable, until } from '../../specs/waiting';

function open(count: number, overrides: (server) => object = () => ({})) {
  const [tab, server] = [new Tab(), postServer(count)];
  const posts = postsOf(tab, server, overrides(server));
  return { tab, server, posts, list: tab.show(() => posts.list({})) };
}

const oneByOne = (server) => ({
  fetchItems: undefined,
  fetchItem: server.fetchItem,
  concurrency: 2,
});

describe('an item', () => {
  it('is fetched and stored once, and is one object everywhere', async () => {
    const { tab, server, posts, list } = open(3);
    const search = tab.show(() => posts.list({ search: 'post' }));
    const detail = tab.show(() => posts.item('2' as any));
    await stable();
    const [a, b]: any[] = [list.data().at(1), search.data().at(1)];
    expect(a).toEqual({ kind: 'item', id: 2, item: post(2), isLocal: false });
    expect(a.item).toBe(b.item);
    expect(a.item).toBe(detail.value());
    expect(fetchedIds(server).map(Number).sort()).toEqual([1, 2, 3]);
    expect((await recordsOf(tab.databaseName, 'items')).length).toBe(3);
  });

  it('is fetched again only when its version changes, and shows meanwhile', async () => {
    const { server, list } = open(3);
    await stable();
    const before = list.data().slice(0, 3);
    server.requests.length = 0;
    edit(server, 2, { title: 'Edited' });
    server.hold('items');
    await list.fetchFirstPage();
    await server.whenHeld();
    expect(list.data().at(1)).toBe(before[1]);
    server.release();
    await stable();
    expect([fetchedIds(server), textsOf(list)]).toEqual([[2], ['Post 1', 'Edited', 'Post 3']]);
    expect(list.data().at(0)).toBe(before[0]);
  });

  it('comes from disk after a restart, with the server down', async () => {
    const { tab, server, list } = open(200);
    await scrollToEnd(list);
    server.fail();
    const next = await tab.restart();
    const again = next.show(() => postsOf(next, server).list({}));
    await scrollList(again, { start: 150, end: 152 });
    expect([textsOf(again, 150, 152), again.listError()]).toEqual([['Post 151', 'Post 152'], null]);
  });

  it('is in the first frame of a list that is reopened', async () => {
    const { tab, posts, list } = open(3000);
    await scrollToEnd(list, 500);
    await scrollList(list, { start: 0, end: 10 });
    tab.destroy(list);
    await stable();
    expect(
      textsOf(
        tab.show(() => posts.list(() => ({}))),
        0,
        2,
      ),
    ).toEqual(['Post 1', 'Post 2']);
  });

  it('whose version never matches its entry’s is fetched once for each sighting', async () => {
    const { tab, server, posts, list } = open(2, () => ({ versionOf: () => 'other' }));
    tab.show(() => posts.item(1));
    await stable();
    await list.fetchFirstPage();
    await stable();
    expect(fetchedIds(server).filter((id) => id === 2)).toEqual([2, 2]);
  });

  it('is dropped when the cacheVersion changes, but a local one is not', async () => {
    const { tab, server, posts } = open(1, () => ({ cacheVersion: 1 }));
    await posts.putLocal(post(-1));
    await stable();
    server.items = [post(1, { title: 'Reshaped' })];
    const next = await tab.restart();
    const list = next.show(() => postsOf(next, server, { cacheVersion: 2 }).list({}));
    await stable();
    expect(textsOf(list)).toEqual(['Post -1', 'Reshaped']);
  });
});

describe('fetching items', () => {
  it('goes in batches, visible rows first, and skips rows flung past', async () => {
    const { server, list } = open(1000, () => ({ batchSize: 25 }));
    await stable();
    while (list.canLoadMore()) await list.loadMore();
    server.requests.length = 0;
    for (const start of [200, 400, 600]) {
      list.setRange({ start, end: start + 10 });
      await Promise.resolve();
    }
    await scrollList(list, { start: 800, end: 810 });
    expect(fetchedIds(server).slice(0, 10)).toEqual(span(801, 810));
    expect(fetchedIds(server).sort()).toEqual(span(771, 840));
    expect(requestsOf(server, 'items').map(({ ids }) => ids.length)).toEqual([25, 25, 20]);
  });

  it('one by one shows each row as it arrives', async () => {
    const { server, list } = open(4, oneByOne);
    server.hold('items');
    await server.whenHeld();
    expect(fetchedIds(server)).toEqual([1, 2]);
    requestsOf(server, 'items')[1]!.release();
    await until(() => fetchedIds(server).length === 3);
    expect(textsOf(list)).toEqual(['placeholder', 'Post 2', 'placeholder', 'placeholder']);
  });

  it('is not needed for a page of whole items', async () => {
    const { server, list } = open(100, (server) => ({ fetchList: server.fetchWholePage }));
    await scrollList(list, { start: 90, end: 100 });
    expect([textsOf(list, 99), fetchedIds(server)]).toEqual([['Post 100'], []]);
  });

  it('is cancelled with the last list that wants it, also for an observable', async () => {
    let subscribers = 0;
    const fetchItems = () => new Observable(() => (subscribers++, () => subscribers--));
    const { tab, list } = open(3, () => ({ fetchItems }));
    await until(() => subscribers === 1);
    tab.destroy(list);
    await stable();
    expect(subscribers).toBe(0);
  });

  it('takes a reply in any order, with extras, or cut short', async () => {
    const fetchItems = async (ids) => [
      post(99),
      ...ids
        .slice(0, 2)
        .reverse()
        .map((id) => post(id)),
    ];
    const { list } = open(5, () => ({ fetchItems }));
    await stable();
    expect(textsOf(list)).toEqual(span(1, 5).map((id) => `Post ${id}`));
  });

  it('gives failed rows, which a retry or reconnecting heals', async () => {
    for (const heal of [(list) => list.retry(), () => window.dispatchEvent(new Event('online'))]) {
      const { server, list } = open(2);
      server.fail(undefined, 'items');
      await stable();
      expect([textsOf(list), list.listError()?.operation]).toEqual([['failed', 'failed'], 'items']);
      server.release();
      await heal(list);
      await stable();
      expect([textsOf(list), list.listError()]).toEqual([['Post 1', 'Post 2'], null]);
      expect(requestsOf(server, 'list').length).toBe(1);
    }
  });
});

describe('an item that the reply leaves out', () => {
  it('leaves with its id, if the server no longer lists it', async () => {
    const { server, list } = open(3);
    server.hold('list');
    const page = await server.whenHeld();
    drop(server, [2]);
    page.release();
    server.release();
    await stable();
    expect([textsOf(list), list.listError()]).toEqual([['Post 1', 'Post 3'], null]);
  });

  it('fails, with no loop, if the server still lists it', async () => {
    const fetchItems = (server) => (ids) => server.fetchItems(ids.filter((id) => id !== 2));
    const { server, list } = open(3, (server) => ({ fetchItems: fetchItems(server) }));
    await stable();
    expect(textsOf(list)).toEqual(['Post 1', 'failed', 'Post 3']);
    expect(list.listError()!.message).toContain('Item 2');
    expect(server.requests.length).toBeLessThanOrEqual(4);
  });

  it('is removed everywhere by a 404 from fetchItem, but not by a 401', async () => {
    const fetchItem = async (id) => {
      if (id > 1) throw new Response(null, { status: id === 2 ? 404 : 401 });
      return post(id);
    };
    const { tab, posts, list } = open(3, () => ({ fetchItems: undefined, fetchItem }));
    const search = tab.show(() => posts.list({ search: 'post' }));
    await stable();
    expect([keysOf(list), keysOf(search)]).toEqual([
      [1, 3],
      [1, 3],
    ]);
    expect(textsOf(list)).toEqual(['Post 1', 'failed']);
  });
});

describe('an ItemRef', () => {
  it('asks for its id as the server spells it, and returns with a refresh after sign-out', async () => {
    const { tab, server, posts } = open(50);
    await stable();
    const detail = tab.show(() => posts.item('40' as any));
    await stable();
    expect(fetchedIds(server).at(-1)).toBe(40);
    await tab.store.clear();
    await posts.refresh();
    await stable();
    expect(detail.value()).toEqual(post(40));
  });

  it('follows its id, and reloads whatever the version', async () => {
    const [tab, server] = [new Tab(), postServer(2)];
    const id = signal<number | undefined>(undefined);
    const detail = tab.show(() => postsOf(tab, server).item(id));
    expect([detail.value(), detail.isLoading()]).toEqual([undefined, false]);
    id.set(1);
    expect(detail.isLoading()).toBeTrue();
    await stable();
    expect([detail.value(), detail.isLoading()]).toEqual([post(1), false]);
    server.items[0] = post(1, { title: 'Same version' });
    await detail.reload();
    expect(detail.value()!.title).toBe('Same version');
    id.set(9);
    await stable();
    expect([detail.value(), detail.error()?.type]).toEqual([undefined, 'not-found']);
  });
});

describe('a collection', () => {
  it('refuses a definition that lacks something, by name', () => {
    const define = (overrides) => () => postsOf(new Tab(), postServer(0), overrides);
    expect(define({ fetchItem: () => 1 })).toThrowError(/either fetchItems or fetchItem/);
    expect(define({ batchSize: 0 })).toThrowError(/batchSize is 0/);
    expect(define({ config: { staleTime: -1 } })).toThrowError(/staleTime is -1/);
  });

  it('without parameters has one list', async () => {
    const [tab, server] = [new Tab(), postServer(1)];
    const posts = tab.store.collection({
      typeIdentifier: 'posts',
      idOf: (item: { id: number }) => item.id,
      fetchList: (_: void, request) => server.fetchWholePage({}, request),
      fetchItems: server.fetchItems,
    });
    const list = tab.show(() => posts.list());
    await stable();
    expect(textsOf(list)).toEqual(['Post 1']);
  });
});
