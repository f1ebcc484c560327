import { scrollList } from 'ngx-list-store/testing';
import format1 from '../../specs/fixtures/format-1.json';
import { idSource, keysOf, postServer, postsOf, span, textsOf } from '../../specs/posts';
import { result } from '../../specs/raw-database';
import { Tab } from '../../specs/tab';
import { stable } from '../../specs/waiting';

// The fixture is a dump of a database that format 1 wrote. It never changes: users have ones like it.

async function restore({ version, tables }) {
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
  return new Tab({ databaseName, maxAge: Infinity, defaults: { staleTime: Infinity } });
}

describe('a database of format 1', () => {
  const offline = postServer(0);
  offline.fail();
  const all = (typeIdentifier: string) => ({ typeIdentifier, uniqueIdentifier: 'all' });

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
