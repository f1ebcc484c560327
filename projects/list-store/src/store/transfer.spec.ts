import { PLATFORM_ID, TransferState } from '@angular/core';
import { scrollList } from 'ngx-list-store/testing';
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
import { movableClock } from '../../specs/tabs';
import { stable, until } from '../../specs/waiting';

async function renderThenHydrate(
  server,
  options: object = {},
  definition: object = {},
  meanwhile?: (databaseName: string) => Promise<unknown>,
) {
  const [sent, received] = [new TransferState(), new TransferState()];
  const renderer = new Tab(options, [
    { provide: PLATFORM_ID, useValue: 'server' },
    { provide: TransferState, useValue: sent },
  ]);
  renderer.show(() => postsOf(renderer, server, definition).list({}));
  await stable();
  for (const [key, value] of Object.entries(JSON.parse(sent.toJson()))) {
    received.set<unknown>(key as any, value);
  }
  await meanwhile?.(renderer.databaseName);
  server.requests.length = 0;
  const tab = new Tab({ databaseName: renderer.databaseName }, [
    { provide: TransferState, useValue: received },
  ]);
  const posts = postsOf(tab, server, definition);
  return { renderer, tab, posts, list: tab.show(() => posts.list({})) };
}

describe('a list that a server rendered', () => {
  for (const paging of ['offset', 'cursor'] as const) {
    it(`shows at once with no request, and pages on by ${paging}`, async () => {
      const server = postServer(100, paging);
      const { renderer, list } = await renderThenHydrate(server, {}, { paging });
      expect(textsOf(list, 0, 2)).toEqual(['Post 1', 'Post 2']);
      await stable();
      expect([server.requests, renderer.store.storage()]).toEqual([[], { mode: 'memory' }]);
      await scrollList(list, { start: 90, end: 100 });
      expect(keysOf(list)).toEqual(span(1, 100));
    });
  }

  it('keeps dates, and fetches the items that JSON would alter', async () => {
    const server = postServer(0);
    server.items = [post(1, { title: new Date(5) as any }), post(2, { title: new Set() as any })];
    const { list } = await renderThenHydrate(server);
    await stable();
    expect<unknown>([textsOf(list), fetchedIds(server)]).toEqual([[new Date(5), new Set()], [2]]);
  });

  describe('a week ago', () => {
    const WEEK = 7 * 86_400_000;
    const renderLongAgo = (server, meanwhile) => {
      const setClock = movableClock();
      setClock(-WEEK);
      return renderThenHydrate(server, {}, {}, async (databaseName) => {
        setClock(0);
        server.items = [edit(server, 2, { title: 'Newer' }), post(3)];
        const tab = new Tab({ databaseName });
        await meanwhile(tab, postsOf(tab, server));
        (await tab.restart()).close();
      });
    };

    it('is refreshed', async () => {
      const { list } = await renderLongAgo(postServer(2), () => undefined);
      expect(textsOf(list)).toEqual(['Post 1', 'Post 2']);
      await stable();
      expect(textsOf(list)).toEqual(['Newer', 'Post 3']);
    });

    it('gives way to newer rows on disk', async () => {
      const server = postServer(2);
      const { list } = await renderLongAgo(server, async (tab, posts) => {
        tab.show(() => posts.list({}));
        await stable();
        server.fail();
      });
      await until(() => `${textsOf(list)}` === 'Newer,Post 3');
      expect(list.total()).toBe(2);
    });

    it('does not bring back an id that was removed since', async () => {
      const server = postServer(2);
      const { list } = await renderLongAgo(server, async (_, posts) => {
        await posts.remove([1]);
        server.fail();
      });
      await until(() => keysOf(list).length === 1);
      expect(keysOf(list)).toEqual([2]);
    });

    for (const [deed, act, kept] of [
      ['a removal', (_, posts) => posts.remove([1]), ['"posts"2']],
      ['a sign-out', (tab) => tab.store.clear(), []],
    ] as const) {
      it(`neither keeps nor stores an item that ${deed} has taken since`, async () => {
        const server = postServer(2);
        const { tab, posts } = await renderLongAgo(server, async (...args: [any, any]) => {
          await act(...args);
          server.fail();
        });
        const ref = tab.show(() => posts.item(1));
        await until(() => ref.value() === undefined);
        await tab.restart();
        const records = await recordsOf(tab.databaseName, 'items');
        expect<unknown>(records.map(({ key }) => key)).toEqual(kept);
      });
    }
  });

  it('is older than a removal in a tab that has slept, which stops its monotonic clock', async () => {
    const [server, sleeper, setClock] = [postServer(2), new Tab(), movableClock()];
    const { databaseName } = sleeper;
    setClock(3_600_000);
    const { list } = await renderThenHydrate(server, { databaseName }, {}, () => {
      setClock(3_601_000);
      return postsOf(sleeper, server).remove([1]);
    });
    await until(() => keysOf(list).length === 1);
    expect(keysOf(list)).toEqual([2]);
  });

  it('is not shown to another account', async () => {
    const server = postServer(2);
    const { list } = await renderThenHydrate(server, { account: 'ann' });
    expect(list.data().length).toBe(0);
  });

  it('is not sent if transferState is off', async () => {
    const { list } = await renderThenHydrate(postServer(2), { transferState: false });
    expect(list.data().length).toBe(0);
  });
});
