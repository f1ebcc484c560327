import { scrollList } from 'ngx-list-store/testing';
import { drained, goOffline, httpError, loaded, sentTo, writePosts } from '../../specs/outbox';
import { drop, edit, fetchedIds, keysOf, post, postServer, span, textsOf } from '../../specs/posts';
import { signedInTab } from '../../specs/tab';
import { deferred, stable, until } from '../../specs/waiting';

describe('a waiting change', () => {
  it('shows at once in every list and in item(), then in another tab and after a reload', async () => {
    const a = await loaded(writePosts());
    const b = await a.another();
    const [drafts, item] = [a.show({ status: 'draft' }), a.tab.show(() => a.posts.item(1))];
    await stable();
    goOffline();
    const stored = [
      a.outbox.create(post(-1, { title: 'New' })),
      a.outbox.update(1, { title: 'Edited' }),
      a.outbox.update(2, { status: 'draft' }),
      a.outbox.delete(3),
    ];
    expect([textsOf(a.list), textsOf(drafts)]).toEqual([['New', 'Edited'], ['Post 2']]);
    expect(item.value()).toBe((a.list.data().at(1) as any).item);
    const keys = await Promise.all(stored);
    await until(() => b.outbox.writes().length === 4);
    expect(textsOf(b.list)).toEqual(['New', 'Edited']);

    a.server.fail();
    const { list, outbox } = await a.restart();
    expect(textsOf(list)).toEqual(['New', 'Edited']);
    expect(outbox.writes().map(({ key }) => key)).toEqual(keys);
    expect(a.server.writes).toEqual([]);
  });

  it('is in the first rows that a new page shows', async () => {
    const first = await loaded(writePosts());
    goOffline();
    await first.outbox.delete(1);
    await Promise.all(span(1, 200).map((at) => first.outbox.update(2, { title: `Edit ${at}` })));
    const { tab, list } = writePosts(await first.tab.restart(), first.server);
    const frames = tab.record(() => `${keysOf(list)} ${textsOf(list)}`);
    await stable();
    expect(frames.filter((it) => /^1|Post 2/.test(it))).toEqual([]);
    expect(frames.at(-1)).toBe('2,3 Edit 200,Post 3');
  });

  it('lies over what the server sends meanwhile, and leaves that when it is discarded', async () => {
    const { server, list, outbox } = await loaded(writePosts());
    goOffline();
    const key = await outbox.update(1, { title: 'Mine' });
    await outbox.delete(2);
    edit(server, 1, { title: 'Theirs', month: 'May' });
    await list.fetchFirstPage();
    await stable();
    expect((list.data().at(0) as any).item).toEqual(
      post(1, { version: 2, title: 'Mine', month: 'May' }),
    );
    await outbox.discard(key);
    expect(textsOf(list)).toEqual(['Theirs', 'Post 3']);
  });

  it('keeps its row in a list that the server has taken the item from', async () => {
    const { server, list, outbox, posts } = await loaded(writePosts());
    const goOnline = goOffline();
    await outbox.update(2, { status: 'publish', title: 'Mine' });
    await posts.put([edit(server, 2, { status: 'draft' })]);
    expect(textsOf(list)).toEqual(['Mine', 'Post 1', 'Post 3']);
    goOnline();
    await drained(outbox);
    expect(textsOf(list)).toContain('Mine');
  });

  it('keeps its row in the lists that had it, though a refresh no longer does', async () => {
    const first = await loaded(writePosts(signedInTab(), postServer(3), { belongsTo: undefined }));
    const drafts = await loaded(first.show({ status: 'draft' }));
    goOffline();
    const key = await first.outbox.update(2, { title: 'Mine' });
    drop(first.server, [2]);
    await first.posts.refresh();
    expect([textsOf(first.list), textsOf(drafts)]).toEqual([['Mine', 'Post 1', 'Post 3'], []]);
    const { list, outbox } = await first.restart();
    expect(textsOf(list)[0]).toBe('Mine');
    await outbox.discard(key);
    expect(textsOf(list)).toEqual(['Post 1', 'Post 3']);
  });

  it('moves its row between sections', async () => {
    const { tab, posts, outbox } = writePosts(signedInTab(), postServer(3), {
      metaOf: (it) => it.month,
    });
    const list = tab.show(() => posts.list({}, { sectionOf: ({ meta }) => meta }));
    await stable();
    const goOnline = goOffline();
    await outbox.update(3, { month: 'May' });
    const frames = tab.record(() => `${textsOf(list)}`);
    goOnline();
    await drained(outbox);
    expect([...new Set(frames)]).toEqual(['month 1,Post 1,Post 2,May,Post 3']);
  });

  it('never steps back while it is sent, and leaves the other rows alone', async () => {
    const { tab, server, list, show, outbox } = await loaded(writePosts());
    const drafts = await loaded(show({ status: 'draft' }));
    const [untouched, requests] = [list.data().at(2), server.requests.length];
    void outbox.update(1, { title: 'Edited' });
    void outbox.update(2, { status: 'draft' });
    const edited = list.data().at(0);
    const frames = tab.record(() => `${textsOf(list)} / ${textsOf(drafts)}`);
    server.hold('write');
    await server.whenWriteHeld();
    expect(list.data().at(0)).toBe(edited);
    server.release();
    await drained(outbox);
    expect([...new Set(frames)]).toEqual(['Edited,Post 3 / Post 2']);
    expect([list.data().at(1) === untouched, server.requests.length]).toEqual([true, requests]);
  });

  it('shows though the cache has been dropped', async () => {
    const first = await loaded(writePosts());
    goOffline();
    await first.outbox.update(1, { title: 'Edited' });
    first.server.fail();
    await first.tab.store.removeAllLists();
    const { tab, posts } = await first.restart();
    expect(tab.show(() => posts.item(1)).value()?.title).toBe('Edited');
  });

  it("is not stored with the outcome of the collection's update", async () => {
    const { list, posts, outbox } = await loaded(writePosts());
    goOffline();
    const key = await outbox.update(1, { title: 'Waiting' });
    const saved = deferred();
    const updated = posts.update(
      1,
      (it) => ({ ...it, month: 'May' }),
      () => saved.promise,
    );
    const shown = () => (list.data().at(0) as any).item;
    expect(shown()).toEqual(post(1, { title: 'Waiting', month: 'May' }));
    saved.resolve();
    await updated;
    await outbox.discard(key);
    expect(shown()).toEqual(post(1, { month: 'May' }));
  });

  it('shows as in a list that is opened afterwards, with hundreds waiting', async () => {
    const config = { networkPageSize: 2000 };
    const definition = { config, metaOf: (it) => it.month };
    const { tab, posts, outbox } = writePosts(
      signedInTab({ storage: 'memory' }),
      postServer(1500),
      definition,
    );
    const open = () =>
      tab.show(() => posts.list({ status: 'publish' }, { sectionOf: (it) => it.meta }));
    const list = open();
    await scrollList(list, { start: 0, end: 1600 });
    goOffline();
    for (const at of span(1, 600)) {
      const id = at % 3 === 0 ? -at + 5 : ((at * 37) % 1500) + 1;
      if (at % 3 === 1) await outbox.create(post(-at, { month: `new ${at % 2}` }));
      else if (at % 7 === 0) await outbox.discard(outbox.writes()[at % 5]!.key);
      else if (at % 11 === 0) await outbox.delete(id, { delay: 60_000 }).catch(String);
      else await outbox.update(id, at % 2 ? { month: 'May' } : { status: 'draft' }).catch(String);
      if (at < 300 || at % 150 === 0) list.data();
      if (at % 50 === 0 && (at <= 300 || at % 150 === 0))
        expect(keysOf(list)).toEqual(keysOf(open()));
    }
    expect(outbox.writes().length).toBeGreaterThan(300);
  });
});

describe('a refused write', () => {
  it('stays on screen, unless it is a delete', async () => {
    const { server, list, outbox } = await loaded(writePosts());
    server.fail(httpError(422), 'write');
    await outbox.create(post(-1, { title: 'New' }));
    await outbox.update(1, { title: 'Edited' });
    await outbox.delete(2);
    await until(() => outbox.stateOf(2) === 'refused');
    expect(textsOf(list)).toEqual(['New', 'Edited', 'Post 2', 'Post 3']);
  });

  it('stays on screen when the server no longer has its item', async () => {
    const { server, list, outbox } = await loaded(writePosts());
    drop(server, [2]);
    const key = await outbox.update(2, { title: 'My words' });
    await until(() => outbox.stateOf(2) === 'refused');
    await list.fetchFirstPage();
    expect(textsOf(list)).toEqual(['My words', 'Post 1', 'Post 3']);
    await outbox.discard(key);
    expect(textsOf(list)).toEqual(['Post 1', 'Post 3']);
  });
});

describe('a created item', () => {
  it('is one row with one key from first to last, and is never asked for by its local id', async () => {
    const first = await loaded(writePosts());
    const goOnline = goOffline();
    await first.outbox.create(post(-1, { title: 'New' }));
    await first.outbox.update(-1, post(-1, { title: 'Newer' }));
    const { tab, server, posts, list, outbox, restart } = await first.restart();
    const item = tab.show(() => posts.item(-1));
    const frames = tab.record(() => `${keysOf(list)} ${textsOf(list)[0]} ${item.value()?.title}`);
    expect(list.data().at(0)).toEqual(jasmine.objectContaining({ isLocal: true }));
    goOnline();
    await drained(outbox);
    await list.fetchFirstPage();
    expect([...new Set(frames)]).toEqual(['-1,1,2,3 Newer Newer']);
    expect(sentTo(server)).toEqual(['create -1', 'update 4']);
    expect(server.items[0]).toEqual(post(4, { title: 'Newer', version: 2, month: 'month 0' }));

    const later = await restart();
    expect([keysOf(later.list), await later.outbox.remoteId(-1)]).toEqual([[-1, 1, 2, 3], 4]);
    await later.outbox.delete(-1);
    await drained(later.outbox);
    expect([sentTo(server).at(-1), fetchedIds(server).includes(-1)]).toEqual(['delete 4', false]);
  });

  it('is one row again when the server has listed it before its reply came', async () => {
    const { server, list, outbox } = await loaded(writePosts());
    server.loseReplies();
    await outbox.create(post(-1));
    await until(() => outbox.writes()[0]?.error);
    await list.fetchFirstPage();
    server.release();
    await outbox.retry();
    await drained(outbox);
    expect([keysOf(list), server.items.length]).toEqual([[-1, 1, 2, 3], 4]);
  });

  it('leaves its local id out of a patch, however it is spelled, and no other field', async () => {
    const { server, outbox } = await loaded(writePosts());
    await outbox.create(post(-1, { version: 4 }));
    await outbox.update('-1' as any, { id: -1, title: 'A' });
    await drained(outbox);
    await outbox.update(4, { id: -1, version: -1 });
    await drained(outbox);
    expect(server.writes.slice(1).map(({ data }) => data)).toEqual([
      { title: 'A' },
      { version: -1 },
    ]);
  });

  it('may keep the id that it was given', async () => {
    const server = postServer(1);
    const api = { create: async (item) => (server.items.unshift(item), item) };
    const { list, outbox } = await loaded(writePosts(signedInTab(), server, { api }));
    await outbox.create(post(70));
    await outbox.update(70, { title: 'Edited' });
    await drained(outbox);
    expect([textsOf(list), await outbox.remoteId(70)]).toEqual([['Edited', 'Post 1'], 70]);
  });

  it('takes the place of a draft, which returns if it is discarded', async () => {
    const first = await loaded(writePosts());
    const { posts, list, outbox } = first;
    const goOnline = goOffline();
    await posts.putLocal(post(-1, { title: 'Draft' }));
    await posts.putLocal(post(-2));
    await outbox.discard(await outbox.create(post(-1, { title: 'Final' })));
    expect(textsOf(list, 0, 2)).toEqual(['Post -2', 'Draft']);
    await outbox.create(post(-1, { title: 'Final' }));
    expect(textsOf(list, 0, 3)).toEqual(['Post -2', 'Final', 'Post 1']);
    goOnline();
    await drained(outbox);
    expect(textsOf((await first.restart()).list, 0, 3)).toEqual(['Post -2', 'Final', 'Post 1']);
  });

  it("refuses the collection's own changes while it waits", async () => {
    const { posts, outbox } = await loaded(writePosts());
    goOffline();
    await outbox.create(post(-1));
    const calls: Promise<unknown>[] = [
      posts.put([post(-1)]),
      posts.putLocal(post(-1)),
      posts.promote(-1, post(50)),
      posts.update(
        -1,
        (it) => it,
        async () => null,
      ),
    ];
    await Promise.all(calls.map((it) => expectAsync(it).toBeRejectedWithError(/outbox's update/)));
  });
});
