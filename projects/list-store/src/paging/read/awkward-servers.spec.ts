import type { Paging } from 'ngx-list-store';
import { keysOf, postServer, scrollToEnd, showIds, span } from '../../../specs/posts';
import { Tab } from '../../../specs/tab';
import { stable } from '../../../specs/waiting';

const POSITIONS = ['offset', 'page'] as const;

function refuse(status: number): never {
  throw new Response(null, { status });
}

/** The ids 1 to `count` that lie in a slice. */
function slice(count: number, offset: number, limit: number) {
  return span(1, count).slice(offset, offset + limit);
}

function open(paging: Paging, answer: (request) => object, defaults = {}) {
  const requests: unknown[] = [];
  const fetchList = async (_, request) => {
    requests.push(`${request.offset}+${request.limit}`);
    if (requests.length > 200) throw new Error(`The requests do not end: ${requests.slice(0, 50)}`);
    return answer(request);
  };
  const list = showIds(new Tab({ defaults }), postServer(0), { paging, fetchList });
  return { list, requests };
}

async function read(...args: Parameters<typeof open>) {
  const opened = open(...args);
  await scrollToEnd(opened.list, 200);
  return opened;
}

function outcomeOf(list) {
  return list.listError()?.message ?? `${list.state()} ${keysOf(list)}`;
}

describe('an awkward server', () => {
  let warn: jasmine.Spy;
  beforeEach(() => (warn = spyOn(console, 'warn')));

  for (const paging of POSITIONS) {
    for (const hints of [{}, { canLoadMore: true }, { total: 1500 }]) {
      it(`that limits its depth by ${paging}, with ${JSON.stringify(hints)}, is soon named`, async () => {
        const { list, requests } = await read(paging, ({ offset, limit }) =>
          offset + limit > 1000 ? refuse(400) : { entries: slice(1500, offset, limit), ...hints },
        );
        expect(outcomeOf(list)).toMatch(/400.*refused the page after row 1000.*narrow the query/);
        expect(keysOf(list).length).toBe(1000);
        expect(requests.length).toBeLessThan(45);
        await list.retry();
        expect(outcomeOf(list)).toMatch(/400.*refused the page after row 1000/);
        expect(requests.length).toBeLessThan(60);
      });
    }

    it(`that answers 500 past its depth by ${paging} is read to its total`, async () => {
      const { list } = await read(paging, ({ offset, limit }) =>
        offset + limit > 1000 ? refuse(500) : { entries: slice(1000, offset, limit), total: 1000 },
      );
      expect(outcomeOf(list)).toBe(`fetched ${span(1, 1000)}`);
    });

    it(`that heads each ${paging} page with a new advertisement is read whole`, async () => {
      let advertisement = 1000;
      const { list, requests } = await read(paging, ({ offset, page, limit }) => {
        const start = paging === 'page' ? (page - 1) * limit : offset;
        return { entries: [advertisement++, ...slice(300, start, limit)], total: 300 };
      });
      expect(`${keysOf(list).filter((id) => id < 1000)}`).toBe(`${span(1, 300)}`);
      expect(outcomeOf(list)).toMatch(/^fetched/);
      expect(requests.length).toBeLessThan(20);
    });

    it(`that shuffles a list of just over one ${paging} page does not leave it short in silence`, async () => {
      let seed = 1;
      const random = () => (seed = (seed * 48_271) % 2_147_483_647);
      for (let round = 0; round < 30; round++) {
        const total = 62 + (round % 10);
        const { list } = await read(paging, ({ offset, limit }) => {
          const ranked = span(1, total).map((id) => ({ id, rank: random() }));
          const ids = ranked.sort((a, b) => a.rank - b.rank).map(({ id }) => id);
          return { entries: ids.slice(offset, offset + limit), total };
        });
        const outcome = keysOf(list).length === total ? 'whole' : outcomeOf(list);
        expect(outcome).toMatch(/^whole$|the order of the list/);
      }
    });

    for (const firstTurn of [0, 1, 2, 3, 4, 5]) {
      it(`that changes before every ${paging} request, from turn ${firstTurn}, is read whole`, async () => {
        const created = [1, 4, 1, 1, 3, 4];
        const trashed = [2, 1, 1, 8, 1, 1];
        const victims = span(1, 1000).filter((id) => id % 3 === 2);
        let [ids, turn, nextId] = [span(1, 2000), firstTurn, 3000];
        const { list, requests } = await read(paging, ({ offset, page, limit }) => {
          const doomed = victims.splice(0, trashed[turn % 6]);
          const fresh = span(nextId, (nextId += created[turn++ % 6]!) - 1);
          ids = [...fresh, ...ids.filter((id) => !doomed.includes(id))];
          const start = paging === 'page' ? (page - 1) * limit : offset;
          if (paging === 'page' && start >= ids.length) refuse(400);
          return { entries: ids.slice(start, start + limit), total: ids.length };
        });
        const lasting = new Set(ids.filter((id) => id <= 2000));
        expect(outcomeOf(list)).toMatch(/^fetched/);
        expect(`${keysOf(list).filter((id) => lasting.has(id))}`).toBe(`${[...lasting]}`);
        expect(requests.length).toBeLessThan(70);
      });
    }

    it(`whose total is the page's length is read whole by ${paging} with overlap: 0`, async () => {
      const answer = ({ offset, limit }) => {
        const entries = slice(300, offset, limit);
        return { entries, total: entries.length };
      };
      const { list } = await read(paging, answer, { overlap: 0 });
      expect(outcomeOf(list)).toBe(`fetched ${span(1, 300)}`);
    });
  }

  const otherLimits = { 'takes 10': () => 10, 'takes 100': () => 100, refuses: () => refuse(400) };
  for (const [name, fallback] of Object.entries(otherLimits)) {
    it(`that ${name} for a limit that is not on its menu is read whole`, async () => {
      const answer = ({ page, limit }) => {
        const size = [10, 25, 50].includes(limit) ? limit : fallback();
        return { entries: slice(300, (page - 1) * size, size), total: 300 };
      };
      const { list, requests } = await read('page', answer, { networkPageSize: 50 });
      expect(outcomeOf(list)).toBe(`fetched ${span(1, 300)}`);
      expect(requests.length).toBeLessThan(20);
    });
  }

  it('that counts pages from 0 draws a warning', async () => {
    await read('page', ({ page, limit }) => ({
      entries: slice(200, page * limit, limit),
      total: 200,
    }));
    expect(warn).toHaveBeenCalledOnceWith(jasmine.stringMatching(/total is 200.*counts from 1/));
  });

  it('that gives a full first page and no cursor draws a warning', async () => {
    await read('cursor', ({ limit }) => ({ entries: span(1, limit) }));
    expect(warn).toHaveBeenCalledOnceWith(jasmine.stringMatching(/no nextCursor/));
  });

  it('that answers a forgotten cursor with an empty last page is read whole', async () => {
    let era = 0;
    const { list } = open('cursor', ({ cursor = `${era}:0`, limit }) => {
      const [givenEra, offset] = cursor.split(':').map(Number);
      const entries = givenEra === era ? slice(90, offset, limit) : [];
      const hasMore = entries.length === limit;
      return { entries, total: 90, nextCursor: hasMore ? `${era}:${offset + limit}` : null };
    });
    await stable();
    era++;
    await scrollToEnd(list);
    expect(outcomeOf(list)).toBe(`fetched ${span(1, 90)}`);
  });
});
