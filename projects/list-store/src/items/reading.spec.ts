import { postServer, postsOf, scrollToEnd, span, textsOf } from '../../specs/posts';
import { Tab } from '../../specs/tab';
import { nextTask, stable } from '../../specs/waiting';

/** Calls `onRead` with the id of each item that is asked of the tab's database. */
function watchItemReads({ databaseName }: Tab, onRead: (id: number) => void) {
  const get = IDBObjectStore.prototype.get;
  spyOn(IDBObjectStore.prototype, 'get').and.callFake(function (this: IDBObjectStore, key) {
    // An earlier spec's tab may still be storing its last changes.
    const isOurs = this.transaction.db.name === databaseName;
    if (isOurs && this.name === 'items') onRead(Number(/\d+$/.exec(String(key))));
    return get.call(this, key);
  });
}

describe('reading from disk', () => {
  it('shows the visible rows before it reads those around them', async () => {
    const [tab, server] = [new Tab(), postServer(200)];
    await scrollToEnd(tab.show(() => postsOf(tab, server).list({})));
    const next = await tab.restart();
    const list = next.show(() => postsOf(next, server).list({}));
    list.setRange({ start: 100, end: 110 });
    const rendered = next.record(() => textsOf(list, 100, 110));
    const readBefore: number[] = [];
    const readAfter: number[] = [];
    watchItemReads(tab, (id) =>
      (rendered.at(-1)?.[9] === 'Post 110' ? readAfter : readBefore).push(id),
    );
    await stable();
    expect(readBefore).toEqual(span(101, 110));
    expect(readAfter).toContain(111);
  });

  it('holds back in a drag over items that it lacks, and goes on at rest', async () => {
    const [tab, server] = [new Tab(), postServer(2000)];
    const posts = postsOf(tab, server);
    const list = tab.show(() => posts.list({}));
    await stable();
    while (list.canLoadMore()) await list.loadMore();
    await stable();
    const reads: number[] = [];
    watchItemReads(tab, (id) => reads.push(id));
    jasmine.clock().install();
    try {
      for (const start of [500, 700, 900, 1100]) {
        list.setRange({ start, end: start + 10 });
        await nextTask();
        await tab.store.removeExpiredLists(Infinity);
      }
      expect(reads).toEqual(span(501, 510));
      jasmine.clock().tick(1000);
    } finally {
      jasmine.clock().uninstall();
    }
    await stable();
    expect(textsOf(list, 1100, 1101)).toEqual(['Post 1101']);
  });

  it('does not hold up the first request of a first visit', async () => {
    let isCreated = false;
    const open = indexedDB.open.bind(indexedDB);
    spyOn(indexedDB, 'open').and.callFake((...args) => {
      const request = open(...args);
      request.addEventListener('success', () => (isCreated = true));
      return request;
    });
    const [tab, server] = [new Tab(), postServer(2)];
    const askedAfterCreation: boolean[] = [];
    const fetchList = (query, request) => {
      askedAfterCreation.push(isCreated);
      return server.fetchList(query, request);
    };
    const list = tab.show(() => postsOf(tab, server, { fetchList }).list({}));
    await stable();
    expect([askedAfterCreation, textsOf(list)]).toEqual([[false], ['Post 1', 'Post 2']]);
  });
});
