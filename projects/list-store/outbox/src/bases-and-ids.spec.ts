import { createOutbox } from 'ngx-list-store/outbox';
import { drained, goOffline, httpError, loaded, statesOf, writePosts } from '../../specs/outbox';
import { edit, post, postServer, postsOf, span, textsOf } from '../../specs/posts';
import { recordsOf, withTable } from '../../specs/raw-database';
import { signedInTab } from '../../specs/tab';
import { stable, until } from '../../specs/waiting';

/** Its server refuses an update whose base is not its present item, as with If-Match, and replays that by key. */
function withIfMatch() {
  const server = postServer(3);
  const refusedKeys = new Set();
  const update = async (id, patch, request) => {
    const { version } = server.items.find((it) => it.id === id)!;
    if (request.base.version !== version) refusedKeys.add(request.key);
    if (refusedKeys.has(request.key)) throw httpError(412);
    return server.update(id, patch, request);
  };
  return loaded(writePosts(signedInTab(), server, { api: { update } }));
}

describe('the base of a write', () => {
  it('is moved on by the earlier writes, also past one that is discarded', async () => {
    const first = await withIfMatch();
    const goOnline = goOffline();
    await first.outbox.create(post(-1));
    for (const id of [1, -1, 1, -1]) await first.outbox.update(id, { title: 'Edited' });
    const skipped = await first.outbox.delete(1, { delay: 60_000 });
    await first.outbox.update(1, { title: 'Last' });
    const { server, outbox } = await first.restart();
    goOnline();
    await until(() => outbox.writes().length === 2);
    await outbox.discard(skipped);
    await drained(outbox);
    expect(server.writes.map(({ base }) => base?.version)).toEqual([undefined, 1, 1, 2, 2, 3]);
  });

  it("stays the item that the user changed, until retry overwrites the server's", async () => {
    const { server, list, outbox } = await withIfMatch();
    const goOnline = goOffline();
    const key = await outbox.update(1, { title: 'Mine' });
    edit(server, 1, { title: 'Theirs' });
    await list.fetchFirstPage();
    goOnline();
    await until(() => outbox.stateOf(1) === 'refused');
    expect(outbox.writes()[0]!.error!.status).toBe(412);

    edit(server, 1, { month: 'May' });
    server.fail(undefined, 'items');
    await expectAsync(outbox.retry(key, { overwrite: true })).toBeRejectedWithError(/fetch/);
    expect(outbox.stateOf(1)).toBe('refused');
    server.release();
    await outbox.retry(key, { overwrite: true });
    await drained(outbox);
    expect(server.items[0]).toEqual(post(1, { title: 'Mine', month: 'May', version: 4 }));
  });

  it('is the item that the form began with, whatever a refresh has brought since', async () => {
    const { server, list, outbox } = await withIfMatch();
    const base = post(1);
    edit(server, 1, { title: 'Theirs' });
    await list.fetchFirstPage();
    await stable();
    await outbox.update(1, { month: 'May' });
    await outbox.update(1, { title: 'Mine' }, { base });
    await until(() => `${statesOf(outbox)}` === 'update 1 refused');
    expect([outbox.writes()[0]!.error!.status, server.items[0]!.title]).toEqual([412, 'Theirs']);
    await expectAsync(outbox.update(2, {}, { base })).toBeRejectedWithError(/item 1 as its base/);
  });

  it("of a form is moved on by that form's own waiting writes", async () => {
    const { server, outbox } = await withIfMatch();
    const goOnline = goOffline();
    for (const title of ['A', 'B', 'C']) await outbox.update(1, { title }, { base: post(1) });
    goOnline();
    await drained(outbox);
    expect(server.writes.map(({ base }) => base!.version)).toEqual([1, 2, 3]);
  });

  it('is read from the disk, and is undefined for an item that was never seen', async () => {
    const { server, tab } = await loaded(writePosts());
    const next = await tab.restart();
    const outbox = next.show(() => createOutbox(postsOf(next, server), server));
    server.items.push(post(9));
    await outbox.update(1, { title: 'A' });
    await outbox.update(9, { title: 'B' });
    await drained(outbox);
    expect(server.writes.map(({ base }) => base)).toEqual([post(1), undefined]);
  });
});

describe('remoteId', () => {
  /** A comment's month stands for the id of its post. */
  function comment({ tab, outbox: postWrites }) {
    const server = postServer(0);
    const create = async (item, request) =>
      server.create(
        { ...item, month: `${await postWrites.remoteId(Number(item.month))}` },
        request,
      );
    const comments = postsOf(tab, server, { typeIdentifier: 'comments' });
    return { server, outbox: tab.show(() => createOutbox(comments, { create })) };
  }

  it("lets another collection's write refer to an item that is not yet created", async () => {
    const posts = await loaded(writePosts());
    const comments = comment(posts);
    posts.server.hold('write');
    await posts.outbox.create(post(-1));
    await comments.outbox.create(post(-7, { month: '-1' }));
    await comments.outbox.create(post(-8, { month: '2' }));
    await until(() => comments.outbox.stateOf(-7) === 'sending');
    posts.server.release();
    await drained(comments.outbox);
    expect(comments.server.items.map(({ month }) => month)).toEqual(['2', '4']);
  });

  it('rejects when the create is refused or discarded, so that no other write is held up', async () => {
    const posts = await loaded(writePosts());
    const comments = comment(posts);
    posts.server.fail(httpError(400), 'write');
    const key = await posts.outbox.create(post(-1));
    await comments.outbox.create(post(-7, { month: '-1' }));
    await comments.outbox.create(post(-8, { month: '2' }));
    await until(() => comments.outbox.writes().length === 1);
    expect(statesOf(comments.outbox)).toEqual(['create -7 refused']);
    await posts.outbox.discard(key);
    const { outbox } = await posts.restart();
    await expectAsync(outbox.remoteId(-1)).toBeRejectedWithError(/was discarded/);
    await expectAsync(outbox.update(-1, { title: 'Late' })).toBeRejectedWithError(/was discarded/);
  });

  it('rejects at a sign-out, and when the outbox is destroyed', async () => {
    const { tab, outbox } = await loaded(writePosts());
    goOffline();
    for (const end of [() => tab.store.clear(), () => tab.destroy(outbox)]) {
      await outbox.create(post(-1));
      const rejected = expectAsync(outbox.remoteId(-1)).toBeRejectedWithError(/cleared|destroyed/);
      await stable();
      await end();
      await rejected;
    }
  });

  it('remembers the last thousand creates, and all of them while a write waits', async () => {
    const first = await loaded(writePosts());
    const { databaseName } = first.tab;
    const fates = span(1, 1005).map((at) => ({
      key: `"posts"${-at}`,
      localId: -at,
      id: 100 + at,
      createdAt: at,
    }));
    await withTable(databaseName, 'promotions', (table) =>
      fates.map((it) => table.put(it)).at(-1)!,
    );
    const key = await first.outbox.delete(1, { delay: 60_000 });
    const second = await first.restart();
    expect(await second.outbox.remoteId(-1)).toBe(101);
    await second.outbox.discard(key);
    expect((await recordsOf(databaseName, 'promotions')).length).toBe(1005);
    const third = await second.restart();
    await until(async () => (await recordsOf(databaseName, 'promotions')).length === 1000);
    const { outbox, list } = await third.restart();
    expect([await outbox.remoteId(-6), textsOf(list).length]).toEqual([106, 3]);
  });
});
