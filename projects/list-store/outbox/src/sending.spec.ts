import { ListError } from 'ngx-list-store';
import { of, throwError } from 'rxjs';
import {
  drained,
  firstFailure,
  goOffline,
  httpError,
  loaded,
  reconnect,
  sentTo,
  statesOf,
  writePosts,
} from '../../specs/outbox';
import { drop, edit, post, postServer, textsOf } from '../../specs/posts';
import { signedInTab } from '../../specs/tab';
import { stable, until } from '../../specs/waiting';

describe('writes are sent', () => {
  it('one at a time, in the order made, and never merged', async () => {
    const { server, outbox } = await loaded(writePosts());
    server.hold('write');
    await outbox.update(2, { title: 'A' });
    await outbox.update(1, { title: 'B' });
    await outbox.update(2, { title: 'C' });
    await server.whenWriteHeld();
    await stable();
    expect(statesOf(outbox)).toEqual(['update 2 sending', 'update 1 waiting', 'update 2 waiting']);
    expect([outbox.stateOf(1), outbox.stateOf(2), outbox.stateOf(3)]).toEqual([
      'waiting',
      'sending',
      undefined,
    ]);
    expect(server.writes.length).toBe(1);
    server.release();
    await drained(outbox);
    expect(server.writes.map(({ data }) => data!.title)).toEqual(['A', 'B', 'C']);
  });

  it('with the same key and data every time, whatever is done to the objects', async () => {
    const server = postServer(3);
    const update = (id, patch, request) => {
      const reply = server.update(id, patch, request);
      patch.title = request.base.title = 'Altered by the API';
      return reply;
    };
    const first = await loaded(writePosts(signedInTab(), server, { api: { update } }));
    server.loseReplies();
    const patch = { title: 'Edited' };
    const stored = first.outbox.update(1, patch);
    patch.title = 'Altered by the caller';
    const key = await stored;
    await firstFailure(first.outbox);
    first.outbox.writes()[0]!.data!.title = 'Altered on screen';
    reconnect();
    await until(() => server.writes.length > 1);
    server.release();
    await drained((await first.restart()).outbox);
    const attempts = server.writes.map((it) => `${it.key} ${it.data!.title} ${it.base!.title}`);
    expect([...new Set(attempts)]).toEqual([`${key} Edited Post 1`]);
    expect(server.items[0]!.version).toBe(2);
    expect(key).toMatch(/^[\da-f]{8}-[\da-f]{4}-4[\da-f]{3}-[89ab][\da-f]{3}-[\da-f]{12}$/);
  });

  it('through observables, and with no item in the reply', async () => {
    const api = { update: () => of(null), delete: () => throwError(() => httpError(410)) };
    const { list, outbox } = await loaded(writePosts(signedInTab(), postServer(3), { api }));
    await outbox.update(1, { title: 'Edited' });
    await outbox.delete(2);
    await drained(outbox);
    expect(textsOf(list)).toEqual(['Edited', 'Post 3']);
  });

  it('once only, if the reply to an update is something else', async () => {
    const warn = spyOn(console, 'warn');
    const api = { update: async () => ({ ok: true }) };
    const { list, outbox } = await loaded(writePosts(signedInTab(), postServer(1), { api }));
    await outbox.update(1, { title: 'Edited' });
    await drained(outbox);
    expect([textsOf(list), `${warn.calls.argsFor(0)}`]).toEqual([
      ['Edited'],
      jasmine.stringMatching(/Return the saved item/),
    ]);
  });

  it('not while offline, unless the application asks', async () => {
    const { server, outbox } = await loaded(writePosts());
    goOffline();
    server.fail(undefined, 'write');
    await outbox.update(1, { title: 'Edited' });
    await stable();
    expect([server.writes.length, outbox.writes()[0]!.error]).toEqual([0, undefined]);
    await outbox.retry();
    await firstFailure(outbox);
    reconnect();
    await stable();
    expect(server.writes.length).toBe(1);
  });
});

describe('after a failure', () => {
  for (const error of [
    httpError(400),
    httpError(403),
    httpError(409),
    new TypeError("Cannot read 'networkId'"),
  ]) {
    it(`such as "${error.message}", a write is refused, and holds back only its own item`, async () => {
      const { server, outbox } = await loaded(writePosts());
      server.hold('write');
      const key = await outbox.update(1, { title: 'Refused' });
      await outbox.update(1, { month: 'May' });
      await outbox.delete(2);
      (await server.whenWriteHeld()).fail(error);
      server.release();
      await until(() => outbox.writes().length === 2);
      reconnect();
      await stable();
      expect(statesOf(outbox)).toEqual(['update 1 refused', 'update 1 waiting']);
      expect([outbox.stateOf(1), sentTo(server)]).toEqual(['refused', ['update 1', 'delete 2']]);
      await outbox.retry(key);
      await drained(outbox);
      expect(server.items[0]).toEqual(post(1, { title: 'Refused', month: 'May', version: 3 }));
    });
  }

  it("the error keeps its status and the server's words, also after a reload", async () => {
    const first = await loaded(writePosts());
    first.server.fail(httpError(422, { error: { title: 'Too long' } }), 'write');
    await first.outbox.update(1, { title: 'Edited' });
    await firstFailure(first.outbox);
    const { error, state } = (await first.restart()).outbox.writes()[0]!;
    expect([state, error instanceof ListError, error!.status]).toEqual(['refused', true, 422]);
    expect(error!.message).toBe('Item 1 of "posts": Status 422');
    expect((error!.cause as any).error).toEqual({ title: 'Too long' });
    expect(first.server.writes.length).toBe(1);
  });

  it('a create that gave no item is refused, with the remedy', async () => {
    const api = { create: async () => undefined };
    const { outbox } = await loaded(writePosts(signedInTab(), postServer(1), { api }));
    await outbox.create(post(-1));
    await firstFailure(outbox);
    expect([outbox.stateOf(-1), outbox.writes()[0]!.error!.type]).toEqual(['refused', 'parse']);
    expect(outbox.writes()[0]!.error!.message).toMatch(/Return the saved item/);
  });

  it('a 401 holds the queue until retry or the next visit', async () => {
    const first = await loaded(writePosts());
    const { server, outbox } = first;
    server.fail(httpError(401), 'write');
    await outbox.update(1, { title: 'A' });
    await firstFailure(outbox);
    await outbox.update(2, { title: 'B' });
    reconnect();
    await stable();
    expect([statesOf(outbox), server.writes.length]).toEqual([
      ['update 1 waiting', 'update 2 waiting'],
      1,
    ]);
    await outbox.retry();
    await until(() => server.writes.length === 2);
    await firstFailure(outbox);
    server.release();
    await drained((await first.restart()).outbox);
    expect(sentTo(server)).toEqual(['update 1', 'update 1', 'update 1', 'update 2']);
  });
});

describe('a create that may have arrived', () => {
  it('is sent again before its delete', async () => {
    const { server, outbox } = await loaded(writePosts());
    server.loseReplies();
    await outbox.create(post(-1));
    await firstFailure(outbox);
    await outbox.delete(-1);
    server.release();
    await outbox.retry();
    await drained(outbox);
    expect([sentTo(server).slice(-2), server.items.length]).toEqual([['create -1', 'delete 4'], 3]);
  });

  it('keeps its delete, though a later attempt is refused', async () => {
    const { server, outbox } = await loaded(writePosts());
    server.hold('write');
    await outbox.create(post(-1));
    (await server.whenWriteHeld()).loseReply();
    (await server.whenWriteHeld()).fail(httpError(400));
    await until(() => outbox.stateOf(-1) === 'refused');
    await outbox.delete(-1);
    server.release();
    await outbox.retry();
    await drained(outbox);
    expect([sentTo(server).at(-1), server.items.length]).toEqual(['delete 4', 3]);
  });

  it('is looked for on the server when it is discarded, with its later writes', async () => {
    const { server, list, outbox } = await loaded(writePosts());
    server.hold('write');
    const key = await outbox.create(post(-1, { title: 'New' }));
    await outbox.update(-1, { title: 'Newer' });
    const held = await server.whenWriteHeld();
    await expectAsync(outbox.discard(key)).toBeRejectedWithError(/is being sent/);
    goOffline();
    held.loseReply();
    await firstFailure(outbox);
    await outbox.discard(key);
    await until(() => textsOf(list)[0] === 'New');
    expect(outbox.writes()).toEqual([]);
    await expectAsync(outbox.discard(key)).toBeRejectedWithError(/sent or discarded/);
  });
});

describe('a slow reply', () => {
  async function heldReply() {
    const server = postServer(3);
    let answer: (() => void) | undefined;
    const update = async (id, patch, request) => {
      const saved = await server.update(id, patch, request);
      await new Promise<void>((resolve) => (answer = resolve));
      return saved;
    };
    const page = await loaded(writePosts(signedInTab(), server, { api: { update } }));
    await page.outbox.update(1, { title: 'Mine' });
    await until(() => answer);
    return { ...page, answer: answer! };
  }

  it('does not undo a later put', async () => {
    const { server, posts, list, outbox, answer } = await heldReply();
    await posts.put([edit(server, 1, { title: 'Later', month: 'May' })]);
    answer();
    await drained(outbox);
    expect((list.data().at(0) as any).item).toEqual(server.items[0]);
  });

  it('does not bring back a removed item', async () => {
    const { tab, server, posts, outbox, answer } = await heldReply();
    drop(server, [1]);
    await posts.remove([1]);
    answer();
    await drained(outbox);
    expect(tab.show(() => posts.item(1)).value()).toBeUndefined();
  });

  it('that the server has kept from a first attempt does not undo what was fetched since', async () => {
    const { tab, server, posts, list, outbox } = await loaded(
      writePosts(signedInTab(), postServer(1)),
    );
    server.loseReplies();
    await outbox.update(1, { title: 'Mine' });
    await firstFailure(outbox);
    edit(server, 1, { month: 'May' });
    await list.fetchFirstPage();
    await stable();
    const item = tab.show(() => posts.item(1));
    const months = tab.record(() => item.value()?.month);
    server.release();
    await outbox.retry();
    await drained(outbox);
    expect([...new Set(months)]).toEqual(['May']);
  });
});
