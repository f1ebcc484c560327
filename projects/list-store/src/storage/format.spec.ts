import { createDownloads } from 'ngx-list-store';
import { scrollList } from 'ngx-list-store/testing';
import format1 from '../../specs/fixtures/format-1.json';
import format2 from '../../specs/fixtures/format-2.json';
import format2Outbox from '../../specs/fixtures/format-2-outbox.json';
import format3 from '../../specs/fixtures/format-3.json';
import { drained, goOffline, loaded, sentTo, statesOf, writePosts } from '../../specs/outbox';
import {
  belongsTo,
  idSource,
  keysOf,
  post,
  postServer,
  postsOf,
  span,
  textsOf,
} from '../../specs/posts';
import { abortWrites, recordsOf, result } from '../../specs/raw-database';
import { Tab } from '../../specs/tab';
import { stable, until } from '../../specs/waiting';

// Each fixture is a dump of a database that its format wrote. It never changes: users have ones like it.

async function restore({ version, tables }, account?) {
  const databaseName = crypto.randomUUID();
  const request = indexedDB.open(databaseName, version);
  request.onupgradeneeded = () => {
    for (const { name, keyPath, indexes, records } of tables) {
      const table = request.result.createObjectStore(name, { keyPath });
      for (const index of indexes) table.createIndex(index.name, index.keyPath);
      for (const record of records) table.put(record);
    }
  };
  (await result(request)).close();
  return new Tab({ account, databaseName, maxAge: Infinity, defaults: { staleTime: Infinity } });
}

const WRITE_KEYS = (format2Outbox.tables.find(({ name }) => name === 'outbox')!.records as any[])
  .map(({ write }) => write.key)
  .sort();

const offline = postServer(0);
offline.fail();
const all = (typeIdentifier: string) => ({ typeIdentifier, uniqueIdentifier: 'all' });

function showPublished(tab: Tab) {
  const posts = postsOf(tab, offline, { cacheVersion: 'v1', belongsTo });
  return tab.show(() => posts.list({ status: 'publish' }));
}

describe('a database of format 1', () => {
  it('opens with its local items, its list and its items', async () => {
    const tab = await restore(format1);
    const posts = postsOf(tab, offline, { cacheVersion: 'v1' });
    const list = tab.show(() => posts.list({ status: 'publish' }));
    await stable();
    const stored = span(1, 12).map((id) => `Post ${id}`);
    expect(textsOf(list)).toEqual(['Newer draft: café & "x"', 'Older draft', 'Put', ...stored]);
    expect([list.total(), tab.store.storage()]).toEqual([12, { mode: 'persistent' }]);
  });

  it('opens a list of several chunks', async () => {
    const tab = await restore(format1);
    const list = tab.show(() => tab.store.getList(all('numbers'), idSource(offline)));
    await stable();
    expect(keysOf(list)).toEqual(span(1, 1005));
  });

  it('pages on from a stored cursor', async () => {
    const tab = await restore(format1);
    const fetchList = async (_, { cursor }) => ({ entries: [cursor ?? 'first page'] });
    const source = idSource(offline, { paging: 'cursor', fetchList });
    const list = tab.show(() => tab.store.getList(all('mail'), source));
    await scrollList(list, { start: 0, end: 5 });
    expect(keysOf(list)).toEqual(['a', 'b', 'after-b']);
  });
});

describe('the migration from format 1', () => {
  const isWhole = (list) => textsOf(list).length === 15 && textsOf(list)[14] === 'Post 12';

  it('touches no item or local item, and only adds a chunk for the rows that were put', async () => {
    const tab = await restore(format1);
    const used = new Set<string>();
    for (const method of ['get', 'getAll', 'put', 'openCursor', 'createIndex'] as const) {
      const original: any = IDBObjectStore.prototype[method];
      spyOn(IDBObjectStore.prototype, method).and.callFake(function (this: any, ...args) {
        if (this.transaction.mode === 'versionchange')
          used.add(this.name + (this.name === 'chunks' ? ` ${method}` : ''));
        return original.apply(this, args);
      });
    }
    const list = showPublished(tab);
    await until(() => isWhole(list));
    expect([...used].sort()).toEqual(['chunks put', 'lists', 'meta']);
  });

  it('loses nothing if it is killed half-way', async () => {
    const tab = await restore(format1);
    const { put } = IDBObjectStore.prototype;
    const killing = spyOn(IDBObjectStore.prototype, 'put').and.callFake(function (
      this: any,
      record,
    ) {
      const request = put.call(this, record);
      if (this.name === 'lists')
        request.addEventListener('success', () => this.transaction.abort());
      return request;
    });
    showPublished(tab);
    await until(() => tab.store.storage().mode === 'memory');
    tab.close();
    for (const { name, records } of format1.tables) {
      expect(await recordsOf(tab.databaseName, name)).toEqual(records);
    }
    killing.and.callThrough();
    const list = showPublished(tab.another());
    await until(() => isWhole(list));
  });

  it('goes ahead once an old tab that blocked it has gone', async () => {
    const tab = await restore(format1);
    const old = await result(indexedDB.open(tab.databaseName));
    spyOn(console, 'warn');
    const list = showPublished(tab);
    await until(() => tab.store.storage().mode === 'memory');
    const draft = { ...(format1.tables.find(({ name }) => name === 'locals')!.records[0] as any) };
    draft.item = { ...draft.item, title: 'Typed in the old tab' };
    await result(old.transaction('locals', 'readwrite').objectStore('locals').put(draft));
    old.close();
    await until(() => isWhole(list));
    expect(textsOf(list)).toContain('Typed in the old tab');
    expect(tab.store.storage()).toEqual({ mode: 'persistent' });
  });
});

describe('a database of format 2', () => {
  it('opens with its local items, and its list catches up on the log', async () => {
    const list = showPublished(await restore(format2));
    await stable();
    expect(textsOf(list)).toEqual(['Draft: café & "x"', 'Promoted', 'Put', 'Post 1', 'Post 5']);
  });

  it('opens a list that has fallen behind the log, without its removed id', async () => {
    const tab = await restore(format2);
    const list = tab.show(() => tab.store.getList(all('numbers'), idSource(offline)));
    await stable();
    expect(keysOf(list)).toEqual([1, ...span(3, 1005)]);
  });
});

describe('a database of format 2 with an outbox', () => {
  it('shows its writes, and sends them', async () => {
    const goOnline = goOffline();
    const { server, list, outbox } = await loaded(
      writePosts(await restore(format2Outbox, 'ann'), postServer(4)),
    );
    await until(() => outbox.stateOf(-1) === 'waiting');
    expect(textsOf(list)).toEqual(['Newer', 'Being sent', 'Refused: café & "x"', 'Post 3']);
    expect([statesOf(outbox)[0], outbox.writes()[0]!.error!.status]).toEqual([
      'update 1 refused',
      422,
    ]);
    await outbox.retry();
    goOnline();
    await drained(outbox);
    expect(sentTo(server)).toEqual(['update 1', 'update 4', 'create -2', 'update 5', 'delete 2']);
  });
});

describe('a database of format 3', () => {
  const openPosts = async (server: typeof offline) =>
    loaded(writePosts(await restore(format3, 'ann'), server, { cacheVersion: 'v1' }));

  it('opens with its draft, its writes and the changes in its log, and sends the writes', async () => {
    const goOnline = goOffline();
    const server = postServer(5);
    server.fail(undefined, 'list');
    server.fail(undefined, 'items');
    const { list, outbox } = await openPosts(server);
    await until(() => outbox.writes().length > 0);
    expect(textsOf(list, 0, 4)).toEqual(['Waiting', 'Draft: café & "x"', 'Created', 'Refused']);
    expect([keysOf(list)[4], list.total(), await outbox.remoteId(-3)]).toEqual([4, 397, 401]);
    expect(statesOf(outbox)).toEqual(['update 1 refused', 'create -2 waiting', 'delete 3 waiting']);
    await outbox.retry();
    goOnline();
    await drained(outbox);
    expect(sentTo(server)).toEqual(['update 1', 'create -2', 'delete 3']);
  });

  it('opens a list with a hole, and a download', async () => {
    goOffline();
    const { tab, posts, show } = await openPosts(offline);
    const jumped = tab.show(() => posts.list({}, { randomAccess: true }));
    const [drafts, downloads] = [show({ status: 'draft' }), tab.show(() => createDownloads(posts))];
    await until(() => downloads.all().length > 0);
    await stable();
    const start = jumped.data().indexOfKey(201);
    await scrollList(jumped, { start, end: start + 2 });
    expect([textsOf(jumped, start, start + 2), jumped.data().at(100)]).toEqual([
      ['Post 201', 'Post 202'],
      undefined,
    ]);
    expect(textsOf(drafts)).toEqual(['Post 398', 'Post 399', 'Post 400']);
    expect(downloads.all()[0]).toEqual(
      jasmine.objectContaining({ params: { status: 'draft' }, stored: 3 }),
    );
  });

  it("is named after a digest of its account, unless it is the first account's", async () => {
    const first = new Tab({ account: 'ann' });
    await postsOf(first, offline).putLocal(post(-1));
    await postsOf(first.another({ account: 'bob' }), offline).putLocal(post(-2));
    const names = [first.databaseName, `${first.databaseName}:417307fa8c839f3ce1c80a388ab2c2a9`];
    const drafts = await Promise.all(names.map((name) => recordsOf(name, 'locals')));
    expect(drafts.map(([{ id }]) => id)).toEqual([-1, -2]);
  });
});

describe('what was stored with no account', () => {
  for (const [name, fixture, rows, unsaved] of [
    ['format 1', format1, 15, 2],
    ['format 2', format2, 5, 1],
  ] as const) {
    it(`in ${name} goes whole to the first account that signs in, and to no other`, async () => {
      const visitor = await restore(fixture, () => null);
      const seenBy = async (tab: Tab) => {
        const list = showPublished(tab);
        await stable();
        const seen = [textsOf(list).length, await tab.store.unsavedCount()];
        tab.close();
        return seen;
      };
      expect(await seenBy(visitor)).toEqual([0, 0]);
      const others: number[][] = [];
      for (const account of ['ann', 'bob', undefined, 'ann']) {
        others.push(await seenBy(visitor.another({ account })));
      }
      expect(others).toEqual([
        [rows, unsaved],
        [0, 0],
        [0, 0],
        [rows, unsaved],
      ]);
    });
  }

  it('keeps its waiting writes through a visit with no account', async () => {
    const tab = await restore(format2Outbox);
    expect(await tab.store.unsavedCount()).toBe(WRITE_KEYS.length);
    tab.close();
    goOffline();
    const { outbox } = await loaded(writePosts(tab.another({ account: 'ann' }), postServer(4)));
    expect(
      outbox
        .writes()
        .map(({ key }) => key)
        .sort(),
    ).toEqual(WRITE_KEYS);
  });

  for (const table of ['accounts', 'outbox']) {
    it(`is sent once, under its keys, though the first page is killed as it writes to ${table}`, async () => {
      const server = postServer(4);
      let killed: Tab | undefined = await restore(format2Outbox, 'ann');
      const first = killed;
      abortWrites((name) => {
        if (name !== table || !killed) return false;
        killed.close();
        killed = undefined;
        return true;
      });
      writePosts(first, server);
      await until(() => !killed);
      const { outbox } = await loaded(writePosts(first.another(), server));
      await until(() => outbox.writes().length === 1);
      await outbox.retry();
      await drained(outbox);
      expect(server.writes.map(({ key }) => key).sort()).toEqual(WRITE_KEYS);
    });
  }

  it("is dropped by a visitor's clear()", async () => {
    const visitor = await restore(format2, () => null);
    await visitor.store.clear();
    expect(await visitor.another({ account: 'ann' }).store.unsavedCount()).toBe(0);
  });
});
