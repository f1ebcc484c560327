import { createOutbox } from 'ngx-list-store/outbox';
import { goOffline, httpError, reconnect, sentTo, statesOf, writePosts } from '../../specs/outbox';
import { post, postServer, textsOf } from '../../specs/posts';
import { signedInTab } from '../../specs/tab';
import { nextTask } from '../../specs/waiting';

describe('as time passes,', () => {
  beforeEach(() => jasmine.clock().install());
  afterEach(() => jasmine.clock().uninstall());

  async function pass(ms: number) {
    for (const step of [0, ms, 0]) {
      jasmine.clock().tick(step);
      await nextTask();
    }
  }

  async function inMemory(definition = {}) {
    const page = writePosts(signedInTab({ storage: 'memory' }), postServer(3), definition);
    await pass(0);
    return page;
  }

  it('a passing failure backs off to a minute, holds the queue, and never drops the write', async () => {
    const { server, outbox } = await inMemory();
    server.fail(httpError(503), 'write');
    await outbox.update(1, { title: 'A' });
    await outbox.update(2, { title: 'B' });
    await pass(0);
    const waits: number[] = [];
    for (let count = 1; count < 30; count++) {
      let seconds = 0;
      for (; server.writes.length === count && seconds < 100; seconds++) await pass(1000);
      waits.push(seconds);
    }
    expect(waits[0]).toBe(1);
    expect(waits.slice(7).filter((it) => it < 29 || it > 60)).toEqual([]);
    expect(new Set(waits.slice(7)).size).toBeGreaterThan(3);
    expect([...new Set(sentTo(server))]).toEqual(['update 1']);
    server.release();
    await pass(60_000);
    expect(outbox.writes()).toEqual([]);
  });

  it('Retry-After is honoured, also on reconnecting', async () => {
    const { server, outbox } = await inMemory();
    server.fail(httpError(429, { headers: new Headers({ 'Retry-After': '120' }) }), 'write');
    await outbox.delete(1);
    await pass(0);
    server.release();
    reconnect();
    await pass(115_000);
    expect(server.writes.length).toBe(1);
    await pass(5001);
    expect(outbox.writes()).toEqual([]);
  });

  it('Retry-After binds the next visit too', async () => {
    const { tab, server, posts, outbox } = await inMemory();
    server.fail(httpError(503, { headers: new Headers({ 'Retry-After': '120' }) }), 'write');
    await outbox.delete(1);
    await pass(0);
    server.release();
    tab.destroy(outbox);
    tab.show(() => createOutbox(posts, server));
    await pass(115_000);
    expect(server.writes.length).toBe(1);
    await pass(5001);
    expect(server.writes.length).toBe(2);
  });

  async function minutes(count: number) {
    for (let seconds = 0; seconds < 60 * count; seconds += 5) await pass(5000);
  }

  for (const bad of [[1], [1, 2, 3]]) {
    it(`${bad.length} writes that always get 500 hold only their own items`, async () => {
      const server = postServer(5);
      const update = (id, patch, request) =>
        bad.includes(id) ? Promise.reject(httpError(500)) : server.update(id, patch, request);
      const { outbox } = writePosts(signedInTab({ storage: 'memory' }), server, {
        api: { update },
      });
      for (const id of [1, 1, 2, 3, 4, 5]) await outbox.update(id, { title: 'Edited' });
      await minutes(1);
      expect(statesOf(outbox)).toEqual([1, ...bad].map((id) => `update ${id} waiting`));
    });
  }

  it('three writes that get 500 in a row are an outage, which all wait out', async () => {
    const { server, outbox } = writePosts(signedInTab({ storage: 'memory' }), postServer(30));
    server.fail(httpError(500), 'write');
    for (const { id } of server.items) await outbox.delete(id);
    await pass(0);
    expect(sentTo(server)).toEqual(['delete 1', 'delete 2', 'delete 3']);
    await minutes(5);
    expect(server.writes.length).toBeLessThan(20);
    server.release();
    await minutes(2);
    expect(server.items).toEqual([]);
  });

  for (const [copies, states] of [
    [3, ['create -1 refused']],
    [1, []],
  ] as const) {
    it(`a server that saves a create and then fails has ${copies}, ${copies > 1 ? 'without' : 'with'} findCreated`, async () => {
      const server = postServer(0);
      const create = (item) => server.create(item).then(() => Promise.reject(httpError(500)));
      const findCreated = copies > 1 ? undefined : async () => server.items[0];
      const { outbox } = writePosts(signedInTab({ storage: 'memory' }), server, {
        api: { create, findCreated },
      });
      await outbox.create(post(-1));
      await minutes(2);
      expect<unknown>([server.items.length, statesOf(outbox)]).toEqual([copies, states]);
    });
  }

  it('a 409 that outlasts the unanswered attempt by minutes is a refusal', async () => {
    const { server, outbox } = await inMemory();
    server.fail(undefined, 'write');
    await outbox.delete(1);
    await pass(0);
    server.fail(httpError(409), 'write');
    await minutes(1);
    expect(outbox.stateOf(1)).toBe('waiting');
    await minutes(6);
    expect(outbox.stateOf(1)).toBe('refused');
  });

  it('a delayed update shows at once, holds up only its own item, and can be undone', async () => {
    const { server, list, outbox } = await inMemory();
    await outbox.update(1, { title: 'Later' }, { delay: 5000 });
    const undone = await outbox.update(2, { title: 'Undone' }, { delay: 5000 });
    await outbox.delete(3);
    await pass(4000);
    expect([textsOf(list), sentTo(server)]).toEqual([['Later', 'Undone'], ['delete 3']]);
    await outbox.discard(undone);
    await pass(1001);
    expect([textsOf(list), sentTo(server)]).toEqual([
      ['Later', 'Post 2'],
      ['delete 3', 'update 1'],
    ]);
  });

  it('a request with no answer is aborted, and repeated', async () => {
    const { server, outbox } = await inMemory({ config: { timeout: 5000 } });
    server.hold('write');
    await outbox.delete(1);
    await pass(5000);
    expect([server.writes[0]!.state, outbox.writes()[0]!.error!.type]).toEqual([
      'aborted',
      'timeout',
    ]);
    await pass(1001);
    expect(server.writes.length).toBe(2);
  });

  it('a delayed delete holds up only its own item, and can be undone', async () => {
    const { server, list, outbox } = await inMemory();
    await outbox.delete(1, { delay: 5000 });
    const undone = await outbox.delete(2, { delay: 5000 });
    await outbox.update(2, { title: 'Behind the delete' });
    await outbox.update(3, { title: 'Edited' });
    await outbox.retry();
    await pass(4000);
    expect([textsOf(list), sentTo(server)]).toEqual([['Edited'], ['update 3']]);
    await outbox.discard(undone);
    await pass(1000);
    expect(textsOf(list)).toEqual(['Behind the delete', 'Edited']);
    expect(sentTo(server)).toEqual(['update 3', 'update 2', 'delete 1']);
  });

  it('deleting what the server never had sends nothing, with a delay too', async () => {
    const { server, posts, list, outbox } = await inMemory();
    const goOnline = goOffline();
    await posts.putLocal(post(-4));
    for (const id of [-1, -2, -3]) await outbox.create(post(id));
    await outbox.update(-1, { title: 'Edited' });
    await outbox.delete(-1);
    const [, undone] = await Promise.all(
      [-2, -3, -4].map((id) => outbox.delete(id, { delay: 5000 })),
    );
    expect(outbox.stateOf(-1)).toBeUndefined();
    goOnline();
    await pass(4000);
    expect([textsOf(list, 0, 1), sentTo(server)]).toEqual([['Post 1'], []]);
    await outbox.discard(undone!);
    await pass(1000);
    await pass(1000);
    expect([textsOf(list, 0, 2), sentTo(server)]).toEqual([['Post -3', 'Post 1'], ['create -3']]);
    expect(outbox.writes()).toEqual([]);
  });
});
