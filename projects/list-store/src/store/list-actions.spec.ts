import { ErrorHandler, inject } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { Dispatcher } from '@ngrx/signals/events';
import { listDescriptor, ListError, listStoreEvents, ListStoreService } from 'ngx-list-store';
import { idSource, keysOf, post, postServer, showIds } from '../../specs/posts';
import { recordsOf } from '../../specs/raw-database';
import { Tab } from '../../specs/tab';
import { stable, until } from '../../specs/waiting';

const descriptor = listDescriptor('posts', {});

for (const way of ['method', 'event']) {
  describe(`a list action, as a ${way},`, () => {
    let tab: Tab;
    let server, list, otherServer, other;

    async function act(name: string, payload?: object, args = Object.values(payload ?? {})) {
      if (way === 'method') await tab.store[name](...args);
      else TestBed.inject(Dispatcher).dispatch(listStoreEvents[name](payload));
    }

    async function storeClosedList() {
      const closed = showIds(tab, server, {}, { search: 'closed' });
      await closed.fetchFirstPage();
      tab.destroy(closed);
      server.requests.length = 0;
    }

    beforeEach(async () => {
      tab = new Tab();
      [server, otherServer] = [postServer(3), postServer(3)];
      list = showIds(tab, server);
      other = tab.show(() => tab.store.getList(listDescriptor('pages', {}), idSource(otherServer)));
      await stable();
    });

    it('pushes a page', async () => {
      const payload = { descriptor, remoteItemIds: [7, 8], loadedMore: false, canLoadMore: false };
      await act('fetchedListItems', payload, [payload]);
      await until(() => keysOf(list).length === 2);
      expect([keysOf(list), keysOf(other)]).toEqual([
        [7, 8],
        [1, 2, 3],
      ]);
    });

    it('removes ids from the open and closed lists of one type', async () => {
      await storeClosedList();
      await act('listItemsRemoved', { typeIdentifier: 'posts', remoteItemIds: ['2'] });
      expect([keysOf(list), list.total(), keysOf(other)]).toEqual([[1, 3], 2, [1, 2, 3]]);
      const closed = showIds(await tab.restart(), server, {}, { search: 'closed' });
      await stable();
      expect([keysOf(closed), server.requests]).toEqual([[1, 3], []]);
    });

    it('refreshes open lists now, and closed ones when they open', async () => {
      await storeClosedList();
      server.items = [post(9)];
      await act('listRequiresRefresh', { typeIdentifier: 'posts' });
      await stable();
      expect([keysOf(list), server.requests.length, otherServer.requests.length]).toEqual([
        [9],
        1,
        1,
      ]);
      const closed = showIds(await tab.restart(), server, {}, { search: 'closed' });
      await stable();
      expect(keysOf(closed)).toEqual([9]);
    });

    it('invalidates the rows of one type', async () => {
      const before = [list.data(), other.data()];
      await act('listDataInvalidated', { typeIdentifier: 'posts' });
      await stable();
      expect([list.data() === before[0], other.data() === before[1]]).toEqual([false, true]);
    });

    it('shows a failure in one type until a retry', async () => {
      const error = new ListError('network', 'No posts today.');
      await act('listDataFailure', { typeIdentifier: 'posts', error });
      expect([list.listError().message, list.listError().operation]).toEqual([
        error.message,
        'items',
      ]);
      expect([list.state(), other.state()]).toEqual(['error', 'fetched']);
      await list.retry();
      expect(list.listError()).toBeNull();
    });

    it('removes expired lists, but no open one', async () => {
      await storeClosedList();
      await act('removeExpiredLists', { maxAge: 0 });
      await until(async () => (await recordsOf(tab.databaseName, 'lists')).length === 2);
      expect(keysOf(list)).toEqual([1, 2, 3]);
    });

    it('removes all lists, and the open ones load again', async () => {
      await storeClosedList();
      server.items = [post(9)];
      await act('removeAllLists');
      await stable();
      expect(keysOf(list)).toEqual([9]);
      expect(showIds(tab, server, {}, { search: 'closed' }).data().length).toBe(0);
    });
  });
}

describe('a list action with bad input', () => {
  it('rejects as a method, and reaches the ErrorHandler as an event', async () => {
    const { store } = new Tab();
    const handled = spyOn(TestBed.inject(ErrorHandler), 'handleError');
    await expectAsync(store.listItemsRemoved('posts', [1.5])).toBeRejectedWithError(/1.5 is not/);
    await expectAsync(store.removeExpiredLists(-1)).toBeRejectedWithError(/maxAge is -1/);
    const event = listStoreEvents.listRequiresRefresh({ typeIdentifier: '' });
    TestBed.inject(Dispatcher).dispatch(event);
    await until(() => handled.calls.any());
    expect(handled.calls.argsFor(0)[0].message).toContain('typeIdentifier');
  });
});

describe('a fetchList that answers later', () => {
  let tab: Tab;
  let list, requests;
  const answer = (remoteItemIds: number[], more: object = {}) =>
    tab.store.fetchedListItems({
      descriptor,
      remoteItemIds,
      loadedMore: false,
      canLoadMore: true,
      ...more,
    });

  beforeEach(async () => {
    requests = [];
    tab = new Tab({ defaults: { networkPageSize: 3, initialLoadSize: 2 } });
    list = showIds(tab, postServer(0), { fetchList: (_, request) => void requests.push(request) });
    await until(() => requests.length === 1);
  });

  it('is answered by the reply of its kind', async () => {
    await answer([1, 2, 3]);
    expect([keysOf(list), list.state()]).toEqual([[1, 2, 3], 'can-load-more']);
    void list.loadMore();
    await until(() => requests.length === 2);
    await answer([3, 4, 5], { loadedMore: true, canLoadMore: false });
    expect([keysOf(list), list.state()]).toEqual([[1, 2, 3, 4, 5], 'fetched']);
  });

  it('may fail', async () => {
    await answer([], { error: new ListError('permission', 'Sign in.') });
    expect([list.listError().type, list.listError().operation]).toEqual(['permission', 'refresh']);
  });

  it('drops the reply to an aborted request', async () => {
    await answer([1, 2, 3], { request: requests[0] });
    void list.loadMore();
    await until(() => requests.length === 2);
    tab.destroy(list);
    list = showIds(tab, postServer(0), { fetchList: (_, request) => void requests.push(request) });
    void list.fetchFirstPage();
    await until(() => requests.length === 3);
    await answer([3, 4, 5], { loadedMore: true, request: requests[1] });
    expect([keysOf(list), list.isFetchingFirstPage()]).toEqual([[1, 2, 3], true]);
  });

  it('stores a push to a closed list', async () => {
    const closed = listDescriptor('posts', { search: 'closed' });
    await answer([5, 6], { descriptor: closed, canLoadMore: false });
    const opened = showIds(await tab.restart(), postServer(0), {}, closed.params);
    await stable();
    expect(keysOf(opened)).toEqual([5, 6]);
  });
});

describe('an ErrorHandler', () => {
  it('may inject the store', () => {
    class Handler extends ErrorHandler {
      readonly store = inject(ListStoreService);
    }
    const tab = new Tab({}, [{ provide: ErrorHandler, useFactory: () => new Handler() }]);
    expect(tab.show(() => inject(ErrorHandler) as Handler).store).toBe(tab.store);
  });
});
