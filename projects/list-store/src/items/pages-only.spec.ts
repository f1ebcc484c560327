import { scrollList } from 'ngx-list-store/testing';
import { edit, keysOf, postServer, postsOf, scrollToEnd, span, textsOf } from '../../specs/posts';
import { withTable } from '../../specs/raw-database';
import { Tab } from '../../specs/tab';
import { stable } from '../../specs/waiting';

function pagesOf(tab: Tab, server, overrides = {}) {
  const fetchList = server.fetchWholePage;
  return postsOf(tab, server, { fetchList, fetchItems: undefined, ...overrides });
}

async function loseItems({ databaseName }: Tab, ids: number[]) {
  for (const id of ids) await withTable(databaseName, 'items', (it) => it.delete(`"posts"${id}`));
}

describe('a collection with no item fetcher', () => {
  for (const paging of ['offset', 'page', 'cursor'] as const) {
    it(`gets an item that is missing from the ${paging} page that holds it`, async () => {
      const server = postServer(600, paging);
      let tab = new Tab({ defaults: { staleTime: Infinity } });
      await scrollToEnd(tab.show(() => pagesOf(tab, server, { paging }).list({})));
      tab = await tab.restart();
      await loseItems(tab, span(395, 410));
      server.requests.length = 0;

      const list = tab.show(() => pagesOf(tab, server, { paging }).list({}));
      await scrollList(list, { start: 400, end: 402 });
      expect(textsOf(list, 400, 402)).toEqual(['Post 401', 'Post 402']);
      expect(keysOf(list)).toEqual(span(1, 600));
      expect(server.requests.length).toBeLessThanOrEqual(paging === 'cursor' ? 8 : 3);
    });

    it(`reloads an item with its ${paging} page`, async () => {
      const tab = new Tab();
      const server = postServer(300, paging);
      const posts = pagesOf(tab, server, { paging, versionOf: undefined });
      const list = tab.show(() => posts.list({}));
      await scrollToEnd(list);
      const item = tab.show(() => posts.item(150));
      edit(server, 150, { title: 'Edited' });
      await item.reload();
      expect([item.value()?.title, item.error()]).toEqual(['Edited', null]);
      expect(keysOf(list)).toEqual(span(1, 300));
    });
  }

  it('shows a missing item as failed while offline, until a retry', async () => {
    const server = postServer(100);
    let tab = new Tab({ defaults: { staleTime: Infinity } });
    await scrollToEnd(tab.show(() => pagesOf(tab, server).list({})));
    tab = await tab.restart();
    await loseItems(tab, [2]);
    server.fail();
    const list = tab.show(() => pagesOf(tab, server).list({}));
    await stable();
    expect(textsOf(list, 0, 3)).toEqual(['Post 1', 'failed', 'Post 3']);
    server.release();
    await list.retry();
    await stable();
    expect([...textsOf(list, 1, 2), list.listError()]).toEqual(['Post 2', null]);
  });

  it('gives item() what is stored, and otherwise says why it cannot', async () => {
    const server = postServer(100);
    let tab = new Tab();
    tab.show(() => pagesOf(tab, server).list({}));
    await stable();
    tab = await tab.restart();
    const posts = pagesOf(tab, server);
    const [stored, unknown] = [3, 99].map((id) => tab.show(() => posts.item(id)));
    await stable();
    expect(stored!.value()?.title).toBe('Post 3');
    expect(unknown!.error()?.message).toMatch(/99.*cannot be fetched by id.*fetchItem/);

    await scrollToEnd(tab.show(() => posts.list({})));
    expect([unknown!.value()?.title, unknown!.error()]).toEqual(['Post 99', null]);
  });

  it('refuses a page of ids, and names both remedies', async () => {
    const tab = new Tab();
    const server = postServer(3);
    const list = tab.show(() => pagesOf(tab, server, { fetchList: server.fetchList }).list({}));
    await stable();
    expect(list.listError()?.message).toMatch(/Return { items.*or add fetchItems or fetchItem/);
  });
});

describe('a bare array from fetchList', () => {
  for (const count of [0, 7, 120, 130]) {
    it(`is a page of items, in a list of ${count}`, async () => {
      const tab = new Tab();
      const server = postServer(count);
      const fetchList = async (...args: [any, any]) => (await server.fetchWholePage(...args)).items;
      const list = tab.show(() => pagesOf(tab, server, { fetchList }).list({}));
      await scrollList(list, { start: 0, end: 200 });
      expect(textsOf(list)).toEqual(server.items.map(({ title }) => title));
      expect([list.state(), list.total()]).toEqual(['fetched', undefined]);
    });
  }

  it('of ids is refused with the remedy', async () => {
    const tab = new Tab();
    const list = tab.show(() =>
      postsOf(tab, postServer(2), { fetchList: async () => [1, 2] }).list({}),
    );
    await stable();
    expect(list.listError()?.message).toMatch(/For ids, return { entries/);
  });
});
