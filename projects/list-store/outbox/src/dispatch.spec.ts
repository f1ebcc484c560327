import { ListError } from 'ngx-list-store';
import { site } from '../../specs/accounts';
import { drained, goOffline, httpError, loaded, sentTo, writePosts } from '../../specs/outbox';
import { keysOf, post, textsOf } from '../../specs/posts';
import { abortWrites } from '../../specs/raw-database';
import { stable, until } from '../../specs/waiting';

function denyIndexedDb() {
  spyOn(indexedDB, 'open').and.throwError(new DOMException('Access denied.', 'SecurityError'));
}

describe('a write that cannot be stored', () => {
  it('is sent at once, in order, and resolves when the server has it', async () => {
    denyIndexedDb();
    const { server, list, outbox } = await loaded(writePosts());
    server.hold('write');
    let resolved = 0;
    const calls = [outbox.create(post(-1)), outbox.update(-1, { title: 'A' }), outbox.delete(2)];
    const all = Promise.all(calls.map((it) => it.then(() => resolved++)));
    await server.whenWriteHeld();
    expect([textsOf(list), resolved, server.writes.length]).toEqual([
      ['A', 'Post 1', 'Post 3'],
      0,
      1,
    ]);
    server.release();
    await all;
    expect(sentTo(server)).toEqual(['create -1', 'update 4', 'delete 2']);
    expect(await outbox.remoteId(-1)).toBe(4);
    expect([textsOf(list), keysOf(list), outbox.writes()]).toEqual([
      ['A', 'Post 1', 'Post 3'],
      [-1, 1, 3],
      [],
    ]);
  });

  it('rejects and leaves the screen if the server fails it, as do the writes that need it', async () => {
    denyIndexedDb();
    const { server, list, outbox } = await loaded(writePosts());
    server.fail(httpError(422), 'write');
    const created = expectAsync(outbox.create(post(-1))).toBeRejectedWithError(ListError, /422/);
    await expectAsync(outbox.update(-1, { title: 'A' })).toBeRejectedWithError(/Call create/);
    await created;
    expect([textsOf(list), outbox.writes()]).toEqual([['Post 1', 'Post 2', 'Post 3'], []]);
    expect(sentTo(server)).toEqual(['create -1']);
  });

  for (const place of ['this', 'another']) {
    it(`is aborted when someone else signs in, in ${place} tab`, async () => {
      denyIndexedDb();
      const { open, ann } = site();
      const { outbox, signIn } = await open('ann');
      ann.hold('write');
      const rejected = expectAsync(outbox.delete(1)).toBeRejectedWithError(
        /account changed|Another tab/,
      );
      const write = await ann.whenWriteHeld();
      await (place === 'this' ? signIn('bob') : open('bob'));
      await rejected;
      expect(write.state).toBe('aborted');
    });
  }

  it('rejects, and is not sent, while an earlier one waits', async () => {
    const { server, list, outbox } = await loaded(writePosts());
    const goOnline = goOffline();
    await outbox.delete(3);
    abortWrites((table, { write }) => table === 'outbox' && write.id !== 3);
    await expectAsync(outbox.delete(2)).toBeRejectedWithError(ListError, /IndexedDB/);
    goOnline();
    await drained(outbox);
    expect([sentTo(server), textsOf(list)]).toEqual([['delete 3'], ['Post 1', 'Post 2']]);
  });

  it('is not overtaken by a later one that can be', async () => {
    const { server, outbox } = await loaded(writePosts());
    abortWrites((table, { write }) => table === 'outbox' && write.data?.title === 'First');
    server.hold('write');
    const calls = ['First', 'Second'].map((title) => outbox.update(1, { title }));
    await server.whenWriteHeld();
    await stable();
    server.release();
    await Promise.all(calls);
    await until(() => server.writes.length === 2);
    await drained(outbox);
    expect(server.writes.map(({ data }) => data!.title)).toEqual(['First', 'Second']);
  });
});
