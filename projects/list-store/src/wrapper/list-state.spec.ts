import { Component, inject, input, signal } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { listDescriptor, ListStoreService, provideListStore } from 'ngx-list-store';
import { provideTestListStore, scrollList } from 'ngx-list-store/testing';
import { Observable } from 'rxjs';
import { idSource, keysOf, post, postServer, showIds, span } from '../../specs/posts';
import { Tab } from '../../specs/tab';
import { deferred, stable, until } from '../../specs/waiting';

describe('a list', () => {
  it('goes from restoring through its first page to fetched', async () => {
    const server = postServer(70);
    server.hold();
    const list = showIds(new Tab(), server);
    expect(list.state()).toBe('restoring');
    await server.whenHeld();
    expect([list.state(), list.isFetchingFirstPage()]).toEqual(['fetching-first-page', true]);
    server.release();
    await stable();
    expect([list.state(), list.canLoadMore(), list.total()]).toEqual(['can-load-more', true, 70]);
    expect(list.data().slice(18, 22)).toEqual([19, 20, undefined, undefined]);

    const loading = list.loadMore();
    expect(list.isLoadingMore()).toBeTrue();
    await loading;
    expect([list.state(), list.canLoadMore()]).toEqual(['fetched', false]);
    expect(keysOf(list)).toEqual(span(1, 70));
  });

  it('replaces its ids in one step, on screen and on disk', async () => {
    const server = postServer(2);
    const tab = new Tab();
    const list = showIds(tab, server);
    await stable();
    const frames = tab.record(() => list.data().slice(0, 9).join());
    await stable();
    server.items = [post(3), post(1)];
    await list.fetchFirstPage();
    await stable();
    expect(new Set(frames)).toEqual(new Set(['1,2', '3,1']));

    server.fail();
    const again = showIds(await tab.restart(), server);
    await stable();
    expect(keysOf(again)).toEqual([3, 1]);
  });

  it('shows stored rows with no request while they are fresh, and refreshes stale ones', async () => {
    const server = postServer(5);
    let tab = new Tab();
    await showIds(tab, server).fetchFirstPage();
    server.requests.length = 0;
    tab = await tab.restart();
    const fresh = showIds(tab, server);
    await stable();
    expect([keysOf(fresh), server.requests]).toEqual([span(1, 5), []]);

    server.hold();
    const stale = showIds(await tab.restart({ defaults: { staleTime: 0 } }), server);
    await server.whenHeld();
    expect(stale.data().slice(0, 5)).toEqual(span(1, 5));
  });

  it('refreshes on focus only when it is stale', async () => {
    const [fresh, stale] = [postServer(5), postServer(5)];
    showIds(new Tab(), fresh);
    showIds(new Tab({ defaults: { staleTime: 0 } }), stale);
    await stable();
    window.dispatchEvent(new Event('focus'));
    document.dispatchEvent(new Event('visibilitychange'));
    await stable();
    expect([fresh.requests.length, stale.requests.length]).toEqual([1, 2]);
  });

  it('is never empty before that is known', async () => {
    const server = postServer(0);
    let tab = new Tab({ defaults: { staleTime: 0 } });
    server.hold();
    let list = showIds(tab, server);
    await server.whenHeld();
    expect(list.isEmpty()).toBeFalse();
    server.release();
    await stable();
    expect(list.isEmpty()).toBeTrue();

    server.items = [post(1)];
    server.hold();
    tab = await tab.restart();
    list = showIds(tab, server);
    const seen = tab.record(list.isEmpty);
    await server.whenHeld();
    TestBed.tick();
    server.release();
    await stable();
    expect([seen, keysOf(list)]).toEqual([[false], [1]]);
  });

  it('is not empty with only rows of the application, or after a failure', async () => {
    const down = postServer(0);
    down.fail();
    const failed = showIds(new Tab(), down);
    const withDraft = showIds(new Tab(), postServer(0), { getItemIdentifiers: () => ['draft'] });
    await stable();
    expect([failed.isEmpty(), withDraft.isEmpty()]).toEqual([false, false]);
  });

  it('pages at once after the page was killed during a request', async () => {
    const server = postServer(200);
    const tab = new Tab();
    const list = showIds(tab, server);
    await list.fetchFirstPage();
    server.hold();
    void list.loadMore();
    await server.whenHeld();
    tab.close();
    server.release();
    const again = showIds(tab.another(), server);
    await stable();
    expect(again.state()).toBe('can-load-more');
    await again.loadMore();
    expect(again.data().length).toBeGreaterThan(100);
  });

  it('makes one request for two wrappers, and aborts it with the last', async () => {
    const server = postServer(5);
    const tab = new Tab();
    server.hold();
    const lists = [showIds(tab, server), showIds(tab, server)];
    const request = await server.whenHeld();
    tab.destroy(lists[0]!);
    expect(request.state).toBe('held');
    tab.destroy(lists[1]!);
    expect([request.state, server.requests.length]).toEqual(['aborted', 1]);
    await stable();
    expect(lists[1]!.state()).toBe('idle');
  });

  it('unsubscribes from an observable page when it is destroyed', async () => {
    let subscribers = 0;
    const page = new Observable(() => (subscribers++, () => subscribers--));
    const tab = new Tab();
    const list = showIds(tab, postServer(0), { fetchList: () => page });
    await until(() => subscribers === 1);
    tab.destroy(list);
    expect(subscribers).toBe(0);
  });

  it('reopens with its rows in the first frame', async () => {
    const tab = new Tab();
    const source = idSource(postServer(5), { getItemsAndFetchIfNecessary: async (_, ids) => ids });
    const open = () => tab.show(() => tab.store.getList(() => listDescriptor('posts', {}), source));
    const first = open();
    await stable();
    tab.destroy(first);
    expect(open().data().slice(0, 5)).toEqual(span(1, 5));
  });

  it('keeps lists of two types apart, even under one uniqueIdentifier', async () => {
    const tab = new Tab();
    const lists = [1, 2].map((count) => {
      const descriptor = { uniqueIdentifier: 'all', typeIdentifier: `type ${count}`, params: {} };
      return tab.show(() => tab.store.getList(descriptor, idSource(postServer(count))));
    });
    await stable();
    expect(lists.map(keysOf)).toEqual([[1], [1, 2]]);
  });
});

describe('a descriptor function', () => {
  it('never shows the old list under the new name', async () => {
    const tab = new Tab();
    const replies = { a: deferred(), b: deferred() };
    const asked: string[] = [];
    const name = signal<string | undefined>(undefined);
    const fetchList = ({ params }) => (asked.push(params), replies[params].promise);
    const source = idSource(postServer(0), { fetchList });
    const descriptor = () => (name() ? listDescriptor('posts', name()) : undefined);
    const list = tab.show(() => tab.store.getList(descriptor, source));
    await stable();
    expect([list.state(), list.data().listKey]).toEqual(['idle', undefined]);

    name.set('a');
    await until(() => asked.includes('a'));
    name.set('b');
    expect(list.data().listKey).toBe(listDescriptor('posts', 'b').uniqueIdentifier);
    const frames = tab.record(() => keysOf(list).join());
    replies.a.resolve({ entries: [1], total: 1 });
    await until(() => asked.includes('b'));
    replies.b.resolve({ entries: [2], total: 1 });
    await stable();
    expect(new Set(frames)).toEqual(new Set(['', '2']));
  });

  it('starts a new query at the top', async () => {
    const tab = new Tab();
    const server = postServer(1000);
    const search = signal('a');
    const descriptor = () => listDescriptor('posts', { search: search() });
    const list = tab.show(() => tab.store.getList(descriptor, idSource(server)));
    await scrollList(list, { start: 500, end: 510 });
    search.set('b');
    await stable();
    expect(list.data().length).toBe(60);
  });

  it('may read a required input', async () => {
    const server = postServer(3);
    @Component({ template: '{{ list.data().slice(0, 3) }}' })
    class Host {
      readonly status = input.required<string>();
      readonly list = inject(ListStoreService).getList(
        () => listDescriptor('posts', { status: this.status() }),
        idSource(server),
      );
    }
    TestBed.configureTestingModule({ providers: [provideTestListStore()] });
    const fixture = TestBed.createComponent(Host);
    fixture.componentRef.setInput('status', 'publish');
    fixture.autoDetectChanges();
    await stable();
    expect(fixture.nativeElement.textContent).toBe('1,2,3');
  });

  it('shows what it throws as an error, and recovers', async () => {
    const tab = new Tab();
    const params = signal<object>({ page: NaN });
    const descriptor = () => listDescriptor('posts', params());
    const list = tab.show(() => tab.store.getList(descriptor, idSource(postServer(2))));
    expect(list.state()).toBe('error');
    expect(list.listError()!.message).toContain('params.page is NaN');
    params.set({});
    await stable();
    expect([list.listError(), keysOf(list)]).toEqual([null, [1, 2]]);
  });
});

describe('bad input', () => {
  const descriptor = listDescriptor('posts', {});
  const source = idSource(postServer(0));

  it('to getList is refused with the remedy', () => {
    const tab = new Tab();
    const open = (...args: [any, any]) => tab.show(() => tab.store.getList(...args));
    expect(() => tab.store.getList(descriptor, source)).toThrowError(/pass it a DestroyRef/);
    expect(() => open(descriptor, {})).toThrowError(/no fetchList/);
    expect(() => open(descriptor, { ...source, paging: 'pages' })).toThrowError(/'page'/);
    expect(() => open({ typeIdentifier: 'posts' }, source)).toThrowError(/uniqueIdentifier/);
    expect(() => open(descriptor, source).setRange({ start: 5, end: 1 })).toThrowError(/start: 5/);
  });

  it('to provideListStore is refused with the value', () => {
    expect(() => provideListStore({ defaults: { networkPageSize: 0 } })).toThrowError(/is 0/);
    expect(() => provideListStore({ storage: 'disk' as any })).toThrowError(/"disk"/);
    expect(() => provideListStore({ maxAg: 1 } as any)).toThrowError(/"maxAg"/);
  });
});
