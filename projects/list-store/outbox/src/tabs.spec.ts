import {
  drained,
  goOffline,
  loaded,
  reconnect,
  sentTo,
  statesOf,
  writePosts,
} from '../../specs/outbox';
import { post, postServer, span, textsOf } from '../../specs/posts';
import { recordsOf } from '../../specs/raw-database';
import { signedInTab } from '../../specs/tab';
import { muteTabs } from '../../specs/tabs';
import { stable, until } from '../../specs/waiting';

async function twoTabs() {
  const a = await loaded(writePosts());
  return { a, b: await a.another(), server: a.server };
}

async function heldLocks() {
  const { held = [] } = await navigator.locks.query();
  return held.filter(({ name }) => name!.startsWith('ngx-list-store'));
}

for (const hasLocks of [true, false]) {
  describe(`several tabs, ${hasLocks ? 'with' : 'without'} Web Locks,`, () => {
    beforeEach(() => {
      if (!hasLocks) spyOnProperty(navigator, 'locks').and.returnValue(undefined as any);
    });

    it('all write, and each write is sent once and in order when they reconnect together', async () => {
      const { a, b, server } = await twoTabs();
      const goOnline = goOffline();
      for (const at of span(1, 8))
        await (at % 2 ? a : b).outbox.update(1 + (at % 3), { title: `${at}` });
      goOnline();
      await Promise.all([a.outbox.retry(), b.outbox.retry()]);
      await drained(a.outbox);
      await drained(b.outbox);
      expect(server.writes.map(({ data }) => Number(data!.title))).toEqual(span(1, 8));
      expect([textsOf(a.list), textsOf(b.list)]).toEqual([
        ['6', '7', '8'],
        ['6', '7', '8'],
      ]);
    });

    it('make one attempt when both hear that the network is back', async () => {
      const { a, b, server } = await twoTabs();
      const goOnline = goOffline();
      await a.outbox.delete(1);
      await until(() => b.outbox.writes().length === 1);
      server.fail({ status: 503, headers: new Headers({ 'Retry-After': '60' }) }, 'write');
      goOnline();
      await until(() => a.outbox.writes()[0]!.error && b.outbox.writes()[0]!.error);
      await stable();
      expect(server.writes.length).toBe(1);
    });

    it('take over when the one that is sending closes', async () => {
      const a = await loaded(writePosts());
      const { server } = a;
      server.hold('write');
      const key = await a.outbox.create(post(-1));
      const first = await server.whenWriteHeld();
      const b = await a.another();
      expect([statesOf(b.outbox), server.writes.length]).toEqual([['create -1 sending'], 1]);
      await expectAsync(b.outbox.discard(key)).toBeRejectedWithError(/is being sent/);
      a.tab.close();
      expect(first.state).toBe('aborted');
      first.loseReply();
      server.release();
      await drained(b.outbox);
      expect([server.writes.map((it) => it.key), server.items.length]).toEqual([[key, key], 4]);
    });
  });
}

describe('several tabs', () => {
  it("send a write to the server's id, though its tab had not heard of the create", async () => {
    const { a, b, server } = await twoTabs();
    const goOnline = goOffline();
    await a.outbox.create(post(-1));
    await until(() => b.outbox.writes().length === 1);
    muteTabs();
    await a.outbox.retry();
    await drained(a.outbox);
    await b.outbox.update(-1, { title: 'Edited' });
    expect([statesOf(b.outbox), textsOf(b.list)[0]]).toEqual([['update 4 waiting'], 'Edited']);
    goOnline();
    await drained(b.outbox);
    expect([sentTo(server), server.writes[1]!.base!.id]).toEqual([['create -1', 'update 4'], 4]);
  });

  it('find the writes of one that closed before it could tell of them', async () => {
    const { a, b, server } = await twoTabs();
    const goOnline = goOffline();
    muteTabs();
    await a.outbox.delete(1);
    a.tab.close();
    goOnline();
    await until(() => server.items.length === 2);
    await drained(b.outbox);
    expect(textsOf(b.list)).toEqual(['Post 2', 'Post 3']);
  });

  it('catch up on more writes than the log keeps', async () => {
    const { a, b } = await twoTabs();
    goOffline();
    const discarded = await a.outbox.delete(2);
    await until(() => b.outbox.writes().length === 1);
    muteTabs();
    await a.outbox.discard(discarded);
    await a.outbox.delete(1);
    for (const first of [1001, 2001, 3001]) await a.posts.remove(span(first, first + 999));
    window.dispatchEvent(new Event('focus'));
    await until(() => `${statesOf(b.outbox)}` === 'delete 1 waiting');
    expect(textsOf(b.list)).toEqual(['Post 2', 'Post 3']);
  });

  it('drop the outbox at a sign-out, and start no write after it', async () => {
    const { a, b, server } = await twoTabs();
    server.hold('write');
    await a.outbox.create(post(-1));
    await b.outbox.delete(1);
    const sending = await server.whenWriteHeld();
    const unstored = expectAsync(b.outbox.delete(2)).toBeRejectedWithError(/cleared/);
    await b.tab.store.clear();
    await unstored;
    await until(() => sending.state === 'aborted');
    server.release();
    reconnect();
    await stable();
    expect([a.outbox.writes(), b.outbox.writes(), server.writes.length]).toEqual([[], [], 1]);
    expect(await recordsOf(a.tab.databaseName, 'outbox')).toEqual([]);

    await a.outbox.update(3, { title: "The next user's" });
    await drained(a.outbox);
    expect(sentTo(server)).toEqual(['create -1', 'update 3']);
  });

  it('each send their own writes when storage is in memory', async () => {
    const a = await loaded(writePosts(signedInTab({ storage: 'memory' })));
    const b = await a.another();
    a.server.hold('write');
    await Promise.all([a.outbox.delete(1), b.outbox.delete(2)]);
    await until(() => a.server.writes.length === 2);
    expect([statesOf(a.outbox), await heldLocks()]).toEqual([['delete 1 sending'], []]);
  });
});

describe('the lock', () => {
  it('is held only during a request, so that an idle page can enter the back/forward cache', async () => {
    const { server, outbox } = await loaded(writePosts());
    server.hold('write');
    await outbox.delete(1);
    const write = await server.whenWriteHeld();
    expect((await heldLocks()).length).toBe(1);
    write.fail({ status: 401 });
    await until(async () => (await heldLocks()).length === 0);
  });

  it('is let go when the page freezes, whose reply still counts', async () => {
    const { server, outbox } = await loaded(writePosts());
    server.hold('write');
    await outbox.delete(1);
    await outbox.delete(2);
    await server.whenWriteHeld();
    document.dispatchEvent(new Event('freeze'));
    await until(async () => (await heldLocks()).length === 0);
    server.release();
    await until(() => outbox.writes().length === 1);
    await stable();
    expect(sentTo(server)).toEqual(['delete 1']);
    document.dispatchEvent(new Event('resume'));
    await drained(outbox);
    expect(sentTo(server)).toEqual(['delete 1', 'delete 2']);
  });

  it('is done without where the browser refuses it', async () => {
    spyOn(navigator.locks, 'request').and.rejectWith(new DOMException('No.', 'SecurityError'));
    const { server, outbox } = await loaded(writePosts(signedInTab(), postServer(1)));
    await outbox.delete(1);
    await drained(outbox);
    expect(server.items).toEqual([]);
  });
});
