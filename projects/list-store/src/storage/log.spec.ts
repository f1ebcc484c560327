import { drained, goOffline, loaded, writePosts } from '../../specs/outbox';
import {
  edit,
  fetchedIds,
  keysOf,
  post,
  postServer,
  postsOf,
  span,
  textsOf,
} from '../../specs/posts';
import { recordsOf } from '../../specs/raw-database';
import { Tab } from '../../specs/tab';
import { showPosts } from '../../specs/tabs';
import { stable } from '../../specs/waiting';
import { ALL_TABLES } from './tables';

async function diskOf({ databaseName }: Tab) {
  return JSON.stringify(await Promise.all(ALL_TABLES.map((it) => recordsOf(databaseName, it))));
}

describe('the log', () => {
  it('is bounded in bytes', async () => {
    const { tab, posts } = await loaded(showPosts(new Tab()));
    for (const turn of span(1, 80))
      await posts.put([post(1, { title: `${turn}`.padEnd(100_000) })]);
    expect((await diskOf(tab)).length).toBeLessThan(5_000_000);
  });

  it('is not read for a list of another type', async () => {
    const [first, server] = [new Tab(), postServer(3)];
    const others = (tab: Tab) =>
      tab.show(() => postsOf(tab, server, { typeIdentifier: 'others' }).list({}));
    await loaded(others(first));
    const tab = await first.restart();
    await postsOf(tab, server).put([post(1, { title: 'Pushed' })]);
    const next = await tab.restart();
    const reads = spyOn(IDBObjectStore.prototype, 'getAll').and.callThrough();
    expect(keysOf(await loaded(others(next)))).toEqual([1, 2, 3]);
    expect(JSON.stringify(reads.calls.all().map((it) => it.returnValue.result))).not.toContain(
      'Pushed',
    );
  });

  it('keeps no text that was deleted or discarded, once expiry has run', async () => {
    const { tab, server, posts, outbox, list } = await loaded(writePosts());
    await posts.put([edit(server, 1, { title: 'Secret 1' }), edit(server, 3, { title: 'Kept' })]);
    await posts.put([edit(server, 1, { title: 'Secret 2' })]);
    await posts.remove([1]);
    await outbox.update(2, { title: 'Secret 3' });
    await outbox.delete(2);
    await drained(outbox);
    goOffline();
    await outbox.discard(await outbox.create(post(-1, { title: 'Secret 4' })));
    expect(await diskOf(tab)).toContain('Secret');
    await tab.store.removeExpiredLists();
    expect(await diskOf(tab)).not.toContain('Secret');
    expect(textsOf(list)).toEqual(['Kept']);
  });
});

describe('a large put', () => {
  it('is stored in slices, in its order, and loses to what is done meanwhile', async () => {
    const { tab, posts, list } = await loaded(showPosts(new Tab(), postServer(0)));
    const items = span(1, 2500).map((id) => post(id));
    const stored = posts.put(items);
    items[1]!.title = 'Changed by the caller';
    await Promise.all([stored, posts.remove([1]), posts.put([post(3, { title: 'Later' })])]);
    await stable();
    expect(keysOf(list)).toEqual([3, 2, ...span(4, 2500)]);
    expect(textsOf(list, 0, 2)).toEqual(['Later', 'Post 2']);
    const logged = await recordsOf(tab.databaseName, 'changes');
    expect(Math.max(...logged.map((it) => it.change.items?.length ?? 0))).toBeLessThan(1001);
  });
});

describe('the items in memory', () => {
  it('are bounded by their size once their list is closed', async () => {
    const server = postServer(50);
    for (const it of server.items) it.title = it.title.padEnd(1_000_000);
    const { tab, posts, list } = showPosts(new Tab(), server);
    list.setRange({ start: 0, end: 50 });
    await stable();
    tab.destroy(list);
    const held = span(1, 50).filter((id) => tab.show(() => posts.item(id)).value());
    expect(held.length).toBeLessThan(35);
    await stable();
    expect(fetchedIds(server).length).toBe(50);
  });
});

describe('a change to one item', () => {
  it('wakes no list that lacks it', async () => {
    const [tab, server] = [new Tab(), postServer(3)];
    const { posts } = showPosts(tab, server);
    const list = tab.show(() => posts.list({ status: 'draft' }));
    const frames = await loaded(tab.record(list.data));
    frames.length = 0;
    await posts.put([edit(server, 1, { title: 'Saved' })]);
    await posts.update(
      2,
      (it) => ({ ...it, title: 'Mine' }),
      async () => undefined,
    );
    await posts.putLocal(post(-1));
    await stable();
    expect(frames).toEqual([]);
  });
});
