import { listDescriptor } from 'ngx-list-store';
import { scrollList } from 'ngx-list-store/testing';
import { Follower } from '../../specs/following';
import { isResting } from '../../specs/histories/check';
import {
  idsOn,
  noteServer,
  type NoteServer,
  pagesDuring,
  save,
  showNotes,
} from '../../specs/notes';
import { httpError, loaded } from '../../specs/outbox';
import { idSource, keysOf, postServer, span } from '../../specs/posts';
import { Tab } from '../../specs/tab';
import { stable, until } from '../../specs/waiting';
import { Pager } from './pager';
import { Poller } from './poller';

const INTERVAL = 7777;

describe('a list with refreshInterval', () => {
  const timers = new Map<number, () => void>();
  let polls: jasmine.Spy;

  beforeEach(() => {
    const { setInterval, clearInterval } = window;
    timers.clear();
    polls = spyOn(Pager.prototype as any, 'poll').and.callThrough();
    spyOn(window, 'setInterval').and.callFake(((callback, ms) => {
      const timer = setInterval(ms === INTERVAL ? () => undefined : callback, ms);
      if (ms === INTERVAL) timers.set(timer, callback);
      return timer;
    }) as any);
    spyOn(window, 'clearInterval').and.callFake((timer: any) => {
      timers.delete(timer);
      clearInterval(timer);
    });
  });

  const fire = () => timers.forEach((callback) => callback());

  /** Lets one interval pass, and waits for the polls that it starts. */
  async function interval() {
    fire();
    await Promise.all(polls.calls.all().map((it) => it.returnValue));
    await stable();
  }

  const open = (server: NoteServer, overrides = {}, tab?) =>
    loaded(showNotes(server, overrides, { refreshInterval: INTERVAL }, tab));

  for (const paging of ['offset', 'page', 'cursor'] as const) {
    describe(`by ${paging}`, () => {
      it('costs one request at the top, and shows no loading', async () => {
        const { tab, server, list } = await open(noteServer(500, paging), { paging });
        await scrollList(list, { start: 0, end: 50 });
        const states = tab.record(() => `${list.state()} ${list.isFetchingFirstPage()}`);
        expect(await pagesDuring(server, interval)).toEqual([0]);
        expect(states).toEqual(['can-load-more false']);
      });

      it('costs at most three elsewhere, and sees an edit there', async () => {
        const { tab, server, list } = await open(noteServer(2000, paging), { paging });
        for (const start of [55, 110, 1000, 1019, 1040, 1980]) {
          await scrollList(list, { start, end: start + 20 });
          const states = tab.record(list.state);
          for (const version of [2, 3]) {
            save(server, start + 10, { version });
            expect((await pagesDuring(server, interval)).length).toBeLessThanOrEqual(3);
            expect(list.data().at(start + 9)).toEqual(
              jasmine.objectContaining({ item: jasmine.objectContaining({ version }) }),
            );
          }
          expect(states.length).toBe(1);
        }
      });

      it('reads on until it meets the old rows, and does not walk to the reader', async () => {
        const { tab, server, list } = await open(noteServer(2000, paging), { paging });
        await scrollList(list, { start: 1500, end: 1520 });
        await new Follower(tab, list).goTo(1501);
        for (const id of span(3001, 3200)) save(server, id, { rank: -id });
        expect((await pagesDuring(server, interval)).length).toBeLessThan(10);
        expect(keysOf(list).slice(0, 1700)).toEqual(idsOn(server).slice(0, 1700));
      });

      it('finds a row that has left, and a new one at the end', async () => {
        const { server, list } = await open(noteServer(100, paging), { paging });
        await scrollList(list, { start: 80, end: 100 });
        save(server, 2, { isOpen: false });
        await interval();
        save(server, 101);
        await interval();
        expect(keysOf(list)).toEqual(idsOn(server));
      });

      for (const count of [60, 100]) {
        it(`finds a new last row with no total, after "Load more" has shown all ${count}`, async () => {
          const server = noteServer(count, paging);
          const fetchList = async (isOpen, request) => {
            return { ...(await server.fetchList(isOpen, request)), total: undefined };
          };
          const options = { refreshInterval: INTERVAL, manualPaging: true };
          const { list } = await loaded(showNotes(server, { paging, fetchList }, options));
          await list.loadMore();
          save(server, 101);
          await interval();
          expect(list.data().length > count || list.canLoadMore()).toBeTrue();
          await list.loadMore();
          expect(keysOf(list)).toEqual(idsOn(server));
        });
      }
    });
  }

  it('stops reading on at a bound', async () => {
    const { server } = await open(noteServer(100));
    server.items.push(
      ...noteServer(9000)
        .items.slice(1000)
        .map((it) => ({ ...it, rank: -it.id })),
    );
    expect((await pagesDuring(server, interval)).length).toBeLessThan(25);
  });

  it('does not hold whenStable, until the reader waits for rows', async () => {
    const { server, list } = await open(noteServer(500));
    server.hold('list');
    fire();
    await server.whenHeld();
    expect([isResting(), list.state()]).toEqual([true, 'can-load-more']);
    list.setRange({ start: 50, end: 70 });
    expect([isResting(), list.state()]).toEqual([false, 'loading-more']);
    server.release();
    await stable();
    expect(list.data().length).toBeGreaterThan(100);
  });

  it('backs off, keeps its error while it tries, and heals', async () => {
    const { tab, server, list } = await open(noteServer(3));
    server.fail();
    await interval();
    const states = tab.record(list.state);
    const costs: number[] = [];
    for (let turn = 0; turn < 6; turn++) costs.push((await pagesDuring(server, interval)).length);
    expect([costs, states]).toEqual([[0, 1, 0, 0, 0, 1], ['error']]);
    server.release();
    save(server, 4);
    for (let turn = 0; turn < 8; turn++) await interval();
    expect([keysOf(list), list.listError()]).toEqual([[1, 2, 3, 4], null]);
  });

  it('honours Retry-After', async () => {
    const { server } = await open(noteServer(3));
    server.fail(httpError(429, { headers: new Headers({ 'Retry-After': '600' }) }));
    await interval();
    for (let turn = 0; turn < 70; turn++) await interval();
    expect([polls.calls.count(), server.requests.length]).toEqual([1, 3]);
  });

  it('rests while the page is hidden or offline, and polls as it returns', async () => {
    const { server, list } = await open(noteServer(1));
    const hidden = spyOnProperty(document, 'hidden').and.returnValue(true);
    await interval();
    hidden.and.returnValue(false);
    const onLine = spyOnProperty(navigator, 'onLine').and.returnValue(false);
    await interval();
    expect(polls).not.toHaveBeenCalled();
    save(server, 2);
    onLine.and.returnValue(true);
    window.dispatchEvent(new Event('online'));
    await until(() => list.data().length === 2);
  });

  it('is polled by one tab for all, and by another once that has closed', async () => {
    const heard = spyOn(Poller.prototype, 'hear').and.callThrough();
    const a = await open(noteServer(1));
    const { server } = a;
    const b = await open(server, {}, a.tab.another());
    await interval();
    const turns = () => heard.calls.allArgs().filter(([notice]) => !notice.outcome).length;
    await until(() => turns() === 2);
    for (const id of [2, 3, 4, 5]) {
      save(server, id);
      expect(await pagesDuring(server, interval)).toEqual([0]);
      await until(() => turns() === id + 1 && [a, b].every((it) => it.list.data().length === id));
    }
    const leader: any = polls.calls.mostRecent().object;
    a.tab.destroy(a.list);
    // Either tab may have won.
    const survivor = leader.isOpen ? await loaded(a.show(true)) : b.list;
    if (survivor !== b.list) b.tab.close();
    save(server, 6);
    for (let turn = 0; turn < 3; turn++) await interval();
    expect(survivor.data().length).toBe(6);
  });

  it("shows every tab a poll's failure, its healing, and an edit in its own view", async () => {
    const a = await open(noteServer(400));
    const { server } = a;
    const b = await open(server, {}, a.tab.another());
    await scrollList(a.list, { start: 100, end: 120 });
    await scrollList(b.list, { start: 300, end: 320 });
    const heard = spyOn(Poller.prototype, 'hear').and.callThrough();
    await interval();
    await until(() => heard.calls.count() === 4);
    server.fail();
    await interval();
    await until(() => [a, b].every(({ list }) => list.listError()?.operation === 'refresh'));
    server.release();
    for (const id of [111, 311]) save(server, id);
    for (let turn = 0; turn < 2; turn++) await interval();
    const versionAt = ({ list }, index) => list.data().at(index).item.version;
    await until(() => versionAt(a, 110) === 2 && versionAt(b, 310) === 2);
    expect([a.list.listError(), b.list.listError()]).toEqual([null, null]);
  });

  it('stops when it is closed, and works with getList', async () => {
    const [tab, server] = [new Tab(), postServer(2)];
    const options = { refreshInterval: INTERVAL };
    const list = tab.show(() =>
      tab.store.getList<any, any, any, any>(listDescriptor('posts', {}), idSource(server), options),
    );
    await stable();
    server.items.pop();
    await interval();
    tab.destroy(list);
    expect([keysOf(list), timers.size]).toEqual([[1], 0]);
  });

  it('refuses an interval that is no time', () => {
    expect(() => showNotes(noteServer(1), {}, { refreshInterval: 0 })).toThrowError(
      /refreshInterval is 0. Use a whole number from 1/,
    );
  });
});
