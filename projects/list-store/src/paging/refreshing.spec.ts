import { scrollList } from 'ngx-list-store/testing';
import { drop, keysOf, post, postServer, showIds, span } from '../../specs/posts';
import { Tab } from '../../specs/tab';
import { stable } from '../../specs/waiting';

const DEEP = { start: 5000, end: 5015 };

async function deepList(paging) {
  const server = postServer(6000, paging);
  const tab = new Tab();
  const list = showIds(tab, server, { paging });
  await scrollList(list, DEEP);
  server.requests.length = 0;
  return { server, tab, list };
}

describe('a refresh at row 5,000', () => {
  for (const paging of ['offset', 'page']) {
    it(`of an unchanged ${paging} list takes three requests`, async () => {
      const { server, list } = await deepList(paging);
      const before = keysOf(list);
      await list.fetchFirstPage();
      expect(keysOf(list).slice(0, before.length)).toEqual(before);
      expect(server.requests.length).toBeLessThanOrEqual(3);
    });

    it(`of a changed ${paging} list checks the rows in view, and few more`, async () => {
      const { server, list } = await deepList(paging);
      server.items.unshift(post(9001), post(9002));
      server.items.splice(5008, 0, post(9003));
      drop(server, [700, 701, 702, 5003]);
      await list.fetchFirstPage();
      const at = list.data().indexOfKey(5001);
      expect(keysOf(list).slice(at, at + 7)).toEqual([5001, 5002, 5004, 5005, 5006, 9003, 5007]);
      expect(server.requests.length).toBeLessThanOrEqual(4);

      expect(keysOf(list)).toContain(700);
      await scrollList(list, { start: 695, end: 710 });
      expect(keysOf(list)).not.toContain(700);
    });
  }

  it('walks fresh cursors as far as the view, and keeps the rows meanwhile', async () => {
    const { server, tab, list } = await deepList('cursor');
    await scrollList(list, { start: 1000, end: 1015 });
    const lengths = tab.record(() => list.data().length);
    await list.fetchFirstPage();
    await stable();
    expect(server.requests.length).toBe(18);
    expect(Math.min(...lengths)).toBeGreaterThan(5015);
  });

  it('leaves the old tail usable offline', async () => {
    const { server, tab, list } = await deepList('offset');
    await scrollList(list, { start: 0, end: 10 });
    await list.fetchFirstPage();
    server.fail();
    const offline = showIds(await tab.restart(), server);
    expect(await scrollList(offline, { start: 3000, end: 3002 })).toEqual([3001, 3002]);
  });

  it('drops the tail if the first page is the whole list', async () => {
    const { server, list } = await deepList('offset');
    server.items.length = 10;
    await list.fetchFirstPage();
    expect([keysOf(list), list.state()]).toEqual([span(1, 10), 'fetched']);
  });
});

describe('a refresh', () => {
  it('follows a load-more, and has the last word', async () => {
    const server = postServer(200);
    const list = showIds(new Tab(), server);
    await stable();
    server.hold();
    void list.loadMore();
    const loadMore = await server.whenHeld();
    server.items = [post(7)];
    const refreshed = list.fetchFirstPage();
    server.release();
    await refreshed;
    expect([loadMore.state, keysOf(list)]).toEqual(['answered', [7]]);
  });

  it('that is asked for during another follows it, and many become one', async () => {
    const server = postServer(2);
    server.hold();
    const list = showIds(new Tab(), server);
    await server.whenHeld();
    server.items = [post(7)];
    const refreshes = span(1, 5).map(() => list.fetchFirstPage());
    server.release();
    await refreshes[0];
    expect([keysOf(list), server.requests.length]).toEqual([[7], 2]);
  });

  it('that finds new ids at the top makes closed lists of the type stale', async () => {
    const server = postServer(2);
    let tab = new Tab();
    const idsOfClosedList = async () => {
      const closed = showIds(tab, server, {}, { search: 'closed' });
      await stable();
      tab.destroy(closed);
      return keysOf(closed);
    };
    await idsOfClosedList();
    const list = showIds(tab, server);
    await stable();
    server.items.push(post(3));
    await list.fetchFirstPage();
    expect(await idsOfClosedList()).toEqual([1, 2]);

    server.items.unshift(post(9));
    await list.fetchFirstPage();
    tab = await tab.restart();
    expect(await idsOfClosedList()).toEqual([9, 1, 2, 3]);
  });
});
