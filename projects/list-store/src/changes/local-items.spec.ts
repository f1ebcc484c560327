import {
  belongsTo,
  fetchedIds,
  keysOf,
  post,
  postServer,
  postsOf,
  textsOf,
} from '../../specs/posts';
import { recordsOf } from '../../specs/raw-database';
import { Tab } from '../../specs/tab';
import { nextTask, stable } from '../../specs/waiting';

function open(count: number, overrides: object = {}, tab = new Tab()) {
  const server = postServer(count);
  const posts = postsOf(tab, server, overrides);
  return { tab, server, posts, list: tab.show(() => posts.list({ status: 'publish' })) };
}

describe('a local item', () => {
  it('comes first, newest first, in the lists it belongs to', async () => {
    const { posts, list } = open(1, { belongsTo });
    await posts.putLocal(post(-1));
    await posts.putLocal(post(-2, { status: 'draft' }));
    await posts.putLocal(post(-3));
    await posts.putLocal(post(-1, { title: 'Edited' }));
    await stable();
    expect(textsOf(list)).toEqual(['Post -3', 'Edited', 'Post 1']);
    expect(list.data().at(0)).toEqual(jasmine.objectContaining({ isLocal: true }));
  });

  it('keeps an otherwise empty list from ever being empty, and is never fetched', async () => {
    const first = open(0);
    await first.posts.putLocal(post(-1));
    await stable();
    const { tab, server, posts, list } = open(0, {}, await first.tab.restart());
    const seen = tab.record(list.isEmpty);
    const detail = tab.show(() => posts.item(-1));
    await stable();
    expect([seen, detail.value(), fetchedIds(server)]).toEqual([[false], post(-1), []]);
  });

  it('outlives every action but removeLocal', async () => {
    const first = open(1);
    await first.posts.putLocal(post(-1));
    await first.posts.update(
      -1,
      (it) => ({ ...it, title: 'Edited' }),
      async () => undefined,
    );
    await first.posts.remove([-1]);
    await first.tab.store.removeExpiredLists(0);
    await first.tab.store.removeAllLists();
    const { tab, posts, list } = open(1, {}, await first.tab.restart());
    await stable();
    expect(textsOf(list)).toEqual(['Edited', 'Post 1']);
    await posts.removeLocal(-1);
    expect([keysOf(list), await recordsOf(tab.databaseName, 'locals')]).toEqual([[1], []]);
  });

  it('is refused under a remote id, or if it cannot be cloned', async () => {
    const { posts, list } = open(1);
    await stable();
    await expectAsync(posts.putLocal(post(1))).toBeRejectedWithError(/Item 1 .* is remote/);
    const uncloneable = post(-1, { title: (() => 0) as any });
    await expectAsync(posts.putLocal(uncloneable)).toBeRejectedWithError(/Item -1 .* cannot be/);
    expect(textsOf(list)).toEqual(['Post 1']);
  });

  it('keeps an update that is still being written when the next begins', async () => {
    const { posts, list } = open(0);
    await posts.putLocal(post(-1));
    const append = (text: string) =>
      posts.update(
        -1,
        (it) => ({ ...it, title: it.title + text }),
        async () => undefined,
      );
    const first = append('a');
    await nextTask();
    expect(textsOf(list)).toEqual(['Post -1a']);
    await Promise.all([first, append('b')]);
    expect(textsOf(list)).toEqual(['Post -1ab']);
  });

  it('cannot be put, or be promoted after a sign-out', async () => {
    const { tab, posts } = open(0);
    await posts.putLocal(post(-1));
    await expectAsync(posts.put([post(-1)])).toBeRejectedWithError(/is local/);
    await tab.store.clear();
    await expectAsync(posts.promote(-1, post(9))).toBeRejectedWithError(/is not local/);
    expect(await recordsOf(tab.databaseName, 'items')).toEqual([]);
  });

  for (const isListedFirst of [false, true]) {
    it(`is one row with one key after promote${isListedFirst ? ', though listed first' : ''}`, async () => {
      const { tab, server, posts, list } = open(1);
      await posts.putLocal(post(-1));
      const detail = tab.show(() => posts.item(-1));
      await stable();
      const key = list.data().keyAt(0);
      server.items.unshift(post(9));
      if (isListedFirst) await list.fetchFirstPage();
      const promoted = posts.promote(-1, post(9));
      const frames = isListedFirst ? [] : tab.record(() => keysOf(list).join());
      await promoted;
      await list.fetchFirstPage();
      await stable();
      expect(frames.filter((it) => it !== `${key},1`)).toEqual([]);
      expect([keysOf(list), posts.keyOf(9), detail.value()]).toEqual([[key, 1], key, post(9)]);
      expect(list.data().at(0)).toEqual({ kind: 'item', id: 9, item: post(9), isLocal: false });
      expect(await recordsOf(tab.databaseName, 'locals')).toEqual([]);
    });
  }
});
