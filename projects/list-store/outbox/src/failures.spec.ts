import { ErrorHandler } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { defer } from 'rxjs';
import {
  drained,
  firstFailure,
  httpError,
  loaded,
  reconnect,
  sentTo,
  statesOf,
  writePosts,
} from '../../specs/outbox';
import { drop, edit, post, postServer, textsOf } from '../../specs/posts';
import { SESSION_ENDS } from '../../specs/session-ends';
import { signedInTab } from '../../specs/tab';
import { stable, until } from '../../specs/waiting';

const withApi = (api: object, server = postServer(3)) =>
  loaded(writePosts(signedInTab(), server, { api }));
const refused = (outbox, id) => until(() => outbox.stateOf(id) === 'refused');

describe('a session that ends with', () => {
  for (const [name, answer] of Object.entries(SESSION_ENDS)) {
    it(`${name} is never a success, and holds the queue until the next visit`, async () => {
      const server = postServer(3);
      const remove = jasmine.createSpy().and.callFake(answer);
      const first = await withApi({ delete: remove }, server);
      await first.outbox.delete(1);
      await first.outbox.update(2, { title: 'Behind' });
      await firstFailure(first.outbox);
      reconnect();
      await stable();
      expect(statesOf(first.outbox)).toEqual(['delete 1 waiting', 'update 2 waiting']);
      expect([remove.calls.count(), server.writes]).toEqual([1, []]);
      expect(first.outbox.writes()[0]!.error!.type).toBe('permission');
      remove.and.callFake(server.delete);
      await drained((await first.restart()).outbox);
      expect(sentTo(server)).toEqual(['delete 1', 'update 2']);
    });
  }

  it('401 is tried again for a retry that came during the attempt', async () => {
    const { server, outbox } = await withApi({});
    server.hold('write');
    await outbox.delete(1);
    const attempt = await server.whenWriteHeld();
    await outbox.retry();
    attempt.fail(httpError(401));
    server.release();
    await drained(outbox);
    expect(server.writes.length).toBe(2);
  });
});

describe('a delete', () => {
  const json = { 'Content-Type': 'application/json' };
  const moved = { redirected: true, url: '/api/posts/1/', headers: new Headers(json) };
  const called = { error: 'Not found', headers: new Headers({ 'Content-Type': 'text/html' }) };
  for (const [name, answer] of Object.entries({
    'a 404 from an API that has moved': () => Promise.reject(httpError(404, moved)),
    'a 404 in plain words that is called HTML': () => Promise.reject(httpError(404, called)),
    'a Response with 410': async () => new Response(null, { status: 410 }),
  })) {
    it(`succeeds with ${name}`, async () => {
      const { outbox, list } = await withApi({ delete: answer });
      await outbox.delete(1);
      await drained(outbox);
      expect(textsOf(list)).toEqual(['Post 2', 'Post 3']);
    });
  }

  it('is refused by a Response that is returned, not thrown', async () => {
    const { outbox } = await withApi({ delete: async () => new Response(null, { status: 400 }) });
    await outbox.delete(1);
    await refused(outbox, 1);
    expect(outbox.writes()[0]!.error!.status).toBe(400);
  });

  it('is sent by an observable that an async function returns', async () => {
    const server = postServer(3);
    const { outbox } = await withApi(
      { delete: async (id) => defer(() => server.delete(id)) },
      server,
    );
    await outbox.delete(1);
    await drained(outbox);
    expect(server.items.length).toBe(2);
  });

  it('is left for a tab that has the function', async () => {
    const newer = await withApi({});
    const { server } = newer;
    const key = await newer.outbox.delete(1, { delay: 60_000 });
    const older = await loaded(
      writePosts(await newer.tab.restart(), server, { api: { delete: undefined } }),
    );
    await older.outbox.retry(key);
    await older.outbox.update(2, { title: 'Edited' });
    await until(() => older.outbox.writes().length === 1);
    expect(statesOf(older.outbox)).toEqual(['delete 1 waiting']);
    writePosts(older.tab.another(), server);
    await drained(older.outbox);
    expect(sentTo(server)).toEqual(['update 2', 'delete 1']);
  });
});

describe('a refused write', () => {
  it('gets one more try on the next visit after a 403, and no third', async () => {
    const first = await withApi({});
    const { server } = first;
    server.fail(httpError(403), 'write');
    for (const id of [1, 2]) await first.outbox.update(id, { title: 'Edited' });
    await refused(first.outbox, 2);
    server.hold('write');
    const second = await first.restart();
    (await server.whenWriteHeld()).release();
    (await server.whenWriteHeld()).fail(httpError(403));
    await until(() => `${statesOf(second.outbox)}` === 'update 2 refused');
    const third = await second.restart();
    await third.outbox.update(3, { title: 'Next' });
    expect((await server.whenWriteHeld()).id).toBe(3);
  });

  it('has a new key at its retry, unless an earlier attempt may have arrived', async () => {
    const { server, outbox } = await withApi({});
    server.hold('write');
    const key = await outbox.update(1, { title: 'Edited' });
    for (const errors of [[httpError(422)], [undefined, httpError(422)]]) {
      for (const error of errors) {
        (await server.whenWriteHeld()).fail(error);
        await firstFailure(outbox);
        await outbox.retry(key);
      }
    }
    await server.whenWriteHeld();
    const keys = server.writes.map((it) => it.key);
    expect(keys).toEqual([key, keys[1], keys[1], keys[1]]);
    expect([keys[1] === key, outbox.writes()[0]!.key]).toEqual([false, key]);
  });

  const corrections = {
    'an update that names its fields': [
      (it) => it.update(1, { title: 'Right', month: 'May' }),
      'update 1',
      'Right',
    ],
    'a delete': [(it) => it.delete(1), 'delete 1', 'Post 2'],
  } as const;
  for (const [name, [correct, sent, first]] of Object.entries(corrections)) {
    it(`is replaced by ${name}`, async () => {
      const { server, outbox } = await withApi({});
      server.fail(httpError(422), 'write');
      await outbox.update(1, { title: 'Wrong' });
      await refused(outbox, 1);
      server.release();
      await correct(outbox);
      await drained(outbox);
      expect([sentTo(server), server.items[0]!.title]).toEqual([['update 1', sent], first]);
    });
  }

  it('is not lost to a delete that is undone', async () => {
    const { server, outbox, list } = await withApi({});
    server.fail(httpError(422), 'write');
    await outbox.update(1, { title: 'Wrong' });
    await refused(outbox, 1);
    const key = await outbox.delete(1, { delay: 60_000 });
    await stable();
    await outbox.discard(key);
    expect([statesOf(outbox), textsOf(list)[0]]).toEqual([['update 1 refused'], 'Wrong']);
  });

  it('that is a create is sent again with its correction, in the same row', async () => {
    const { server, outbox, list } = await withApi({});
    server.fail(httpError(422), 'write');
    await outbox.create(post(-1, { title: 'Wrong', month: 'May' }));
    await refused(outbox, -1);
    server.release();
    await outbox.update(-1, { title: 'Right' });
    await drained(outbox);
    expect(server.items[0]).toEqual(post(4, { title: 'Right', month: 'May' }));
    expect([sentTo(server), list.data().keyAt(0)]).toEqual([['create -1', 'create -1'], -1]);
  });
});

describe('after an attempt with no answer,', () => {
  async function unanswered(api, make, server = postServer(3)) {
    const page = await withApi(api, server);
    server.hold('write');
    await make(page.outbox);
    (await server.whenWriteHeld()).loseReply();
    await firstFailure(page.outbox);
    return page;
  }

  it('a 409 is that attempt at work, and the create is repeated into one row', async () => {
    const { server, outbox, list } = await unanswered({}, (it) => it.create(post(-1)));
    await outbox.retry();
    (await server.whenWriteHeld()).fail(httpError(409));
    await until(() => outbox.writes()[0]!.error!.status === 409);
    server.release();
    await drained(outbox);
    expect([server.items.length, textsOf(list).length]).toEqual([4, 4]);
  });

  for (const [title, states] of [
    ['Mine', []],
    ['Theirs', ['update 1 refused']],
  ] as const) {
    it(`a 412 is ${states.length ? 'a conflict' : 'a success'} if the server's title is ${title}`, async () => {
      const { server, outbox } = await unanswered({}, (it) => it.update(1, { title: 'Mine' }));
      edit(server, 1, { title });
      server.fail(httpError(412), 'write');
      await outbox.retry();
      await until(() => `${statesOf(outbox)}` === `${states}`);
      expect(server.writes.length).toBe(2);
    });
  }

  it('findCreated is asked, and the item that it gives ends the write', async () => {
    const server = postServer(3);
    const findCreated = jasmine.createSpy().and.callFake(async () => server.items[0]);
    const { outbox, list } = await unanswered({ findCreated }, (it) => it.create(post(-1)), server);
    expect(findCreated).not.toHaveBeenCalled();
    await outbox.update(-1, { title: 'Edited' });
    server.release();
    await drained(outbox);
    expect([sentTo(server), list.data().keyAt(0)]).toEqual([['create -1', 'update 4'], -1]);
    expect(findCreated).toHaveBeenCalledOnceWith(
      post(-1),
      jasmine.objectContaining({ key: server.writes[0]!.key }),
    );
  });

  it('the create is repeated only when findCreated has answered that there is none', async () => {
    const server = postServer(3);
    const findCreated = jasmine.createSpy().and.rejectWith(httpError(503));
    const { outbox } = await unanswered({ findCreated }, (it) => it.create(post(-1)), server);
    drop(server, [4]);
    await outbox.retry();
    await until(() => outbox.writes()[0]!.error!.status === 503);
    expect(server.writes.length).toBe(1);
    findCreated.and.resolveTo(null);
    server.release();
    await drained(outbox);
    expect(server.writes.length).toBe(2);
  });
});

describe('classify', () => {
  it("overrules the library's reading", async () => {
    const classify = ({ status }) => ({ 403: 'session', 503: 'refused' })[status];
    const { server, outbox } = await withApi({ classify });
    server.hold('write');
    for (const id of [1, 2, 3]) await outbox.delete(id);
    for (const status of [503, 403]) (await server.whenWriteHeld()).fail(httpError(status));
    await until(() => outbox.writes()[1]!.error);
    await stable();
    expect(statesOf(outbox)).toEqual(['delete 1 refused', 'delete 2 waiting', 'delete 3 waiting']);
  });

  it("keeps a delete's 404 from counting as a success", async () => {
    const { server, outbox } = await withApi({ classify: () => 'session' });
    server.fail(httpError(404), 'write');
    await outbox.delete(1);
    await firstFailure(outbox);
    expect(statesOf(outbox)).toEqual(['delete 1 waiting']);
  });

  it('is reported and passed over if it gives something else', async () => {
    const handled = spyOn(TestBed.inject(ErrorHandler), 'handleError');
    const { server, outbox } = await withApi({ classify: () => 'retry' });
    server.fail(httpError(400), 'write');
    await outbox.delete(1);
    await refused(outbox, 1);
    expect(handled.calls.allArgs().join()).toMatch(/classify gave "retry". Return/);
  });
});

describe('a browser that says that it is offline', () => {
  afterEach(() => delete (navigator as any).storage);

  it('is overruled by any reply, and is asked to keep a write that waits', async () => {
    const persist = jasmine.createSpy().and.resolveTo(true);
    // WebKitGTK has no `storage` to spy on.
    Object.defineProperty(navigator, 'storage', { value: { persist }, configurable: true });
    const { server, outbox, list } = await withApi({});
    await outbox.delete(3);
    await drained(outbox);
    expect(persist).not.toHaveBeenCalled();
    spyOnProperty(navigator, 'onLine').and.returnValue(false);
    await outbox.delete(1);
    await outbox.delete(2);
    await until(() => persist.calls.any());
    await stable();
    expect([server.writes.length, persist.calls.count()]).toEqual([1, 1]);
    await list.fetchFirstPage();
    await drained(outbox);
  });
});
