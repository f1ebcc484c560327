import { signal } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { listDescriptor, type PagedListWrapper } from 'ngx-list-store';
import { scrollList } from 'ngx-list-store/testing';
import {
  idSource,
  keysOf,
  post,
  postServer,
  postsOf,
  type Query,
  requestsOf,
  span,
} from '../../specs/posts';
import { Tab } from '../../specs/tab';
import { nextTask, stable, until } from '../../specs/waiting';

const DRAFTS = { status: 'draft' };
const OTHERS = { status: 'other' };

/** Posts 1 to 300 are published, and 301 to 400 are drafts. */
async function open(kind: string, options: object, first: Query | null = { status: 'publish' }) {
  const tab = new Tab();
  const server = postServer(300);
  server.items.push(...span(301, 400).map((id) => post(id, DRAFTS)));
  const query = signal(first ?? undefined);
  const source = idSource(server, {
    getItemsAndFetchIfNecessary: (_, ids, request) => server.fetchItems(ids, request),
  });
  const descriptor = () => query() && listDescriptor('posts', query());
  const posts = postsOf(tab, server);
  const list: PagedListWrapper<any> = tab.show(() =>
    kind === 'getList'
      ? tab.store.getList(descriptor, source, options)
      : posts.list(query, options),
  );
  await stable();
  const change = (next: Query | undefined) => {
    query.set(next);
    TestBed.tick();
  };
  /** What is on screen, in a few values. */
  const look = (index = 0) => {
    const row = list.data().at(index);
    return [(row?.item ?? row)?.title, list.total(), list.data().isPrevious ?? false];
  };
  return { tab, server, query, list, change, look };
}

for (const kind of ['a collection', 'getList']) {
  describe(`keepPrevious, for ${kind},`, () => {
    const options = { keepPrevious: true };

    it('keeps the rows and the total until the new rows have their items', async () => {
      const { tab, server, list, change, look } = await open(kind, options);
      const seen = tab.record(() => look().join());
      server.hold();
      change(DRAFTS);
      const page = await server.whenHeld('list');
      expect([list.state(), list.isEmpty()]).toEqual(['fetching-first-page', false]);
      page.release();
      await server.whenHeld('items');
      expect(look()).toEqual(['Post 1', 300, true]);
      server.release();
      await stable();
      expect([...new Set(seen)]).toEqual(['Post 1,300,true', 'Post 301,100,false']);
    });

    it('keeps a deep place in the old rows, and loads the top of the new', async () => {
      const { server, list, change, look } = await open(kind, options);
      await scrollList(list, { start: 250, end: 260 });
      server.hold();
      change(OTHERS);
      change(DRAFTS);
      list.setRange({ start: 252, end: 262 });
      expect(look(255)).toEqual(['Post 256', 300, true]);
      server.release();
      await stable();
      expect([look(), keysOf(list).length]).toEqual([['Post 301', 100, false], 60]);
    });

    it('stays at its place when the old query returns first', async () => {
      const { server, list, change, look } = await open(kind, options);
      await scrollList(list, { start: 250, end: 260 });
      server.hold();
      change(DRAFTS);
      expect(look(255)).toEqual(['Post 256', 300, true]);
      change({ status: 'publish' });
      server.release();
      await stable();
      expect(look(255)).toEqual(['Post 256', 300, false]);
    });

    it('lets them go for an empty list, a failure, and no query', async () => {
      const { server, list, change, look } = await open(kind, options);
      for (const [query, state] of [
        [OTHERS, 'fetched'],
        [undefined, 'idle'],
        [DRAFTS, 'error'],
      ] as const) {
        change({ status: 'publish' });
        await stable();
        expect(look()[0]).toBe('Post 1');
        if (state === 'error') server.fail();
        change(query);
        await stable();
        expect([list.data().length, look()[2], list.state()]).toEqual([0, false, state]);
      }
    });

    it('lets them go at a sign-out, though nothing looks before the next query', async () => {
      const { tab, server, query, list, change, look } = await open(kind, options);
      look();
      server.hold();
      change(DRAFTS);
      expect(look()).toEqual(['Post 1', 300, true]);
      const cleared = tab.store.clear();
      query.set(OTHERS);
      expect([list.data().length, list.total()]).toEqual([0, undefined]);
      await cleared;
    });
  });

  describe(`debounce, for ${kind},`, () => {
    const options = { debounce: 60_000 };
    const asked = (server) => requestsOf(server, 'list').map(({ params }) => params?.status);

    it('lets only the query that lasts make a request, and the first at once', async () => {
      const { server, list, change } = await open(kind, options);
      jasmine.clock().install();
      try {
        for (const query of [OTHERS, DRAFTS]) {
          change(query);
          while (list.state() === 'restoring') await nextTask();
          jasmine.clock().tick(59_999);
          await nextTask();
          expect([asked(server), list.state()]).toEqual([['publish'], 'fetching-first-page']);
        }
        jasmine.clock().tick(1);
      } finally {
        jasmine.clock().uninstall();
      }
      await stable();
      expect(asked(server)).toEqual(['publish', 'draft']);
    });

    it('shows stored rows at once, and ends at fetchFirstPage', async () => {
      const { list, change, look } = await open(kind, options);
      change(DRAFTS);
      await list.fetchFirstPage();
      await stable();
      expect(look()[0]).toBe('Post 301');
      change({ status: 'publish' });
      await until(() => look()[0] === 'Post 1');
    });

    it('counts a query that follows none as changed', async () => {
      const { server, list, change } = await open(kind, options, null);
      change(DRAFTS);
      await until(() => list.state() === 'fetching-first-page');
      await nextTask();
      expect(asked(server)).toEqual([]);
    });

    it('refuses a time that is no whole number', () =>
      expectAsync(open(kind, { debounce: -1 })).toBeRejectedWithError(/debounce is -1/));
  });
}
