import { signal } from '@angular/core';
import { ListError, loadItem, neighbours, prefetch, readAll, toResource } from 'ngx-list-store';
import { scrollList } from 'ngx-list-store/testing';
import { noteServer, save, showNotes } from '../../specs/notes';
import { loaded, writePosts } from '../../specs/outbox';
import {
  drop,
  edit,
  fetchedIds,
  keysOf,
  post,
  postServer,
  postsOf,
  requestsOf,
  span,
} from '../../specs/posts';
import { Tab } from '../../specs/tab';
import { stable, until } from '../../specs/waiting';

function open(count: number, overrides: any = {}, tab = new Tab()) {
  const server = postServer(count, overrides.paging);
  const posts = postsOf(tab, server, overrides);
  return { tab, server, posts, show: () => tab.show(() => posts.list({})) };
}

async function idsOf(batches: AsyncIterable<readonly any[]>, between?: (count: number) => unknown) {
  const ids: number[] = [];
  for await (const batch of batches) await between?.(ids.push(...batch.map(({ id }) => id)));
  return ids;
}

const CALLS = {
  loadItem: (posts, options?) => loadItem(posts, 1, options),
  prefetch: (posts, options?) => prefetch(posts, {}, options),
  readAll: (posts, options?) => idsOf(readAll(posts, {}, options)),
};

for (const [name, call] of Object.entries<(posts, options?) => Promise<unknown>>(CALLS)) {
  describe(name, () => {
    it('fails with a ListError, and works when it is called again', async () => {
      const { server, posts } = open(3);
      server.fail();
      const error: any = await call(posts).catch((it) => it);
      expect([error instanceof ListError, error.type]).toEqual([true, 'network']);
      server.release();
      await expectAsync(call(posts)).toBeResolved();
    });

    it('ends its request when it is aborted', async () => {
      const { server, posts } = open(3);
      const controller = new AbortController();
      server.hold();
      const called = call(posts, controller);
      const request = await server.whenHeld();
      controller.abort();
      await expectAsync(called).toBeRejectedWith(controller.signal.reason);
      await stable();
      expect(request.state).toBe('aborted');
    });

    it('waits for the account, and gives nothing to the next one', async () => {
      const account = signal<string | null | undefined>(undefined);
      const { server, posts } = open(3, {}, new Tab({ account }));
      server.hold();
      const called = call(posts).catch((it) => it);
      account.set('ann');
      await server.whenHeld();
      account.set('bob');
      await until(() => server.requests[0]!.state === 'aborted');
      expect(await called).toBeInstanceOf(ListError);
    });

    it('names the mistake if it is given no collection', async () => {
      await expectAsync(call({})).toBeRejectedWithError(new RegExp(name));
    });
  });
}

describe('loadItem', () => {
  it('shares one request, after which item() has its value at once', async () => {
    const { tab, server, posts } = open(3);
    expect(await Promise.all([loadItem(posts, 2), loadItem(posts, 2)])).toEqual([post(2), post(2)]);
    const item = tab.show(() => posts.item(2));
    expect([item.value(), item.isLoading()]).toEqual([post(2), false]);
    await stable();
    expect(fetchedIds(server)).toEqual([2]);
  });

  it('checks an old copy, and makes do with it in an outage', async () => {
    const { server, posts } = open(3, {}, new Tab({ defaults: { staleTime: 0 } }));
    await loadItem(posts, 1);
    edit(server, 1, { title: 'New' });
    expect((await loadItem(posts, 1)).title).toBe('New');
    server.fail();
    expect((await loadItem(posts, 1)).title).toBe('New');
  });

  it('rejects for an item that an open page has found gone', async () => {
    const { tab, server, posts } = open(3);
    const item = await loaded(tab.show(() => posts.item(1)));
    drop(server, [1]);
    await item.reload();
    expect((await loadItem(posts, 1).catch((it) => it)).type).toBe('not-found');
  });

  it('gives local items and waiting edits, and rejects for one that does not exist', async () => {
    const { server, posts, outbox } = await loaded(writePosts());
    server.hold('write');
    await posts.putLocal(post(-1));
    await outbox.update(1, { title: 'Mine' });
    expect([(await loadItem(posts, -1)).id, (await loadItem(posts, 1)).title]).toEqual([
      -1,
      'Mine',
    ]);
    expect((await loadItem(posts, 99).catch((it) => it)).type).toBe('not-found');
  });
});

describe('prefetch', () => {
  it('leaves nothing for the list to ask when it opens, or for a second call', async () => {
    const { server, posts, show } = open(500);
    expect(await prefetch(posts, {})).toEqual({ total: 500 });
    const { length } = server.requests;
    const list = show();
    expect(list.data().at(0)?.kind).toBe('item');
    await prefetch(posts, {});
    await stable();
    expect(server.requests.length).toBe(length);
  });

  it('costs one request for a count', async () => {
    const { server, posts } = open(500);
    expect([await prefetch(posts, {}, { rows: 0 }), server.requests.length]).toEqual([
      { total: 500 },
      1,
    ]);
    await expectAsync(prefetch(posts, {}, { rows: -1 })).toBeRejectedWithError(/rows is -1/);
  });

  it('cuts no list short, and its abort spares the request of one that is open', async () => {
    const { server, posts, show } = open(500, {}, new Tab({ defaults: { staleTime: 0 } }));
    const list = show();
    await scrollList(list, { start: 300, end: 320 });
    const { length } = list.data();
    const controller = new AbortController();
    server.hold();
    const prefetched = prefetch(posts, {}, controller).catch(String);
    const request = await server.whenHeld();
    controller.abort();
    server.release();
    await prefetched;
    await prefetch(posts, {}, { rows: 10 });
    expect([request.state, keysOf(list).slice(0, length)]).toEqual(['answered', span(1, length)]);
  });

  it('goes after what is on screen', async () => {
    const { tab, server, posts } = open(3);
    server.hold();
    const prefetched = span(1, 20).map((it) => prefetch(posts, { search: `${it}` }));
    await server.whenHeld();
    const list = tab.show(() => posts.list({ search: 'shown' }));
    list.setRange({ start: 0, end: 10 });
    await until(() => list.isFetchingFirstPage());
    server.release();
    await Promise.all(prefetched);
    const order = requestsOf(server, 'list').map(({ params }) => params?.search);
    expect(order.indexOf('shown')).toBeLessThan(10);
  });
});

describe('readAll', () => {
  for (const paging of ['offset', 'page', 'cursor']) {
    it(`gives each item once and in order while the list shifts, by ${paging}`, async () => {
      const { server, posts } = open(700, { paging });
      let next = 1000;
      const ids = await idsOf(readAll(posts, {}), (count) => {
        if (count < 300) server.items.unshift(post(next++), post(next++));
        else drop(server, span(count - 40, count - 20));
      });
      expect(ids).toEqual(span(1, 700));
    });
  }

  it('refreshes a fresh list, fetches only what has changed, and shows no loading further down', async () => {
    const { server, posts, show } = open(300);
    await idsOf(readAll(posts, {}));
    const list = await loaded(show());
    edit(server, 250, { title: 'New' });
    drop(server, [200]);
    server.requests.length = 0;
    const states = new Set();
    const ids = await idsOf(readAll(posts, {}), (count) => count > 60 && states.add(list.state()));
    expect([ids.length, fetchedIds(server)]).toEqual([299, [250]]);
    expect(states).not.toContain('loading-more');
  });

  it('is whole though each batch is moved to the end, and an unread item to the top', async () => {
    const { server, notes } = showNotes(noteServer(300));
    await idsOf(readAll(notes, true));
    const ids: number[] = [];
    for await (const batch of readAll(notes, true)) {
      const moved = batch.map(({ id }) => save(server, id, { rank: 10_000 + id }));
      if (ids.length === 0) moved.push(save(server, 200, { rank: 0 }));
      ids.push(...batch.map(({ id }) => id));
      await notes.put(moved);
    }
    expect(ids.sort((a, b) => a - b)).toEqual(span(1, 300));
  });

  it('fetches every item again if the list has no versions', async () => {
    const { server, posts } = open(100, {
      versionOf: undefined,
      fetchList: () => Promise.resolve({ entries: [1, 2], total: 2 }),
    });
    await idsOf(readAll(posts, {}));
    await idsOf(readAll(posts, {}));
    expect(fetchedIds(server)).toEqual([1, 2, 1, 2]);
  });

  it('rejects, and gives no part in silence, if an item cannot be had', async () => {
    const server = postServer(100);
    const fetchItems = async (ids) => (await server.fetchItems(ids)).filter(({ id }) => id !== 70);
    const posts = postsOf(new Tab(), server, { fetchItems });
    await expectAsync(idsOf(readAll(posts, {}))).toBeRejectedWithError(/70/);
  });

  it('reads no further than it is asked to', async () => {
    const { server, posts } = open(5000);
    for await (const batch of readAll(posts, {})) if (batch.length > 0) break;
    await stable();
    expect(fetchedIds(server).length).toBeLessThan(100);
  });
});

describe('neighbours', () => {
  function around(count: number, first: number, overrides = {}) {
    const page = open(count, overrides);
    const [list, id] = [page.show(), signal<number | undefined>(first)];
    return { ...page, list, id, near: page.tab.show(() => neighbours(list, id)) };
  }

  it('finds a row far down, and walks across pages and headers to the end', async () => {
    const { id, near } = around(420, 295, { sectionOf: ({ meta }) => meta });
    for (const at of span(295, 420)) {
      id.set(at);
      await until(() => near().position === at && (near().next ?? 421) === at + 1);
      expect(near().previous).toBe(at - 1);
    }
    expect(near().next).toBeUndefined();
  });

  it('gives no position where that would be a guess', async () => {
    const [tab, server] = [new Tab(), postServer(500, 'cursor')];
    const posts = postsOf(tab, server, { paging: 'cursor', fetchAround: server.fetchAround });
    const near = tab.show(() => neighbours(posts.list({}), () => 400));
    await until(() => near().next === 401);
    expect(near()).toEqual({ previous: 399, next: 401, position: undefined });
  });

  it('keeps the way on when its own item leaves the list', async () => {
    const { posts, id, near } = around(5, 3);
    await until(() => near().position === 3);
    await posts.remove([3]);
    expect(near()).toEqual({ previous: 2, next: 4 });
    await posts.remove([4]);
    expect(near()).toEqual({ previous: 2, next: 5 });
    id.set(99);
    await stable();
    expect([near().previous, near().next]).toEqual([undefined, undefined]);
  });
});

describe('toResource', () => {
  it('names the mistake of a collection, as neighbours does that of a plain id', () => {
    const { posts, show } = open(1);
    expect(() => toResource(posts as any)).toThrowError(/item\(\) or list\(\)/);
    expect(() => neighbours(show(), 3 as any)).toThrowError(/Pass a signal/);
  });

  it('follows an item from idle through an error to a value', async () => {
    const { tab, server, posts } = open(3);
    const id = signal<number | undefined>(undefined);
    const resource = toResource(tab.show(() => posts.item(id)));
    expect([resource.status(), resource.reload()]).toEqual(['idle', false]);
    server.fail();
    id.set(1);
    expect([resource.status(), resource.isLoading()]).toEqual(['loading', true]);
    await until(() => resource.status() === 'error');
    expect(() => resource.value()).toThrow(resource.error());
    server.release();
    resource.reload();
    await until(() => resource.hasValue());
    expect(resource.value()).toEqual(post(1));
  });

  it('stays resolved while a list has rows, or is known to have none', async () => {
    const { server, show } = open(3);
    const list = show();
    const resource = toResource(list);
    expect(resource.status()).toBe('loading');
    await stable();
    server.fail();
    await list.fetchFirstPage();
    expect([resource.status(), resource.value().length, resource.error()]).toEqual([
      'resolved',
      3,
      undefined,
    ]);
    expect(toResource(await loaded(open(0).show())).status()).toBe('resolved');
  });
});
