import { ErrorHandler, PLATFORM_ID } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { createOutbox } from 'ngx-list-store/outbox';
import { drained, goOffline, loaded, sentTo, statesOf, writePosts } from '../../specs/outbox';
import { post, postServer, postsOf, span, textsOf } from '../../specs/posts';
import { abortWrites, recordsOf, rewrite } from '../../specs/raw-database';
import { signedInTab } from '../../specs/tab';
import { stable, until } from '../../specs/waiting';

describe('a write', () => {
  it('is on disk, with strict durability, when its promise resolves', async () => {
    const { tab, outbox } = await loaded(writePosts());
    goOffline();
    const durabilities: string[] = [];
    abortWrites(
      (table, _, transaction) =>
        void (table === 'outbox' && durabilities.push(transaction.durability)),
    );
    const key = await outbox.update(1, { title: 'Edited' });
    expect(durabilities).toEqual(['strict']);
    expect((await recordsOf(tab.databaseName, 'outbox')).map(({ write }) => write.key)).toEqual([
      key,
    ]);
  });

  it('outlasts expiry, a dropped cache and a new cacheVersion', async () => {
    const { tab, server, list, outbox } = await loaded(writePosts());
    const goOnline = goOffline();
    await outbox.create(post(-1));
    await outbox.update(1, { title: 'Edited' });
    tab.destroy(list);
    await tab.store.removeExpiredLists(0);
    await tab.store.removeAllLists();
    const next = await loaded(writePosts(await tab.restart(), server, { cacheVersion: 2 }));
    expect(textsOf(next.list, 0, 2)).toEqual(['Post -1', 'Edited']);
    goOnline();
    await drained(next.outbox);
    expect(sentTo(server)).toEqual(['create -1', 'update 1']);
  });

  it('is stored though the application ends in the same tick', async () => {
    const { tab, server, outbox } = await loaded(writePosts());
    const stored = [outbox.create(post(-1)), outbox.update(-1, { title: 'A' }), outbox.delete(1)];
    tab.close();
    await Promise.all(stored);
    expect(server.writes).toEqual([]);
    await drained((await loaded(writePosts(tab.another(), server))).outbox);
    expect(sentTo(server)).toEqual(['create -1', 'update 4', 'delete 1']);
  });

  it('is read from the log if its record is damaged', async () => {
    const first = await loaded(writePosts());
    goOffline();
    await first.outbox.update(1, { title: 'Edited' });
    await rewrite(first.tab.databaseName, 'outbox', ({ key }) => ({ key }));
    expect(textsOf((await first.restart()).list)[0]).toBe('Edited');
  });

  it('and a draft are reported if they are damaged beyond that', async () => {
    const handled = spyOn(TestBed.inject(ErrorHandler), 'handleError');
    const first = await loaded(writePosts());
    goOffline();
    await first.outbox.update(1, { title: 'Edited' });
    await first.posts.putLocal(post(-1));
    await first.tab.store.removeAllLists();
    await stable();
    for (const table of ['outbox', 'locals']) {
      await rewrite(first.tab.databaseName, table, ({ key }) => ({ key }));
    }
    await first.restart();
    expect(
      handled.calls
        .allArgs()
        .map(([{ message }]) => message)
        .sort(),
    ).toEqual([
      jasmine.stringMatching(/stored draft .* of "posts" is damaged/),
      jasmine.stringMatching(/stored write .* of "posts" is damaged/),
    ]);
  });

  it('has the JSON of a value with toJSON, and its dates', async () => {
    class Price {
      readonly #cents = 150;
      toJSON = () => this.#cents / 100;
    }
    const { server, posts, tab, outbox } = await loaded(writePosts());
    const fields: any = {
      prices: [new Price()],
      day: new Date(5),
      link: new URL('https://a.test/'),
    };
    const plain = { prices: [1.5], day: new Date(5), link: 'https://a.test/' };
    await outbox.update(1, fields);
    await posts.putLocal(post(-1, fields));
    await drained(outbox);
    expect<unknown>(server.writes[0]!.data).toEqual(plain);
    expect(tab.show(() => posts.item(-1)).value()).toEqual(post(-1, plain as any));
  });

  it('is still stored and sent when the disk has no room for the cache', async () => {
    const { put } = IDBObjectStore.prototype;
    spyOn(IDBObjectStore.prototype, 'put').and.callFake(function (this: IDBObjectStore, record) {
      if (this.name === 'lists') throw new DOMException('No room.', 'QuotaExceededError');
      return put.call(this, record);
    });
    const { tab, server, list, outbox } = writePosts();
    await until(() => tab.store.storage().mode === 'memory');
    await stable();
    const goOnline = goOffline();
    await outbox.create(post(-1));
    await outbox.update(1, { title: 'Edited' });
    expect((await recordsOf(tab.databaseName, 'outbox')).length).toBe(2);
    goOnline();
    await drained(outbox);
    expect([sentTo(server), textsOf(list, 0, 2)]).toEqual([
      ['create -1', 'update 1'],
      ['Post -1', 'Edited'],
    ]);
  });

  it('is not sent again while the disk refuses its reply', async () => {
    const { server, list, outbox } = await loaded(writePosts());
    let aborts = 0;
    abortWrites((table) => table === 'promotions' && ++aborts <= 4);
    await outbox.create(post(-1));
    await drained(outbox);
    expect([aborts, sentTo(server), textsOf(list).length]).toEqual([5, ['create -1'], 4]);
  });

  it('rejects past the limit of 10,000', async () => {
    const { list, outbox } = await loaded(writePosts(signedInTab({ storage: 'memory' })));
    goOffline();
    const stored = span(1, 10_000).map((at) => outbox.create(post(-at)));
    await expectAsync(outbox.delete(1)).toBeRejectedWithError(/10000 writes are waiting/);
    const [first] = await Promise.all(stored);
    await outbox.discard(first!);
    await outbox.delete(1);
    expect(list.data().length).toBe(9999 + 2);
  });
});

describe('the outbox names the mistake when it is given', () => {
  const mistakes: Record<string, [(outbox, posts) => Promise<unknown>, RegExp]> = {
    'no item': [(outbox) => outbox.create(undefined), /not an item/],
    'a bad id': [(outbox) => outbox.delete(1.5), /delete: 1.5 is not an id/],
    'a remote id to create': [(outbox) => outbox.create(post(1)), /is remote/],
    'a function as the patch': [(outbox) => outbox.update(1, (it) => it), /no patch/],
    'a patch that changes the id': [(outbox) => outbox.update(1, { id: 2 }), /another id/],
    'a patch that cannot be cloned': [
      (outbox) => outbox.update(1, { title: () => '' }),
      /Item 1 .* cannot be stored/,
    ],
    'a negative delay': [(outbox) => outbox.delete(1, { delay: -1 }), /delay is -1/],
    'text as the delay': [(outbox) => outbox.delete(1, { delay: '5000' }), /delay is "5000"/],
    'an id for a key': [(outbox) => outbox.discard(1), /no key/],
    'a draft to update': [
      async (outbox, posts) => {
        await posts.putLocal(post(-1, { status: 'draft' }));
        await outbox.update(-1, { title: 'A' });
      },
      /Call putLocal or create/,
    ],
  };
  for (const [name, [call, message]] of Object.entries(mistakes)) {
    it(name, async () => {
      const { posts, list, outbox } = await loaded(writePosts());
      await expectAsync(call(outbox, posts)).toBeRejectedWithError(message);
      expect([textsOf(list), outbox.writes()]).toEqual([['Post 1', 'Post 2', 'Post 3'], []]);
    });
  }

  it('one item to create twice', async () => {
    const { server, outbox } = await loaded(writePosts());
    const first = outbox.create(post(-1));
    await expectAsync(outbox.create(post(-1))).toBeRejectedWithError(/in the outbox already/);
    await first;
    await drained(outbox);
    await expectAsync(outbox.create(post(-1))).toBeRejectedWithError(/created before/);
    expect(server.items.length).toBe(4);
  });

  it('a write that its API has no function for', async () => {
    const { outbox } = await loaded(
      writePosts(signedInTab(), postServer(1), { api: { delete: undefined } }),
    );
    await expectAsync(outbox.delete(1)).toBeRejectedWithError(/cannot delete/);
  });

  it('wrong arguments, or a collection that has an outbox', () => {
    const { tab, posts, server } = writePosts();
    const create = (collection, api) => () => tab.show(() => createOutbox(collection, api));
    expect(create({}, server)).toThrowError(/no collection/);
    expect(create(posts, { save: () => null })).toThrowError(/create, update or delete/);
    expect(create(postsOf(tab, server), server)).toThrowError(/has an outbox already/);
    expect(() => createOutbox(posts, server)).toThrowError(/pass it a DestroyRef/);
  });
});

describe('an outbox', () => {
  it('that is destroyed leaves its writes to the next', async () => {
    const { tab, server, posts, list, outbox } = await loaded(writePosts());
    server.hold('write');
    await outbox.delete(1);
    await server.whenWriteHeld();
    tab.destroy(outbox);
    expect(textsOf(list)[0]).toBe('Post 1');
    await expectAsync(outbox.delete(2)).toBeRejectedWithError(/destroyed/);
    server.release();
    tab.show(() => createOutbox(posts, server));
    await until(() => server.items.length === 2);
  });

  it('adds no data to its collection', () => {
    expect(JSON.stringify(writePosts().posts)).toBe('{}');
  });

  it('sends nothing on a server', async () => {
    const tab = signedInTab({}, [{ provide: PLATFORM_ID, useValue: 'server' }]);
    const { server, outbox } = await loaded(writePosts(tab));
    await outbox.delete(1);
    await outbox.retry();
    await stable();
    expect([statesOf(outbox), server.writes]).toEqual([['delete 1 waiting'], []]);
  });
});
