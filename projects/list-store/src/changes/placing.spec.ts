import { paginate } from 'ngx-list-store';
import { createOutbox } from 'ngx-list-store/outbox';
import { scrollList } from 'ngx-list-store/testing';
import { Follower } from '../../specs/following';
import { byRank, idsOn, note, noteServer, pagesDuring, save, showNotes } from '../../specs/notes';
import { drained, loaded } from '../../specs/outbox';
import { keysOf, scrollToEnd, span } from '../../specs/posts';
import { deferred, stable, until } from '../../specs/waiting';

const open = (count: number, overrides = {}, options = {}) =>
  loaded(showNotes(noteServer(count, overrides['paging']), overrides, options));

async function focus() {
  window.dispatchEvent(new Event('focus'));
  await stable();
}

describe('with compare', () => {
  it('a put row goes to its place in every list and tab, open or closed, with no request', async () => {
    const { tab, server, notes, list, show } = await open(3);
    tab.destroy(await loaded(show(null)));
    const other = await loaded(showNotes(server, {}, {}, tab.another()));
    const pages = await pagesDuring(server, async () => {
      await notes.put([
        save(server, 9),
        save(server, 8, { rank: 15 }),
        save(server, 3, { rank: 1 }),
      ]);
      await until(() => other.list.data().length === 5);
    });
    const reopened = await loaded(showNotes(server, {}, {}, await tab.restart()).show(null));
    expect([list, other.list, reopened].map(keysOf)).toEqual(span(1, 3).map(() => [3, 1, 8, 2, 9]));
    expect([pages, other.list.total()]).toEqual([[], 5]);
  });

  it('an update moves its row at once, and back if it fails', async () => {
    const { notes, list } = await open(3);
    const saved = deferred();
    const updated = notes.update(
      1,
      (it) => ({ ...it, rank: 25 }),
      () => saved.promise,
    );
    expect(keysOf(list)).toEqual([2, 1, 3]);
    saved.reject(new Error('refused'));
    await expectAsync(updated).toBeRejected();
    expect(keysOf(list)).toEqual([1, 2, 3]);
  });

  it("a row that sorts past the known ones waits, unless it is the user's own", async () => {
    const { server, notes, list } = await open(200);
    await notes.put([save(server, 300), save(server, 5, { rank: 1500 })]);
    await notes.putLocal(note(-1, { rank: 1000 }));
    expect(keysOf(list)).toEqual([1, 2, 3, 4, ...span(6, 60), -1]);
    await scrollToEnd(list);
    expect(keysOf(list).filter((id) => id > 0)).toEqual(idsOn(server));
    expect(keysOf(list).indexOf(-1)).toBe(98);
  });

  it('a row that was never loaded comes when it sorts among the known ones', async () => {
    const { tab, server, notes, list } = await open(200);
    await loaded(tab.show(() => notes.item(150)));
    await notes.put([save(server, 150, { rank: 1 })]);
    expect([keysOf(list).slice(0, 2), list.total()]).toEqual([[150, 1], 200]);
  });

  it('a row finds its island, and none shows in a hole', async () => {
    const { server, notes, list } = await open(5000, {}, { randomAccess: true });
    await scrollList(list, { start: 3000, end: 3020 });
    await notes.put([save(server, 9001, { rank: 30_105 }), save(server, 9002, { rank: 20_005 })]);
    const rows = list.data();
    expect([rows.indexOfKey(9001) - rows.indexOfKey(3010), rows.indexOfKey(9002)]).toEqual([1, -1]);
  });

  it('a placed id proves no joint', async () => {
    const { server, notes, list } = await open(300);
    await notes.put([note(998, { rank: 591 }), note(999, { rank: 592 })]);
    // The server has moved both far down, to where the next page now begins.
    save(server, 998, { rank: 1101 });
    save(server, 999, { rank: 1102 });
    server.items = server.items.filter(({ id }) => id > 53);
    await scrollToEnd(list, 20);
    expect(keysOf(list).filter((id) => id > 53)).toEqual(idsOn(server));
  });

  const faulty = {
    throws: () => JSON.parse('{'),
    'gives no number': () => undefined,
    'disagrees with the server': (a, b) => byRank(b, a),
  };
  for (const [name, compare] of Object.entries(faulty)) {
    it(`that ${name}, no row is lost, the server's order wins, and development says so`, async () => {
      const warn = spyOn(console, 'warn');
      const { server, notes, list } = await open(100, { compare });
      await notes.put([save(server, 999, { rank: 5 }), save(server, 998, { rank: 25 })]);
      await notes.putLocal(note(-1));
      expect(keysOf(list).slice(0, 4)).toEqual([-1, 999, 998, 1]);
      await list.fetchFirstPage();
      await scrollToEnd(list);
      expect([keysOf(list), list.listError()]).toEqual([[-1, ...idsOn(server)], null]);
      expect(warn.calls.allArgs().map(([text]) => text)).toEqual([
        jasmine.stringMatching(/compare (failed|disagrees)/),
      ]);
    });
  }
});

describe('without compare', () => {
  it('new rows go first, the latest first, whichever way they came', async () => {
    const { tab, server, notes, list } = await open(1, { compare: undefined });
    const outbox = tab.show(() => createOutbox(notes, { create: server.create }));
    await outbox.create(note(-1));
    await drained(outbox);
    await notes.put([note(50)]);
    await notes.putLocal(note(-2));
    await notes.put([note(51, { isOpen: false }), note(52)]);
    await notes.update(
      51,
      (it) => ({ ...it, isOpen: true }),
      async () => undefined,
    );
    await notes.promote(-2, note(53));
    expect(keysOf(list)).toEqual([51, 52, -2, 50, -1, 1]);
  });
});

for (const compare of [byRank, undefined]) {
  for (const paging of ['offset', 'page', 'cursor']) {
    describe(`pushed rows, by ${paging} and with${compare ? '' : 'out'} compare,`, () => {
      async function pushed(count: number) {
        const page = await open(300, { compare, paging });
        const items = span(1001, 1000 + count).map((id) => save(page.server, id, { rank: -id }));
        await Promise.all(items.map((item) => page.notes.put([item])));
        return page;
      }

      it('keep the order as the reader pages on and turns back', async () => {
        const { server, list } = await pushed(500);
        const pages = await pagesDuring(server, () => scrollList(list, { start: 540, end: 560 }));
        expect(pages.at(-1)).toBeGreaterThan(490);
        expect(pages.length).toBeLessThan(paging === 'page' ? 4 : 3);
        await scrollToEnd(list);
        expect([keysOf(list), list.total()]).toEqual([idsOn(server), 800]);
      });

      it('outlast a refresh until a page shows their neighbours without them', async () => {
        const { tab, server, list } = await pushed(200);
        server.items = server.items.filter(({ id }) => id !== 1040);
        await list.fetchFirstPage();
        expect(keysOf(list).slice(0, 201)).toEqual([...span(1001, 1200).reverse(), 1]);
        await new Follower(tab, list).goTo(1050);
        expect(keysOf(list).slice(0, 200)).toEqual(idsOn(server).slice(0, 200));
      });
    });
  }
}

describe('total', () => {
  it('follows rows that the list never loaded, once each, and needs no refresh for it', async () => {
    const { server, notes, list, show } = await open(512);
    const search = show(null);
    await loaded(search);
    await scrollList(search, { start: 300, end: 345 });
    const closed = span(301, 330).map((id) => save(server, id, { isOpen: false }));
    await Promise.all([notes.put(closed), notes.put(closed)]);
    const close = (it) => ({ ...it, isOpen: false });
    for (const id of span(331, 335)) await notes.update(id, close, async () => undefined);
    await notes.remove(span(336, 340));
    await notes.remove([340]);
    expect(list.total()).toBe(472);
  });

  it('causes no refresh after a change whose effect is known', async () => {
    const { tab, server, notes, list } = await open(512);
    await loaded(tab.show(() => notes.item(400)));
    await notes.put([save(server, 400, { isOpen: false }), save(server, 2, { isOpen: false })]);
    expect([list.total(), await pagesDuring(server, focus)]).toEqual([510, []]);
  });

  it('is asked for at the next focus or opening if a change had an unknown effect', async () => {
    const { tab, server, notes, list, show } = await open(512);
    tab.destroy(await loaded(show(null)));
    await notes.put([save(server, 900), save(server, 400, { isOpen: false }), save(server, 901)]);
    expect([list.total(), list.state()]).toEqual([512, 'can-load-more']);
    await focus();
    expect([list.total(), (await loaded(show(null))).total()]).toEqual([513, 514]);
    expect(await pagesDuring(server, focus)).toEqual([]);
  });

  it('keeps a push that came during a later page', async () => {
    const { server, notes, list } = await open(200);
    server.hold('list');
    const more = list.loadMore();
    await server.whenHeld('list');
    await notes.put([save(server, 900, { rank: 1 })]);
    server.release();
    await more;
    expect([list.total(), keysOf(list)[0]]).toEqual([201, 900]);
  });

  it('outranks the unchecked ids of a table', async () => {
    const { tab, server, list } = await open(200);
    await scrollToEnd(list);
    const pages = tab.show(() => paginate(list));
    await stable();
    server.items = server.items.filter(({ id }) => id <= 100 || id > 150);
    await list.fetchFirstPage();
    expect(pages.length()).toBe(150);
    pages.goTo({ pageIndex: 99 });
    await stable();
    expect(pages.items().map(({ id }) => id)).toEqual(span(176, 200));
  });
});
