import type fc from 'fast-check';
import { Jumper } from '../../src/paging/jumper';
import { PagingJob } from '../../src/paging/paging-job';
import { appendPage } from '../../src/paging/merge-page';
import { RunExtender } from '../../src/paging/run-extender';
import { runFrom } from '../../src/paging/runs';
import { firstFaultOf, useMockedClock } from './first-fault';
import { anyHistory, anyJumpingHistory, type History } from './history';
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

  for (let seed = 1; seed <= Math.ceil(total / BATCH / 2); seed++) {
    it(`keep every promise with jumps, from seed ${seed}`, async () => {
      const options = { seed, numRuns: total > BATCH ? BATCH : 100 };
      expect(await firstFault('memory', options, {}, anyJumpingHistory)).toBeUndefined();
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
  }, 600_000);

  describe('find the fault when', () => {
    const options = { seed: 1, numRuns: 2000, endOnFailure: true };

    it('pages are appended without joining', async () => {
      spyOn(RunExtender.prototype, 'extend').and.callFake(async function (this: any) {
        this.end.append(await this.target.read(this.target.slots.holding(this.end.boundary)));
      });
      expect(await firstFault('memory', options, { paging: 'offset', quirks: {} })).toMatch(
        /^Error: No gaps/,
      );
    }, 600_000);

    it('a jump leaves no hole behind it', async () => {
      spyOn(Jumper.prototype, 'jump').and.callFake(async function (this: any, { from }) {
        const page = await this.target.read(this.target.slots.holding(from));
        const run = runFrom(this.list, from);
        this.target.write(appendPage(this.list, page, run, run.end));
      });
      const fixed = { paging: 'offset', quirks: {} };
      expect(await firstFault('memory', options, fixed, anyJumpingHistory)).toMatch(
        /^Error: No gaps/,
      );
    }, 600_000);

    it('the reply to an aborted request is let through', async () => {
      spyOn(PagingJob.prototype, 'throwIfAborted');
      spyOn(PagingJob.prototype as any, 'request').and.callFake(function (this: any, slot) {
        return this.context.reader.read(this.source, slot, new AbortController().signal);
      });
      // It takes half a minute to come up at random, which only the long run can spare.
      // prettier-ignore
      const steps = [['insert', 0, 7], ['restart'], ['answer', 0], ['refresh'], ['insert', 100, 1], ['converge']];
      const examples = total > BATCH ? [] : [[{ posts: 0, defaults: SMALL_PAGES, steps }]];
      const fixed = { kind: 'getList', paging: 'offset', quirks: {} };
      expect(await firstFault('memory', { ...options, examples }, fixed)).toMatch(
        /^Error: (Converges|Stays removed|No gaps)/,
      );
    }, 600_000);
  });
});
