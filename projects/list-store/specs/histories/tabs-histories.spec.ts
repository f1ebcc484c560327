import { ChangeLog } from '../../src/storage/change-log';
import { ListStorage } from '../../src/storage/list-storage';
import { StoredList } from '../../src/paging/stored-list';
import type { DiskKind } from './disks';
import { firstFaultOf, useMockedClock } from './first-fault';
import { anyTabsHistory } from './tabs-history';
import { TabsSimulation } from './tabs-simulation';

/** Set by `npm run test:histories`. */
declare const HISTORIES: number | undefined;

const BATCH = 100;
const batches = typeof HISTORIES === 'number' ? HISTORIES / 5 / BATCH : 1;

/** These come up in about one history of a thousand. */
// prettier-ignore
const RARE = {
  'the cache is dropped over a pending put': [['stallDisk', 2], ['create', 0], ['dropCache', 0]],
  'a tab starts during a removal': [['abort', 2, false], ['stallDisk', 2], ['remove', 0, 0], ['restart', 0]],
  'a frozen tab hears of a put and of a later copy at once': [
    ['put', 0, 4, true], ['freeze', 1, false], ['signOut', 0], ['dropCache', 0], ['put', 0, 4, false],
    ['editOnServer', 4], ['answerAll'], ['query', 0, 2], ['answer', 0], ['answer', 0],
  ],
  'a tab starts after the clock was put back':
    [['jumpClock', -24], ['restart', 1], ['update', 0, 0, false], ['put', 1, 0, false], ['endSave', 0]],
  'a tab learns from another that the clock has jumped':
    [['jumpClock', 24], ['update', 0, 4, false], ['put', 1, 4, false]],
};

function firstFault(kind: DiskKind, options) {
  return firstFaultOf(anyTabsHistory, (it) => new TabsSimulation(it, kind).run(), options);
}

describe('random histories of several tabs', () => {
  useMockedClock();

  for (let seed = 1; seed <= batches; seed++) {
    it(`keep every promise, from seed ${seed}`, async () => {
      expect(await firstFault('memory', { seed, numRuns: BATCH })).toBeUndefined();
    }, 600_000);

    it(`keep every promise on IndexedDB, from seed ${-seed}`, async () => {
      const options = { seed: -seed, numRuns: BATCH / 4, endOnFailure: true };
      expect(await firstFault('indexeddb', options)).toBeUndefined();
    }, 600_000);
  }

  for (const [name, steps] of Object.entries(RARE)) {
    it(`keep every promise when ${name}`, async () => {
      const history: any = { tabs: 3, paging: 'offset', posts: 5, steps };
      await expectAsync(new TabsSimulation(history, 'memory').run()).toBeResolved();
    });
  }

  describe('find the fault when', () => {
    const options = { seed: 1, numRuns: 2000, endOnFailure: true };

    it('a tab does not take over the list that another has stored', async () => {
      spyOn(StoredList.prototype, 'pull');
      expect(await firstFault('memory', options)).toMatch(/^Error: Tabs and disk agree/);
    }, 600_000);

    it('changes are not applied over a reply', async () => {
      const { mark } = ChangeLog.prototype;
      spyOn(ChangeLog.prototype, 'mark').and.callFake(function (this: ChangeLog) {
        return { ...mark.call(this), since: () => [] };
      });
      expect(await firstFault('memory', options)).toMatch(/^Error: Nothing undone/);
    }, 600_000);

    it("a draft is written with no look at another tab's changes", async () => {
      const { write } = ListStorage.prototype;
      spyOn(ListStorage.prototype, 'write').and.callFake(function (this: ListStorage, it, since) {
        const blind = { ...it, run: (tables, log) => it.run(tables, { ...log, missed: [] }) };
        return write.call(this, it.mode === 'durable' ? blind : it, since) as any;
      });
      // It seldom comes up at random.
      // prettier-ignore
      const steps = [['putLocal', 0, 1], ['stallDisk', 4], ['updateLocal', 0, 1, false], ['removeLocal', 1, 1], ['endSave', 0]];
      const examples = [[{ tabs: 3, paging: 'offset', posts: 3, steps }]];
      expect(await firstFault('memory', { ...options, examples })).toMatch(
        /^Error: No local item lost/,
      );
    }, 600_000);
  });
});
