import { ErrorHandler } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import {
  edit,
  fetchedIds,
  keysOf,
  post,
  postServer,
  postsOf,
  span,
  textsOf,
} from '../../specs/posts';
import { abortWrites, recordsOf, result, rewrite, withTable } from '../../specs/raw-database';
import { signedInTab, Tab } from '../../specs/tab';
import { muteTabs, showPosts, twoTabs } from '../../specs/tabs';
import { stable, until } from '../../specs/waiting';

/** Each read of such a record fails, as when its file is gone, until it is written anew. */
function loseFile(table: string, key: string) {
  const { get, getAll, put } = IDBObjectStore.prototype;
  let isLost = true;
  const failing = (request: IDBRequest) => {
    request.addEventListener('success', (event) => {
      event.stopImmediatePropagation();
      const value = new DOMException('Data lost due to missing file.', 'NotReadableError');
      Object.defineProperty(request, 'error', { value });
      if (!request.dispatchEvent(new Event('error', { cancelable: true }))) return;
      // As a browser does when no one has handled the error.
      Object.defineProperty(request.transaction, 'error', { value });
      request.transaction!.abort();
    });
    return request;
  };
  const spy = (method, fake) => spyOn(IDBObjectStore.prototype, method).and.callFake(fake);
  spy('get', function (this: IDBObjectStore, wanted) {
    const request = get.call(this, wanted);
    return isLost && this.name === table && `${wanted}`.startsWith(key)
      ? failing(request)
      : request;
  });
  spy('getAll', function (this: IDBObjectStore, ...args) {
    const request = getAll.apply(this, args as any);
    return isLost && this.name === table ? failing(request) : request;
  });
  spy('put', function (this: IDBObjectStore, record) {
    if (this.name === table && `${record.list ?? record.key}`.startsWith(key)) isLost = false;
    return put.call(this, record);
  });
}

describe('the store stays persistent when', () => {
  for (const times of [1, 2, 3]) {
    it(`a write aborts ${times} times`, async () => {
      const { a, b } = await twoTabs();
      let left = times;
      abortWrites((table) => table === 'items' && left-- > 0);
      await a.posts.put([post(9)]);
      await a.posts.putLocal(post(-1));
      await until(() => `${keysOf(b.list)}` === '-1,9,1,2,3');
      expect(a.tab.store.storage()).toEqual({ mode: 'persistent' });
    });
  }

  it('one record is always refused, which fails its own put alone', async () => {
    const { a, b } = await twoTabs();
    abortWrites((_, record) => record.item?.id === 8);
    const [refused, taken] = [a.posts.put([post(8)]), a.posts.put([post(9)])];
    await expectAsync(refused).toBeRejectedWithError(/refuses a record/);
    await taken;
    await until(() => `${keysOf(b.list)}` === '9,1,2,3');
    expect(a.tab.store.storage()).toEqual({ mode: 'persistent' });
  });

  it('one item of a put is always refused, and its neighbours are stored in their order', async () => {
    const { a, b } = await twoTabs(1);
    abortWrites((_, record) => record.item?.id === 8);
    const put = a.posts.put(span(6, 10).map((id) => post(id)));
    await expectAsync(put).toBeRejectedWithError(/refuses a record/);
    await until(() => keysOf(b.list).length === 5);
    expect(keysOf(b.list)).toEqual([6, 7, 9, 10, 1]);
  });

  it('two tabs sign out at once', async () => {
    const { a, b } = await twoTabs();
    for (let round = 0; round < 10; round++) {
      await Promise.all([a.tab.store.clear(), b.tab.store.clear()]);
    }
    await b.posts.putLocal(post(-1));
    expect(b.tab.store.storage()).toEqual({ mode: 'persistent' });
  });

  it("a draft's file is lost, which the log makes good", async () => {
    const { a, b, server } = await twoTabs(1);
    await a.posts.putLocal(post(-1));
    await a.posts.putLocal(post(-2));
    b.tab.close();
    const tab = await a.tab.restart();
    loseFile('locals', '"posts"-1');
    const { list } = showPosts(tab, server);
    await stable();
    expect(keysOf(list)).toEqual([-2, -1, 1]);
  });

  it('the connection is lost', async () => {
    const opened = spyOn(IDBDatabase.prototype, 'transaction').and.callThrough();
    const { a, b } = await twoTabs();
    for (const { object } of opened.calls.all()) (object as IDBDatabase).close();
    await a.posts.putLocal(post(-1));
    await until(() => keysOf(b.list)[0] === -1);
    expect([a, b].map(({ tab }) => tab.store.storage().mode)).toEqual(['persistent', 'persistent']);
  });

  for (const [table, key, fetched] of [
    ['items', '"posts"2', [2]],
    ['lists', '"posts"', []],
    ['chunks', '"posts"', []],
  ] as const) {
    it(`the file of a record in ${table} is lost, which is fetched again`, async () => {
      const { a, b, server } = await twoTabs();
      await a.posts.putLocal(post(-1));
      b.tab.close();
      const tab = await a.tab.restart();
      loseFile(table, key);
      server.requests.length = 0;
      const { list } = showPosts(tab, server);
      await stable();
      expect(textsOf(list)).toEqual(['Post -1', 'Post 1', 'Post 2', 'Post 3']);
      expect([tab.store.storage(), fetchedIds(server)]).toEqual([
        { mode: 'persistent' },
        [...fetched],
      ]);
    });
  }

  it('a change in the log is damaged', async () => {
    const { a, b, server } = await twoTabs();
    b.tab.close();
    a.tab.destroy(a.list);
    await a.tab.store.removeExpiredLists();
    await a.posts.remove([server.items.shift()!.id]);
    await rewrite(a.tab.databaseName, 'changes', ({ key }) => ({ key, change: 7 }));
    const { list, tab } = showPosts(a.tab.another(), server);
    await stable();
    expect([keysOf(list), tab.store.storage()]).toEqual([[2, 3], { mode: 'persistent' }]);
  });

  it('a sweep takes half a minute, with each step answering', async () => {
    jasmine.clock().install();
    try {
      const tab = new Tab();
      await postsOf(tab, postServer(0)).put(span(1, 21_000).map((id) => post(id)));
      let elapsed = 0;
      const { get } = IDBObjectStore.prototype;
      spyOn(IDBObjectStore.prototype, 'get').and.callFake(function (this: IDBObjectStore, key) {
        const request = get.call(this, key);
        // Each step reads the log's head once.
        const step = key === 'head' ? 4000 : 0;
        request.addEventListener('success', () => ((elapsed += step), jasmine.clock().tick(step)));
        return request;
      });
      await tab.store.removeExpiredLists(0);
      expect([elapsed > 30_000, tab.store.storage()]).toEqual([true, { mode: 'persistent' }]);
    } finally {
      jasmine.clock().uninstall();
    }
  });
});

describe('a disk that fails for a while', () => {
  async function fallBack() {
    const tabs = await twoTabs();
    let isFailing = true;
    abortWrites(() => isFailing);
    await tabs.a.posts.put([edit(tabs.server, 1, { title: 'Meanwhile' }), post(9)]);
    await tabs.a.posts.remove([2]);
    await expectAsync(tabs.a.posts.putLocal(post(-1))).toBeRejectedWithError(/cannot be used/);
    expect([tabs.a.tab.store.storage().mode, keysOf(tabs.a.list)]).toEqual(['memory', [9, 1, 3]]);
    isFailing = false;
    return tabs;
  }

  it('takes the next local item, and then what was changed meanwhile', async () => {
    const { a, b } = await fallBack();
    await a.posts.putLocal(post(-1));
    await until(() => `${textsOf(b.list)}` === 'Post -1,Post 9,Meanwhile,Post 3');
    expect(a.tab.store.storage()).toEqual({ mode: 'persistent' });
  });

  it('is not told of a change that another tab has outdated', async () => {
    const { a, b } = await fallBack();
    await b.posts.put([post(1, { title: 'Later' })]);
    await until(() => [a, b].every(({ list }) => `${textsOf(list)}` === 'Post 9,Later,Post 3'));
    expect(a.tab.store.storage()).toEqual({ mode: 'persistent' });
  });
});

describe('a disk that is full at opening', () => {
  it('takes drafts and lists again once it has room', async () => {
    const full = new DOMException('No room.', 'QuotaExceededError');
    const opening = spyOn(indexedDB, 'open').and.throwError(full);
    const { tab, posts, list } = showPosts(signedInTab(), postServer(1));
    await expectAsync(posts.putLocal(post(-1))).toBeRejectedWithError(/is full/);
    await until(() => keysOf(list).length === 1);
    opening.and.callThrough();
    await posts.putLocal(post(-1));
    await until(() => tab.store.storage().mode === 'persistent');
    await until(async () => (await recordsOf(tab.databaseName, 'lists')).length === 1);
    expect(keysOf(list)).toEqual([-1, 1]);
  });
});

describe('a database that is emptied under open pages', () => {
  it('is reported by each, whose drafts still show', async () => {
    const handled = spyOn(TestBed.inject(ErrorHandler), 'handleError');
    const { a, b, server } = await twoTabs(1);
    await a.posts.putLocal(post(-1));
    await until(() => keysOf(b.list).length === 2);
    await stable();
    muteTabs();
    for (const table of ['meta', 'changes', 'locals']) {
      await withTable(a.tab.databaseName, table, (it) => it.clear());
    }
    await expectAsync(a.posts.putLocal(post(-2))).toBeRejectedWithError(/was deleted/);
    await showPosts(a.tab.another(), server).posts.putLocal(post(-3));
    await b.list.fetchFirstPage();
    for (const { tab, list } of [a, b]) {
      expect([tab.store.storage().mode, keysOf(list)]).toEqual(['memory', [-1, 1]]);
    }
    expect(handled.calls.count()).toBe(2);
  });
});

describe('while every write fails', () => {
  it('a collection that is new still shows the stored drafts', async () => {
    const { a, server } = await twoTabs(1);
    await a.posts.putLocal(post(-1));
    const tab = a.tab.another();
    abortWrites(() => true);
    await tab.store.listItemsRemoved('pages', [1]);
    const { list } = showPosts(tab, server);
    await until(() => `${keysOf(list)}` === '-1,1');
    expect(tab.store.storage().mode).toBe('memory');
  });

  it('a removal is kept for the disk, even if the tab falls behind the log', async () => {
    const { a, b, server } = await twoTabs();
    b.tab.close();
    let isFailing = true;
    abortWrites(() => isFailing);
    await a.posts.remove([2]);
    muteTabs();
    server.fail();
    await expectAsync(a.posts.putLocal(post(-1))).toBeRejected();
    isFailing = false;
    const { store } = a.tab.another();
    for (const ids of [[50], span(100, 1200)]) await store.listItemsRemoved('posts', ids);
    await a.posts.putLocal(post(-1));
    await until(() => a.tab.store.storage().mode === 'persistent');
    await a.posts.removeLocal(-1);
    const { list } = showPosts(a.tab.another(), server);
    await stable();
    expect(keysOf(list)).toEqual([1, 3]);
  });
});

describe('durability', () => {
  it('is strict for local items alone', async () => {
    const started = spyOn(IDBDatabase.prototype, 'transaction').and.callThrough();
    const { a } = await twoTabs();
    const isStrict = async (act: () => Promise<unknown>) => {
      started.calls.reset();
      await act();
      return started.calls.all().some(({ returnValue }) => returnValue.durability === 'strict');
    };
    expect([
      await isStrict(() => a.posts.putLocal(post(-1))),
      await isStrict(() => a.posts.promote(-1, post(9))),
      await isStrict(() => a.posts.put([post(8)])),
    ]).toEqual([true, true, false]);
  });
});

describe("another program's database of the same name", () => {
  it('is left untouched, though its version is an earlier one', async () => {
    const databaseName = crypto.randomUUID();
    const request = indexedDB.open(databaseName, 10);
    request.onupgradeneeded = () => request.result.createObjectStore('theirs').put('kept', 1);
    (await result(request)).close();
    const { list, tab } = showPosts(new Tab({ databaseName }), postServer(1));
    await stable();
    expect([keysOf(list), await recordsOf(databaseName, 'theirs')]).toEqual([[1], ['kept']]);
    expect(tab.store.storage().error!.message).toContain('another program');
  });
});
