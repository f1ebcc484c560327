import { signal } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { paginate, type Paging, selection } from 'ngx-list-store';
import { scrollList } from 'ngx-list-store/testing';
import { drained, httpError, loaded, writePosts } from '../../specs/outbox';
import {
  belongsTo,
  drop,
  edit,
  fetchedIds,
  post,
  postServer,
  postsOf,
  type Query,
  requestsOf,
  span,
} from '../../specs/posts';
import { Tab } from '../../specs/tab';
import { stable, until } from '../../specs/waiting';

async function open(
  count = 200,
  { paging, definition, list: listOptions, tab = new Tab(), ...options }: any = {},
) {
  const server = postServer(count, paging);
  const query = signal<Query | undefined>({ status: 'publish' });
  const posts = postsOf(tab, server, { paging, belongsTo, ...definition?.(server) });
  const list = tab.show(() => posts.list(query, listOptions));
  const selected = tab.show(() => selection(list, options));
  await scrollList(list, { start: 0, end: 10 });
  return { tab: tab as Tab, server, query, posts, list, selected };
}

const some = (...ids: number[]) => ({ kind: 'some' as const, ids });

describe('selection', () => {
  it('gives the ids of the range that has replaced the one it was waiting for', async () => {
    const { selected } = await open(600);
    selected.toggle(1);
    const replaced = expectAsync(selected.extendTo(300)).toBeRejected();
    const ids = selected.ids();
    await Promise.all([selected.extendTo(400), replaced]);
    expect((await ids).at(-1)).toBe(400);
  });

  it('toggles and sets ids, and gives them in the list’s order', async () => {
    const { selected } = await open();
    for (const id of [9, 2, 5, 9, 1]) selected.toggle(id);
    expect(selected.value()).toEqual(some(2, 5, 1));
    expect([selected.count(), selected.has(5), selected.has(9)]).toEqual([3, true, false]);
    expect(await selected.ids()).toEqual([1, 2, 5]);

    selected.set([999, 150, 3]);
    expect(await selected.ids()).toEqual([3, 150, 999]);
  });

  it('wakes only those whose answer changes', async () => {
    const { tab, selected } = await open();
    const [one, two] = [tab.record(() => selected.has(1)), tab.record(() => selected.has(2))];
    await stable();
    selected.toggle(2);
    await stable();
    expect([one, two]).toEqual([[false], [false, true]]);
  });

  it('holds one id with multiple: false, and refuses more', async () => {
    const { selected } = await open(20, { multiple: false });
    selected.toggle(1);
    selected.toggle(2);
    expect(() => selected.set([3, 4])).toThrowError(/multiple: false/);
    expect(() => selected.selectAll()).toThrowError(/multiple: false/);
    await expectAsync(selected.extendTo(5)).toBeRejectedWithError(/multiple: false/);
    expect(() => selected.toggle({} as any)).toThrowError(/toggle: an object is not an id/);
    expect(selected.value()).toEqual(some(2));
  });

  it('outlasts the pages of a paginator', async () => {
    const { tab, list, selected } = await open();
    const pages = tab.show(() => paginate(list, { pageSize: 25 }));
    selected.toggle(20);
    pages.goTo({ pageIndex: 5 });
    await stable();
    await selected.extendTo((pages.items()[0] as any).id);
    expect(await selected.ids()).toEqual(span(20, 126));
  });

  it('works on an application’s fake list', async () => {
    const rows = span(1, 5).map((id) => ({ kind: 'item', id }));
    const data = { length: 5, itemCount: 5, at: (at: number) => rows[at], slice: () => rows };
    const list: any = {
      data: signal({ ...data, listKey: 'a', indexOfKey: (id: number) => id - 1 }),
      total: signal(undefined),
      canLoadMore: signal(false),
    };
    const selected = TestBed.runInInjectionContext(() => selection<unknown, number>(list));
    selected.toggle(4);
    await selected.extendTo(2);
    expect(await selected.ids()).toEqual([2, 3, 4]);
    selected.selectAll();
    expect([selected.count(), await selected.ids()]).toEqual([5, span(1, 5)]);
  });

  describe('as the list changes', () => {
    it('drops a removed id, also one that another tab removes', async () => {
      const { tab, server, posts, selected } = await open();
      selected.set([1, 2, 150]);
      await posts.remove([1]);
      expect(selected.value()).toEqual(some(2, 150));
      await postsOf(tab.another(), server).remove([150]);
      await until(() => selected.count() === 1);
    });

    it('leaves out a row that has left, until it is back', async () => {
      const { server, posts, list, selected } = await open();
      selected.set([1, 2, 3, 4]);
      const hidden = posts.hide([1]);
      await posts.put([edit(server, 2, { status: 'draft' })]);
      drop(server, [3]);
      await list.fetchFirstPage();
      expect(selected.value()).toEqual(some(4));
      hidden.undo();
      expect(await selected.ids()).toEqual([1, 4]);
    });

    it('keeps ids that the list has only forgotten', async () => {
      const { tab, list, selected } = await open(500);
      selected.toggle(1);
      await selected.extendTo(300);
      await tab.store.removeAllLists();
      await stable();
      expect(list.data().length).toBeLessThan(300);
      expect(selected.count()).toBe(300);
    });

    it('follows a promotion', async () => {
      const { tab, list, outbox, server } = await loaded(writePosts());
      const selected = tab.show(() => selection(list));
      server.hold('write');
      await outbox.create(post(-1));
      selected.toggle(-1);
      server.release();
      await drained(outbox);
      expect(selected.value()).toEqual(some(4));
      expect([selected.has(4), selected.has(-1)]).toEqual([true, true]);
    });

    it('selects nothing in a new query', async () => {
      const { query, selected } = await open(200, { list: { keepPrevious: true } });
      selected.toggle(1);
      query.set({ status: 'draft' });
      expect(selected.count()).toBe(0);
      // It is among the rows that are still showing, and not in the new list.
      selected.toggle(2);
      await stable();
      expect(selected.count()).toBe(0);
    });

    it('keeps a picker’s ids across queries, but not “all”', async () => {
      const { query, posts, selected } = await open(200, { keepAcrossQueries: true });
      selected.set([1, 2]);
      query.set({ status: 'draft' });
      await stable();
      query.set(undefined);
      await stable();
      await posts.remove([2]);
      expect(selected.value()).toEqual(some(1));
      query.set({});
      selected.selectAll();
      query.set({ status: 'draft' });
      expect(selected.value()).toEqual(some());
    });

    it('keeps what was set before the account was known, and is empty after a sign-out', async () => {
      const account = signal<string | null | undefined>(undefined);
      const tab = new Tab({ account });
      const { selected } = await open(20, { tab, keepAcrossQueries: true });
      selected.set([3]);
      account.set('ann');
      await stable();
      expect(selected.count()).toBe(1);
      account.set(null);
      expect(selected.count()).toBe(0);
      selected.set([3]);
      await tab.store.clear();
      expect(selected.count()).toBe(0);
    });
  });

  describe('extendTo', () => {
    it('takes back the last range from the same row, and nothing else', async () => {
      const { selected } = await open();
      selected.set([8, 5]);
      await selected.extendTo(10);
      await selected.extendTo(3);
      expect(await selected.ids()).toEqual([3, 4, 5, 8]);
    });

    const ways: [string, Paging, object][] = [
      ['by offset, over a hole', 'offset', { randomAccess: true }],
      ['by page, over a hole', 'page', { randomAccess: true }],
      ['by cursor, to an id that was never loaded', 'cursor', {}],
    ];
    for (const [way, paging, listOptions] of ways) {
      it(`selects exactly the lasting ids from row 3 to row 5,000 while the server shifts: ${way}`, async () => {
        let [isShifting, turn] = [false, 0];
        const definition = (server: ReturnType<typeof postServer>) => ({
          fetchList: (query: Query, request: any) => {
            if (isShifting) {
              const at = (salt: number) => ((++turn + salt) * 7919) % 5500;
              server.items.splice(at(1), 0, post(100_000 + turn));
              const { id } = server.items[at(2)]!;
              drop(server, id === 3 || id === 5000 ? [] : [id]);
            }
            return server.fetchList(query, request);
          },
        });
        const { server, list, selected } = await open(6000, {
          paging,
          definition,
          list: listOptions,
        });
        selected.toggle(3);
        if (paging !== 'cursor') await scrollList(list, { start: 4995, end: 5005 });
        const fetched = fetchedIds(server).length;
        isShifting = true;
        await selected.extendTo(5000);

        const lasting = new Set(server.items.map(({ id }) => id).filter((id) => id <= 6000));
        expect(turn).toBeGreaterThan(150);
        expect((await selected.ids()).filter((id) => lasting.has(id))).toEqual(
          span(3, 5000).filter((id) => lasting.has(id)),
        );
        // Only the view, which stands still in this test, fetches the rows that shift into it.
        const isInView = (id: number) => id < 100 || id > 4900;
        expect(
          fetchedIds(server)
            .slice(fetched)
            .filter((id) => !isInView(id)),
        ).toEqual([]);
      });
    }

    it('goes upwards, and on from the neighbours of ends that the server has deleted', async () => {
      const { server, list, selected } = await open(1000, { list: { randomAccess: true } });
      await scrollList(list, { start: 795, end: 805 });
      selected.toggle(800);
      await scrollList(list, { start: 295, end: 305 });
      await list.fetchFirstPage();
      drop(server, [799, 800]);
      await selected.extendTo(300);
      expect(await selected.ids()).toEqual(span(300, 798));
    });

    it('asks where an unknown end is, rather than read from the top', async () => {
      const definition = ({ positionOf }: any) => ({ positionOf });
      const { server, selected } = await open(50_000, { definition });
      selected.toggle(40_000);
      await selected.extendTo(40_300);
      expect(await selected.ids()).toEqual(span(40_000, 40_300));
      expect(requestsOf(server, 'list').length).toBeLessThan(15);
    });

    it('has the user’s own rows, and not the hidden ones', async () => {
      const { posts, selected } = await open(500);
      await posts.putLocal(post(-1));
      posts.hide([200]);
      selected.toggle(-1);
      await selected.extendTo(300);
      expect(await selected.ids()).toEqual([-1, ...span(1, 199), ...span(201, 300)]);
    });

    it('selects none and rejects if it cannot be sure, and so does ids()', async () => {
      const { server, selected } = await open(500);
      selected.toggle(1);
      server.fail(httpError(503), 'list');
      const [range, ids] = [selected.extendTo(300), selected.ids()];
      await expectAsync(range).toBeRejectedWith(jasmine.objectContaining({ status: 503 }));
      await expectAsync(ids).toBeRejected();
      expect(selected.value()).toEqual(some(1));

      await selected.extendTo(55);
      expect(selected.count()).toBe(55);
      server.release();
      await expectAsync(selected.extendTo(501)).toBeRejectedWithError(/no row with the id 501/);
      expect(selected.count()).toBe(55);
    });

    it('gives way to a later call, and to a new query', async () => {
      const { query, selected } = await open(500);
      const aborted = jasmine.objectContaining({ name: 'AbortError' });
      selected.toggle(1);
      const first = selected.extendTo(300);
      selected.set([2]);
      await expectAsync(first).toBeRejectedWith(aborted);
      const second = selected.extendTo(300);
      query.set({});
      await expectAsync(second).toBeRejectedWith(aborted);
      expect(selected.count()).toBe(0);
    });
  });

  describe('selectAll', () => {
    it('counts without a request, and reads the ids only when asked', async () => {
      const { server, posts, selected } = await open(1000);
      const [requests, fetched] = [server.requests.length, fetchedIds(server).length];
      selected.selectAll();
      selected.toggle(2);
      posts.hide([60]);
      expect(selected.value()).toEqual({ kind: 'all', except: [2] });
      expect([selected.count(), selected.has(900), server.requests.length]).toEqual([
        998,
        true,
        requests,
      ]);
      expect(await selected.ids()).toEqual(span(1, 1000).filter((id) => id !== 2 && id !== 60));
      expect(fetchedIds(server).length).toBe(fetched);
    });

    it('has no count while the length is not known', async () => {
      const definition = (server: any) => ({
        fetchList: async (...call: any[]) => ({
          entries: (await server.fetchList(...call)).entries,
        }),
      });
      const { selected } = await open(300, { definition });
      selected.selectAll();
      expect(selected.count()).toBeUndefined();
      await selected.ids();
      expect(selected.count()).toBe(300);
    });

    it('is not started over by refreshes on the way', async () => {
      let refresh = () => undefined as unknown;
      const definition = (server: any) => ({
        fetchList: (query: Query, request: any) => {
          if (server.requests.length % 5 === 4) refresh();
          return server.fetchList(query, request);
        },
      });
      const { list, selected } = await open(2000, { definition });
      refresh = () => list.fetchFirstPage();
      selected.selectAll();
      expect(await selected.ids()).toEqual(span(1, 2000));
    });

    it('stops reading when it is aborted', async () => {
      const { server, selected } = await open(10_000);
      const reading = new AbortController();
      selected.selectAll();
      const ids = selected.ids(reading);
      reading.abort('enough');
      await expectAsync(ids).toBeRejectedWith('enough');
      await stable();
      expect(requestsOf(server, 'list').length).toBeLessThan(4);
    });
  });
});
