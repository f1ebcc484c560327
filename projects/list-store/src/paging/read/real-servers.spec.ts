import type { Paging } from 'ngx-list-store';
import { scrollList } from 'ngx-list-store/testing';
import { keysOf, post, postServer, scrollToEnd, showIds, span } from '../../../specs/posts';
import { type Quirks, QuirkyServer } from '../../../specs/quirky-server';
import { Tab } from '../../../specs/tab';
import { stable } from '../../../specs/waiting';

const POSITIONS = ['offset', 'page'] as const;
const SIX = span(9001, 9006);

function open(count: number, paging: Paging, quirks: Quirks, defaults = {}) {
  if (!jasmine.isSpy(console.warn)) spyOn(console, 'warn');
  const server = new QuirkyServer(postServer(count, paging), paging, quirks);
  const fetchList = ({ params }, request) => server.fetchList(params, request);
  const list = showIds(new Tab({ defaults }), server.fake, { paging, fetchList });
  return { server, list, requests: server.fake.requests };
}

async function read(...args: Parameters<typeof open>) {
  const opened = open(...args);
  await scrollToEnd(opened.list, 200);
  return opened;
}

function expectWhole(list, ids: number[]) {
  expect(list.listError()?.message).toBeUndefined();
  expect(keysOf(list).join()).toBe(ids.join());
  expect(list.state()).toBe('fetched');
}

describe('featured ids', () => {
  for (const paging of [...POSITIONS, 'cursor'] as const) {
    it(`that head every ${paging} page come first, and then all the others`, async () => {
      const { list } = await read(300, paging, { featured: { ids: SIX } });
      expectWhole(list, [...SIX, ...span(1, 300)]);
    });

    const kinds: Record<string, Quirks['featured']> = {
      'end every page': { ids: SIX, at: 'end' },
      'lie in the middle of every page': { ids: SIX, at: 'middle' },
      'head the first page only': { ids: SIX, on: 'the first page' },
      'head the later pages only': { ids: SIX, on: 'later pages' },
      'are in the list too': { ids: [7, 130, 131, 299] },
      'take the room of others': { ids: SIX, isWithinLimit: true },
    };
    for (const [name, featured] of Object.entries(kinds)) {
      it(`that ${name} lose no id with ${paging} paging`, async () => {
        const { list, server } = await read(300, paging, { featured });
        const others = keysOf(list).filter((id) => !server.isFeatured(id));
        expect(others.join()).toBe(`${server.postsIn({}).map(({ id }) => id)}`);
        expect(keysOf(list).length - others.length).toBe(featured!.ids.length);
        expect(list.state()).toBe('fetched');
      });
    }
  }
});

describe('a server that filters a page after cutting it', () => {
  const filters = {
    'ids 101 to 250': (id) => id > 100 && id <= 250,
    'the first 130 ids': (id) => id <= 130,
    'the last 200 ids': (id) => id > 400,
    'every third id': (id) => id % 3 === 0,
    'nine ids in ten': (id) => id % 10 !== 0,
  };
  for (const paging of [...POSITIONS, 'cursor'] as const) {
    for (const [name, hides] of Object.entries(filters)) {
      it(`of ${name} is read whole by ${paging}, in a small multiple of its ten pages`, async () => {
        const { list, requests } = await read(600, paging, { hides });
        expectWhole(
          list,
          span(1, 600).filter((id) => !hides(id)),
        );
        expect(requests.length).toBeLessThanOrEqual(40);
      });
    }
  }

  it('gives up after many empty pages, and a retry goes on from there', async () => {
    const hides = (id) => id > 50 && id <= 3500;
    const { list } = await read(3600, 'offset', { hides, saysMore: true });
    expect(list.listError()?.message).toMatch(/many pages in a row had nothing new/);
    await list.retry();
    await scrollToEnd(list);
    expectWhole(list, [...span(1, 50), ...span(3501, 3600)]);
  });
});

describe('an order that is not steady', () => {
  for (const paging of POSITIONS) {
    for (const total of [undefined, 'none'] as const) {
      it(`is named in an error, by ${paging} with ${total ?? 'a'} total`, async () => {
        const { list, requests } = await read(300, paging, { ties: 300, total });
        expect(list.listError()?.message).toMatch(/the order of the list changes.*unique field/);
        expect(requests.length).toBeLessThan(20);
      });
    }

    it(`among a few ids that tie loses none of them, by ${paging}`, async () => {
      const { list } = await read(600, paging, { ties: 4 });
      expect(keysOf(list).sort((a, b) => a - b)).toEqual(span(1, 600));
      expect(list.state()).toBe('fetched');
    });
  }
});

describe('the end of a list', () => {
  for (const paging of POSITIONS) {
    for (const pastEnd of ['last page', 'first page', 404, 416] as const) {
      for (const count of [10, 120, 137]) {
        it(`of ${count} is found by ${paging} with no total, when "${pastEnd}" lies past it`, async () => {
          const { list, requests } = await read(count, paging, { pastEnd, total: 'none' });
          expectWhole(list, span(1, count));
          expect(requests.length).toBeLessThanOrEqual(count / 60 + 6);
        });
      }
    }

    for (const total of [100, 5000, 'page length'] as const) {
      it(`is not taken from a false total of ${total}, by ${paging}`, async () => {
        expectWhole((await read(300, paging, { total })).list, span(1, 300));
      });
    }

    for (const [depth, networkPageSize] of [
      [10_000, 100],
      [1000, 60],
      [750, 60],
    ] as const) {
      it(`is reached by ${paging} when nothing past row ${depth} may be asked for`, async () => {
        const { list } = await read(depth, paging, { depth }, { networkPageSize });
        expectWhole(list, span(1, depth));
      });
    }
  }

  it('is an empty page that repeats its cursor', async () => {
    const { list } = await read(130, 'cursor', { repeatsLastCursor: true, total: 'none' });
    expectWhole(list, span(1, 130));
  });

  for (const count of [10, 60]) {
    it(`is not believed in silence when every page number gives the same ${count} ids`, async () => {
      const warn = spyOn(console, 'warn');
      const fetchList = async () => ({ entries: span(1, count) });
      const list = showIds(new Tab(), postServer(0), { paging: 'page', fetchList });
      await scrollToEnd(list);
      const said = list.listError()?.message ?? warn.calls.mostRecent().args[0];
      expect(said).toMatch(/fetchList (ignores|sends) the/);
    });
  }
});

describe('cursors that the server has forgotten', () => {
  for (const deadCursor of [400, 410, 'first page'] as const) {
    it(`and answers with "${deadCursor}" are walked afresh, with no row taken away`, async () => {
      const { list, server } = open(200, 'cursor', { deadCursor });
      await scrollList(list, { start: 70, end: 80 });
      const lengths = new Tab().record(() => list.data().length);
      server.forgetCursors();
      expect(await scrollList(list, { start: 190, end: 191 })).toEqual([191]);
      expectWhole(list, span(1, 200));
      expect(Math.min(...lengths)).toBeGreaterThanOrEqual(120);
    });
  }

  it('and answers with 500 are walked afresh by a retry', async () => {
    const { list, server } = open(200, 'cursor', { deadCursor: 500 });
    await stable();
    server.forgetCursors();
    await scrollList(list, { start: 190, end: 191 });
    expect(list.listError()?.status).toBe(500);
    await list.retry();
    expectWhole(list, span(1, 200));
  });

  it('as soon as it gives them are an error, not a loop', async () => {
    const { list, server, requests } = open(200, 'cursor', { deadCursor: 400 });
    const { fetchWholePage } = server.fake;
    spyOn(server.fake as any, 'fetchWholePage').and.callFake((query, request) => {
      server.forgetCursors();
      return fetchWholePage(query, request);
    });
    await scrollToEnd(list);
    expect(list.listError()?.status).toBe(400);
    expect(requests.length).toBeLessThanOrEqual(4);
  });
});

describe('pages of a fixed size', () => {
  const django: Quirks = { fixedSize: 25, pastEnd: 404, saysMore: true };

  it('take three requests to open', async () => {
    const { list, requests } = open(2000, 'page', django);
    await scrollList(list, { start: 0, end: 10 });
    expect([keysOf(list).length, requests.length]).toEqual([50, 3]);
  });

  for (const paging of POSITIONS) {
    it(`take one request each by ${paging} with overlap: 0`, async () => {
      const { list, requests } = await read(2000, paging, django, { overlap: 0 });
      expectWhole(list, span(1, 2000));
      expect(requests.length).toBe(80);
    });
  }
});

describe('overlap', () => {
  it('says how many ids each page reads again', async () => {
    const offsetsWith = async (overlap) =>
      (await read(170, 'offset', {}, { overlap })).requests.map(({ offset }) => offset);
    expect(await offsetsWith(0)).toEqual([0, 60, 120]);
    expect(await offsetsWith(20)).toEqual([0, 40, 80, 120]);
  });

  it('of 0 shows an id once when rows are inserted above the reader', async () => {
    const { list, server } = open(200, 'offset', {}, { overlap: 0 });
    await stable();
    server.fake.items.unshift(...SIX.map((id) => post(id)));
    await scrollToEnd(list);
    expectWhole(list, span(1, 200));
  });
});
