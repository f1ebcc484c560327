import type fc from 'fast-check';
import { Pager } from '../../src/paging/pager';
import { runAbove } from '../../src/paging/join/runs';
import { Planner } from '../../src/paging/plan/planner';
import { Search } from '../../src/paging/plan/search';
import { sliceAt } from '../../src/paging/read/by-offset';
import { Habits } from '../../src/paging/read/habits';
import { Slots } from '../../src/paging/read/slots';
import { Walker } from '../../src/paging/walker';
import { firstFaultOf, useMockedClock } from './first-fault';
import { anyHistory, anyJumpingHistory, anyLocatingHistory, type History } from './history';
import { RARE_HISTORIES, SMALL_PAGES } from './rare-histories';
import { Simulation } from './simulation';

/** Set by `npm run test:histories`. */
declare const HISTORIES: number | undefined;

const BATCH = 250;
const total = typeof HISTORIES === 'number' ? HISTORIES : BATCH;

function firstFault(storage, options, fixed = {}, histories: fc.Arbitrary<History> = anyHistory) {
  return firstFaultOf(
    histories,
    (it) => new Simulation({ ...it, ...fixed }, storage).run(),
    options,
  );
}

describe('random histories', () => {
  useMockedClock();

  for (let seed = 1; seed <= total / BATCH; seed++) {
    it(`keep every promise, from seed ${seed}`, async () => {
      expect(await firstFault('memory', { seed, numRuns: BATCH })).toBeUndefined();
    }, 600_000);
  }

  for (let seed = 1; seed <= Math.ceil(total / BATCH / 4); seed++) {
    it(`keep every promise with jumps, from seed ${seed}`, async () => {
      const options = { seed, numRuns: total > BATCH ? BATCH : 100 };
      expect(await firstFault('memory', options, {}, anyJumpingHistory)).toBeUndefined();
    }, 600_000);

    it(`keep every promise when opened at ids, from seed ${seed}`, async () => {
      const options = { seed, numRuns: total > BATCH ? BATCH : 100 };
      expect(await firstFault('memory', options, {}, anyLocatingHistory)).toBeUndefined();
    }, 600_000);
  }

  for (const [name, history] of Object.entries(RARE_HISTORIES)) {
    it(`keep every promise when ${name}`, () =>
      expectAsync(new Simulation(history, 'memory').run()).toBeResolved());
  }

  it('keep every promise on IndexedDB', async () => {
    const options = { seed: 0, numRuns: 12, endOnFailure: true };
    expect(await firstFault('indexeddb', options)).toBeUndefined();
    const fewer = { ...options, numRuns: 4 };
    expect(await firstFault('indexeddb', fewer, {}, anyJumpingHistory)).toBeUndefined();
    expect(await firstFault('indexeddb', fewer, {}, anyLocatingHistory)).toBeUndefined();
  }, 600_000);

  describe('find the fault when', () => {
    const options = { seed: 1, numRuns: 2000, endOnFailure: true };
    const honest = { paging: 'offset', quirks: {} };

    /** Takes the page at an offset to follow the run above it. */
    async function append(target, index: number, at: number) {
      const follows = runAbove(target.list, index)?.after;
      target.lay({ ...(await sliceAt(target, at, at)), follows });
    }

    it('pages are appended without joining', async () => {
      const { extend } = Planner.prototype as any;
      spyOn(Planner.prototype as any, 'extend').and.callFake(function (this: any, run, isUp) {
        // The end of the list is still found in the proper way.
        const isLast = run.after.at + this.target.slots.size >= (this.target.list.total ?? 0);
        if (isUp || isLast) return extend.call(this, run, isUp);
        return append(this.target, run.end, run.after.at);
      });
      const fixed = { ...honest, kind: 'collection' };
      expect(await firstFault('memory', options, fixed)).toMatch(/^Error: No gaps/);
    }, 600_000);

    it('a jump leaves no hole behind it', async () => {
      spyOn(Planner.prototype as any, 'reachByOffset').and.callFake(function (this: any, focus) {
        return append(this.target, focus, focus);
      });
      expect(await firstFault('memory', options, honest, anyJumpingHistory)).toMatch(
        /^Error: No gaps/,
      );
    }, 600_000);

    it('the page around an id is taken to follow the first', async () => {
      const { lay } = Walker.prototype;
      spyOn(Walker.prototype, 'lay').and.callFake(function (this: any, slice, mayLand) {
        return lay.call(this, mayLand ? { ...slice, follows: this.list.runs[0]?.after } : slice);
      });
      const fixed = { paging: 'cursor', quirks: {} };
      expect(await firstFault('memory', options, fixed, anyLocatingHistory)).toMatch(
        /^Error: No gaps/,
      );
    }, 600_000);

    it('a refresh aborts the page that is under way', async () => {
      const { refresh } = Pager.prototype;
      spyOn(Pager.prototype, 'refresh').and.callFake(function (this: any) {
        if (this.state.work?.isLoadingMore) this.stop();
        return refresh.call(this, null);
      });
      expect(await firstFault('memory', options, honest)).toMatch(/^Error: Paging goes on/);
    }, 600_000);

    it('a page that misses is taken for a sign of a filter', async () => {
      const { lay } = Search.prototype;
      spyOn(Search.prototype, 'lay').and.callFake(function (this: any, ...args) {
        return lay.apply(this, args) || ((this.target.habits as Habits).assume('filters'), false);
      });
      expect(await firstFault('memory', options, honest)).toMatch(/^Error: No habit is assumed/);
    }, 600_000);

    it('pages overlap by more than they need', async () => {
      spyOnProperty(Slots.prototype, 'overlap').and.callFake(function (this: Slots) {
        return this.size - 1;
      });
      expect(await firstFault('memory', options, honest)).toMatch(/^Error: (Few more|A bounded)/);
    }, 600_000);

    it('a reply is not amended by the changes since its request', async () => {
      spyOn(Walker.prototype as any, 'amendmentOf').and.returnValue((_, laid) => laid);
      expect(await firstFault('memory', options, honest)).toMatch(/^Error: Stays removed/);
    }, 600_000);

    it('a refresh overtakes a page, whose reply is let through', async () => {
      const { refresh } = Pager.prototype;
      spyOn(Pager.prototype, 'refresh').and.callFake(function (this: any) {
        if (this.state.work?.isLoadingMore) this.state = { is: 'resting' };
        return refresh.call(this, null);
      });
      // It takes long to come up at random.
      const steps = [['answer', 0], ['insert', 100, 1], ['converge']];
      const examples = [[{ posts: 7, defaults: SMALL_PAGES, steps: [['insert', 0, 2], ...steps] }]];
      const fixed = { ...honest, kind: 'getList' };
      expect(await firstFault('memory', { ...options, examples }, fixed)).toMatch(
        /^Error: (Converges|Stays removed|No gaps)/,
      );
    }, 600_000);
  });
});
