import { scrollList } from 'ngx-list-store/testing';
import {
  belongsTo,
  edit,
  keysOf,
  post,
  postServer,
  postsOf,
  requestsOf,
  span,
  textsOf,
} from '../../specs/posts';
import { Tab } from '../../specs/tab';
import { deferred, stable } from '../../specs/waiting';

function open(count: number, overrides: object = {}) {
  const [tab, server] = [new Tab(), postServer(count)];
  const posts = postsOf(tab, server, overrides);
  return { tab, server, posts, list: tab.show(() => posts.list({ status: 'publish' })) };
}

describe('put', () => {
  it('shows everywhere at once, is stored, and fetches nothing', async () => {
    const { tab, server, posts, list } = open(2);
    await stable();
    server.requests.length = 0;
    const stored = posts.put([edit(server, 1, { title: 'Saved' })]);
    expect(textsOf(list)).toEqual(['Saved', 'Post 2']);
    await stored;
    const next = await tab.restart();
    const again = next.show(() => postsOf(next, server).list({ status: 'publish' }));
    await stable();
    expect([textsOf(again), server.requests]).toEqual([['Saved', 'Post 2'], []]);
  });

  it('is not overwritten by a slow reply', async () => {
    const { server, posts, list } = open(2);
    server.hold('items');
    await server.whenHeld();
    await posts.put([post(1, { title: 'Newer', version: 2 })]);
    server.release();
    await stable();
    expect(textsOf(list)).toEqual(['Newer', 'Post 2']);
  });

  it('moves an item between lists, open or closed, as belongsTo says', async () => {
    const { tab, server, posts, list } = open(3, { belongsTo });
    edit(server, 3, { status: 'draft' });
    const drafts = tab.show(() => posts.list({ status: 'draft' }));
    await stable();
    await posts.refresh();
    const next = await tab.restart();
    const nextPosts = postsOf(next, server, { belongsTo });
    expect(keysOf(list).concat(keysOf(drafts))).toEqual([1, 2, 3]);

    const published = next.show(() => nextPosts.list({ status: 'publish' }));
    await stable();
    server.requests.length = 0;
    await nextPosts.put([edit(server, 2, { status: 'draft' })]);
    const reopened = next.show(() => nextPosts.list({ status: 'draft' }));
    await stable();
    expect([keysOf(published), keysOf(reopened), server.requests]).toEqual([[1], [2, 3], []]);
  });

  it('never overrules a page from the server', async () => {
    const { posts, list } = open(2, { belongsTo: () => false });
    await stable();
    await posts.put([post(1, { title: 'Saved' })]);
    expect(textsOf(list)).toEqual(['Saved', 'Post 2']);
  });

  it('names an item that cannot be cloned, and stores its neighbours', async () => {
    const { tab, server, posts } = open(2);
    await stable();
    const items = [post(1, { title: (() => 0) as any }), post(2, { title: 'Saved' })];
    await expectAsync(posts.put(items)).toBeRejectedWithError(/Item 1 of "posts" cannot be stored/);
    const next = await tab.restart();
    const again = next.show(() => postsOf(next, server).list({ status: 'publish' }));
    await stable();
    expect(textsOf(again)).toEqual(['Post 1', 'Saved']);
  });
});

describe('remove', () => {
  it('is not undone by slow replies', async () => {
    const { tab, server, posts, list } = open(3);
    server.hold();
    (await server.whenHeld()).release();
    await server.whenHeld('items');
    void list.fetchFirstPage();
    await server.whenHeld('list');
    const detail = tab.show(() => posts.item(2));
    await posts.remove([2]);
    server.release();
    await stable();
    expect([keysOf(list), detail.value()]).toEqual([[1, 3], undefined]);
  });
});

describe('update', () => {
  it('shows at once, keeps what save returns, and fetches no ids', async () => {
    const { server, posts, list } = open(1);
    await stable();
    const save = deferred();
    const updated = posts.update(
      1,
      (it) => ({ ...it, title: 'Mine' }),
      () => save.promise,
    );
    expect(textsOf(list)).toEqual(['Mine']);
    save.resolve(post(1, { title: 'Theirs', version: 2 }));
    expect((await updated).title).toBe('Theirs');
    expect([textsOf(list), requestsOf(server, 'list').length]).toEqual([['Theirs'], 1]);
  });

  it('rolls back a move between lists, to the same place', async () => {
    const { posts, list } = open(3, { belongsTo });
    await stable();
    const before = list.data().at(1);
    const save = deferred();
    const updated = posts.update(
      2,
      (it) => ({ ...it, status: 'draft' }),
      () => save.promise,
    );
    expect(keysOf(list)).toEqual([1, 3]);
    save.reject(new Error('refused'));
    await expectAsync(updated).toBeRejectedWithError('refused');
    expect(list.data().at(1)).toEqual(before);
  });

  it('keeps the earlier save’s reply if the server handled that one last', async () => {
    const { posts, list } = open(1);
    await stable();
    const saves = [deferred(), deferred()];
    const updates = [{ title: 'First' }, { month: 'May' }].map((fields, index) =>
      posts.update(
        1,
        (it) => ({ ...it, ...fields }),
        () => saves[index]!.promise,
      ),
    );
    saves[1]!.resolve(post(1, { month: 'May', version: 2 }));
    await updates[1];
    saves[0]!.resolve(post(1, { title: 'First', month: 'May', version: 3 }));
    await updates[0];
    expect(textsOf(list)).toEqual(['First']);
  });

  it('yields to a put that is newer than its save', async () => {
    const { posts, list } = open(1);
    await stable();
    const save = deferred();
    const updated = posts.update(
      1,
      (it) => ({ ...it, title: 'Mine' }),
      () => save.promise,
    );
    await posts.put([post(1, { title: 'Newer', version: 3 })]);
    save.resolve(post(1, { title: 'Mine', version: 2 }));
    await updated;
    expect(textsOf(list)).toEqual(['Newer']);
  });

  it('is put right by a refresh if it was applied over its own echo', async () => {
    const { server, posts, list } = open(1);
    await stable();
    const echo = () => posts.put([edit(server, 1, { title: 'Post 1!' })]);
    await posts.update(1, (it) => ({ ...it, title: `${it.title}!` }), echo);
    await list.fetchFirstPage();
    await stable();
    expect(textsOf(list)).toEqual(['Post 1!']);
  });

  it('fetches an item that is not loaded first', async () => {
    const { posts } = open(500);
    const updated = posts.update(
      400,
      (it) => ({ ...it, title: `${it.title}!` }),
      async () => null,
    );
    expect((await updated).title).toBe('Post 400!');
  });

  for (const order of ['ab', 'ba']) {
    for (const saved of ['', 'a', 'b', 'ab']) {
      it(`settles two overlapping ones that end as ${order}, with "${saved}" saved`, async () => {
        const { tab, server, posts, list } = open(1);
        await stable();
        const saves = { a: deferred(), b: deferred() };
        const updates = ['a', 'b'].map((name) =>
          posts.update(
            1,
            (it) => ({ ...it, title: it.title + name }),
            () => saves[name].promise,
          ),
        );
        const settled = Promise.allSettled(updates);
        expect(textsOf(list)).toEqual(['Post 1ab']);
        for (const name of order) {
          if (saved.includes(name)) saves[name].resolve();
          else saves[name].reject(new Error('refused'));
          await stable();
        }
        await settled;
        const next = await tab.restart();
        const stored = next.show(() => postsOf(next, server).item(1));
        await stable();
        expect(stored.value()!.title).toBe(`Post 1${saved}`);
      });
    }
  }

  it('keeps the later save’s reply when the earlier one’s comes last', async () => {
    const { posts, list } = open(1);
    await stable();
    const saves = [deferred(), deferred()];
    const updates = saves.map((save) =>
      posts.update(
        1,
        (it) => ({ ...it }),
        () => save.promise,
      ),
    );
    saves[1]!.resolve(post(1, { title: 'Second', version: 3 }));
    await updates[1];
    saves[0]!.resolve(post(1, { title: 'First', version: 2 }));
    await updates[0];
    expect(textsOf(list)).toEqual(['Second']);
  });
});

describe('hide', () => {
  it('stacks, and survives a refresh', async () => {
    const { posts, list } = open(3);
    await stable();
    const [first, second] = [posts.hide([1, 2]), posts.hide([2])];
    await list.fetchFirstPage();
    expect(keysOf(list)).toEqual([3]);
    first.undo();
    first.undo();
    expect(keysOf(list)).toEqual([1, 3]);
    second.undo();
    expect(keysOf(list)).toEqual([1, 2, 3]);
  });

  it('shifts no offset', async () => {
    const { server, posts, list } = open(100);
    await stable();
    posts.hide(span(1, 30));
    await scrollList(list, { start: 20, end: 30 });
    expect(requestsOf(server, 'list').map(({ offset }) => offset)).toEqual([0, 55]);
    expect(keysOf(list)).toEqual(span(31, 100));
  });
});
