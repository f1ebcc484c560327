import { listDescriptor } from 'ngx-list-store';
import { scrollList } from 'ngx-list-store/testing';
import { edit, idSource, keysOf, postServer, postsOf, span, textsOf } from '../../specs/posts';
import { QuirkyServer } from '../../specs/quirky-server';
import { Tab } from '../../specs/tab';
import { stable } from '../../specs/waiting';

describe('manualPaging', () => {
  const options = { manualPaging: true };
  const defaults = { networkPageSize: 20 };

  it('has a loadMore wait for the first page, if that is still under way', async () => {
    const tab = new Tab({ defaults });
    const list = tab.show(() => postsOf(tab, postServer(100)).list({}, options));
    await list.loadMore();
    expect(keysOf(list)).toEqual(span(1, 20));
  });

  for (const paging of ['offset', 'page', 'cursor'] as const) {
    it(`adds ${paging} pages only on loadMore, and loads every row`, async () => {
      const tab = new Tab({ defaults });
      const server = postServer(100, paging);
      const list = tab.show(() => postsOf(tab, server, { paging }).list({}, options));
      await stable();
      expect([list.data().length, list.state()]).toEqual([20, 'can-load-more']);
      for (let presses = 0; list.canLoadMore(); presses++) {
        const before = list.data().length;
        await list.loadMore();
        await stable();
        expect(list.data().length - before).toBeLessThanOrEqual(20);
        expect(textsOf(list)).toEqual(keysOf(list).map((id) => `Post ${id}`));
        if (presses > 7) return fail('The list does not end.');
      }
      expect(keysOf(list)).toEqual(span(1, 100));
    });

    it(`checks all its ${paging} pages on a refresh, and does not grow`, async () => {
      const tab = new Tab({ defaults });
      const server = postServer(300, paging);
      const list = tab.show(() => postsOf(tab, server, { paging }).list({}, options));
      await stable();
      for (let presses = 0; presses < 3; presses++) await list.loadMore();
      const { length } = list.data();
      for (let refreshes = 0; refreshes < 3; refreshes++) {
        edit(server, length, { title: `Edit ${refreshes}` });
        await list.fetchFirstPage();
        await stable();
        expect(textsOf(list, length - 1)).toEqual([`Edit ${refreshes}`]);
      }
      await list.loadMore();
      expect(keysOf(list)).toEqual(span(1, Math.max(length + 1, list.data().length)));
    });
  }

  it('loads only the rows in range once there is one, and still adds no page', async () => {
    const tab = new Tab({ defaults: { networkPageSize: 200 } });
    const list = tab.show(() => postsOf(tab, postServer(500)).list({}, options));
    await scrollList(list, { start: 190, end: 260 });
    expect(list.data().length).toBe(200);
    expect([textsOf(list, 100, 101), textsOf(list, 199)]).toEqual([['placeholder'], ['Post 200']]);
  });

  it('goes past first pages that the server has filtered empty', async () => {
    const tab = new Tab({ defaults });
    const server = new QuirkyServer(postServer(100), 'offset', { hides: (id) => id <= 40 });
    const { fetchList } = server;
    const list = tab.show(() => postsOf(tab, server.fake, { fetchList }).list({}, options));
    await stable();
    expect(keysOf(list)).toEqual(span(41, 60));
  });

  it('is an option of getList, beside the DestroyRef', async () => {
    const tab = new Tab({ defaults });
    const server = postServer(100);
    let close!: () => void;
    const destroyRef: any = {
      destroyed: false,
      onDestroy: (it) => ((close = it), () => undefined),
    };
    const list = tab.store.getList(listDescriptor('posts', {}), idSource(server), {
      destroyRef,
      manualPaging: true,
    });
    await stable();
    expect(list.data().slice(0, 100)).toEqual(span(1, 20));
    close();
    await list.loadMore();
    expect(server.requests.length).toBe(1);
  });
});
