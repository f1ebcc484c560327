import { Acknowledged } from '../../src/changes/acknowledged';
import { Echoes } from '../../src/changes/echoes';
import { EntryList } from '../../src/model/entry-list';
import { Pager } from '../../src/paging/pager';
import { firstFaultOf, useMockedClock } from './first-fault';
import { anyLiveHistory } from './live-history';
import { LiveSimulation } from './live-simulation';
import { RARE_LIVE_HISTORIES } from './rare-histories';

/** Set by `npm run test:histories`. */
declare const HISTORIES: number | undefined;

const BATCH = 100;
const batches = typeof HISTORIES === 'number' ? HISTORIES / 5 / BATCH : 1;

function firstFault(options, given = {}) {
  return firstFaultOf(
    anyLiveHistory,
    (it) => new LiveSimulation({ ...it, ...given }).run(),
    options,
  );
}

describe('random histories of a live list', () => {
  useMockedClock();

  for (let seed = 1; seed <= batches; seed++) {
    it(`keep every promise, from seed ${seed}`, async () => {
      expect(await firstFault({ seed, numRuns: BATCH })).toBeUndefined();
    }, 600_000);
  }

  for (const [name, history] of Object.entries(RARE_LIVE_HISTORIES)) {
    it(`keep every promise when ${name}`, () =>
      expectAsync(new LiveSimulation(history).run()).toBeResolved());
  }

  describe('find the fault when', () => {
    const options = { seed: 1, numRuns: 2000, endOnFailure: true };

    it('a row goes first, whatever compare says', async () => {
      const { with: add } = EntryList.prototype;
      spyOn(EntryList.prototype, 'with').and.callFake(function (this: EntryList, places) {
        return add.call(
          this,
          places.map((it) => ({ ...it, index: 0 })),
        );
      });
      expect(await firstFault(options, { hasCompare: true })).toMatch(/^Error: Rows in order/);
    }, 600_000);

    it('an echo is taken for another item', async () => {
      spyOn(Echoes.prototype, 'hear');
      expect(await firstFault(options, { keepsIds: false })).toMatch(
        /^Error: One row for each item/,
      );
    }, 600_000);

    it('a change of unknown effect makes no refresh due', async () => {
      const pager: any = Pager.prototype;
      const { refreshIfStale } = pager;
      spyOn(pager, 'refreshIfStale').and.callFake(function (this: Pager, source) {
        if (!this.contents.isUnsure) refreshIfStale.call(this, source);
      });
      expect(await firstFault(options, { isPolled: false })).toMatch(/^Error: A true total/);
    }, 600_000);

    it('a page that lags is believed', async () => {
      spyOn(Acknowledged.prototype, 'undoneBy').and.returnValue([]);
      const steps = [['lag'], ['trash', 0, 0], ['reply', false], ['refresh', 0], ['answerAll']];
      expect(await firstFault(options, { steps })).toMatch(/^Error: An acknowledged delete/);
    }, 600_000);
  });
});
