import { httpError, loaded, reconnect } from '../../specs/outbox';
import {
  drop,
  edit,
  fetchedIds,
  post,
  postServer,
  postsOf,
  requestsOf,
  textsOf,
} from '../../specs/posts';
import { recordsOf } from '../../specs/raw-database';
import { Tab } from '../../specs/tab';
import { movableClock } from '../../specs/tabs';
import { stable, until } from '../../specs/waiting';

const DAY = 86_400_000;

function showItem(tab = new Tab(), server = postServer(3), overrides = {}) {
  const posts = postsOf(tab, server, overrides);
  return { tab, server, posts, item: tab.show(() => posts.item(1)) };
}

describe('an open item', () => {
  it('shows an old copy with no loading, and checks it', async () => {
    const move = movableClock();
    const { tab, server } = await loaded(showItem());
    await until(async () => (await recordsOf(tab.databaseName, 'items')).length > 0);
    edit(server, 1, { title: 'New' });
    move(5 * DAY);
    server.hold();
    const { item } = showItem(tab.another(), server);
    await server.whenHeld();
    expect([item.value()?.title, item.isLoading()]).toEqual(['Post 1', false]);
    server.release();
    await stable();
    expect(item.value()?.title).toBe('New');
  });

  it('asks for nothing while its copy is fresh, or a list has just seen its version', async () => {
    const move = movableClock();
    const { tab, server, posts } = await loaded(showItem());
    await loaded(tab.show(() => posts.item(1)));
    move(DAY);
    await loaded(tab.show(() => posts.list({})));
    await loaded(tab.show(() => posts.item(1)));
    expect(fetchedIds(server)).toEqual([1, 2, 3]);
  });

  const occasions = {
    focus: () => window.dispatchEvent(new Event('focus')),
    reconnecting: reconnect,
  };
  for (const [name, occur] of Object.entries(occasions)) {
    it(`is checked on ${name}, once it is old`, async () => {
      const move = movableClock();
      const { server, item } = await loaded(showItem());
      edit(server, 1, { title: 'New' });
      await loaded(occur());
      expect(item.value()?.title).toBe('Post 1');
      move(DAY);
      occur();
      await until(() => item.value()?.title === 'New');
    });
  }

  it('is checked by the time that refresh() resolves', async () => {
    const { server, posts, item } = await loaded(showItem());
    edit(server, 1, { title: 'New' });
    await posts.refresh();
    expect(item.value()?.title).toBe('New');
  });

  it('keeps its copy through an outage, and says so if the item has gone or is denied', async () => {
    const { server, posts, item } = await loaded(showItem());
    server.fail();
    await posts.refresh();
    expect([item.value()?.title, item.error()]).toEqual(['Post 1', null]);
    server.release();
    drop(server, [1]);
    await posts.refresh();
    expect(item.error()?.type).toBe('not-found');

    const other = await loaded(showItem());
    other.server.fail(httpError(403));
    await other.posts.refresh();
    expect([other.item.value(), other.item.error()?.status]).toEqual([undefined, 403]);
  });
});

describe('a list that takes its parameter from item()', () => {
  it("follows a new item to the server's id", async () => {
    const { tab, server, posts } = showItem();
    await posts.putLocal(post(-1));
    const draft = tab.show(() => posts.item(-1));
    await loaded(tab.show(() => posts.list(() => ({ search: `${draft.value()?.id}` }))));
    await loaded(await posts.promote(-1, post(9)));
    expect(requestsOf(server, 'list').map(({ params }) => params?.search)).toEqual(['-1', '9']);
  });
});

describe('pages that have less of an item', () => {
  function open(overrides = {}, server = postServer(3), tab = new Tab()) {
    const fetchItems = async (ids) =>
      (await server.fetchItems(ids)).map((it) => ({ ...it, body: `Body ${it.version}` }));
    const posts = postsOf(tab, server, {
      fetchList: server.fetchWholePage,
      fetchItems,
      ...overrides,
    });
    const showItem = (): any => tab.show(() => posts.item(1));
    return { tab, server, posts, showItem, list: tab.show(() => posts.list({})) };
  }

  for (const summaries of [false, true]) {
    it(`take no field away, in any tab or on disk, with summaries: ${summaries}`, async () => {
      const a = await loaded(open({ summaries }));
      const item = a.showItem();
      await item.reload();
      const b = await loaded(open({ summaries }, a.server, a.tab.another()));
      await b.list.fetchFirstPage();
      await a.list.fetchFirstPage();
      const later = await loaded(open({ summaries }, a.server, await b.tab.restart()));
      const again = await loaded(later.showItem());
      expect([item.value().body, again.value().body]).toEqual(['Body 1', 'Body 1']);
      expect(fetchedIds(a.server)).toEqual([1]);
    });
  }

  it('show at once as summaries, while item() alone fetches the whole', async () => {
    const { server, list, showItem } = await loaded(open({ summaries: true }));
    expect([textsOf(list).length, fetchedIds(server)]).toEqual([3, []]);
    server.hold();
    const item = showItem();
    await server.whenHeld();
    expect([item.value().title, item.value().body, item.isLoading()]).toEqual([
      'Post 1',
      undefined,
      true,
    ]);
    server.release();
    await stable();
    expect([item.value().body, item.isLoading()]).toEqual(['Body 1', false]);
  });

  it('make the whole item due with a new version, and keep the old body meanwhile', async () => {
    const { server, list, showItem } = await loaded(open({ summaries: true }));
    const item = await loaded(showItem());
    edit(server, 1, { title: 'New' });
    edit(server, 2, { title: 'Also new' });
    server.hold('items');
    await list.fetchFirstPage();
    await server.whenHeld();
    expect([item.value().title, item.value().body]).toEqual(['New', 'Body 1']);
    server.release();
    await stable();
    expect([item.value().body, fetchedIds(server)]).toEqual(['Body 2', [1, 1]]);
  });

  it('are refused as summaries if nothing fetches the whole', () => {
    expect(() => open({ summaries: true, fetchItems: undefined })).toThrowError(/fetchItem/);
  });
});
