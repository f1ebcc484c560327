import { postServer, postsOf, span, textsOf } from '../../specs/posts';
import { Tab } from '../../specs/tab';
import { nextTask, stable, until } from '../../specs/waiting';

function openMany(count: number, defaults = {}) {
  const [tab, server] = [new Tab({ storage: 'memory', defaults }), postServer(100)];
  const posts = postsOf(tab, server);
  server.hold();
  const show = (search: string) => tab.show(() => posts.list({ search }));
  const held = () => server.requests.filter(({ state }) => state === 'held');
  return { server, held, show, lists: span(1, count).map((it) => show(`${it}`)) };
}

describe('a store with 500 lists', () => {
  it('has eight requests under way, and fetches the first rows before further pages', async () => {
    const { server, held, lists } = openMany(500);
    while (textsOf(lists[0]!, 0, 1)[0] !== 'Post 1') {
      await until(() => held().length === 8);
      held()[0]!.release();
      await nextTask();
      expect(held().length).toBeLessThanOrEqual(8);
    }
    expect(server.requests.length).toBeLessThan(40);
    server.release();
    await stable();
    expect(lists.filter((it) => it.data().length !== 60)).toEqual([]);
  });

  it('lets a list that is on screen go first', async () => {
    const { held, show } = openMany(500);
    await until(() => held().length === 8);
    show('on screen').setRange({ start: 0, end: 10 });
    await nextTask();
    held()[0]!.release();
    await until(() => held().length === 8);
    expect(held().at(-1)!.params).toEqual({ search: 'on screen' });
  });

  it('starts a timeout when its request is sent', async () => {
    jasmine.clock().install();
    try {
      const { server, held, lists } = openMany(40, { timeout: 1000 });
      while (lists.some((it) => it.data().length === 0 && !it.listError())) {
        await nextTask();
        jasmine.clock().tick(600);
        for (const request of held()) request.release();
      }
      server.release();
      expect(lists.flatMap((it) => it.listError() ?? [])).toEqual([]);
    } finally {
      jasmine.clock().uninstall();
    }
  });
});
