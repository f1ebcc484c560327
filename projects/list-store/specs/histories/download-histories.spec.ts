import { Stock } from '../../src/downloads/stock';
import { anyDownloadHistory } from './download-history';
import { DownloadSimulation } from './download-simulation';
import { firstFaultOf, useMockedClock } from './first-fault';

/** Set by `npm run test:histories`. */
declare const HISTORIES: number | undefined;

const BATCH = 100;
const batches = typeof HISTORIES === 'number' ? HISTORIES / 5 / BATCH : 1;

function firstFault(options) {
  return firstFaultOf(anyDownloadHistory, (it) => new DownloadSimulation(it).run(), options);
}

describe('random histories of a download', () => {
  useMockedClock();

  for (let seed = 1; seed <= batches; seed++) {
    it(`keep every promise, from seed ${seed}`, async () => {
      expect(await firstFault({ seed, numRuns: BATCH })).toBeUndefined();
    }, 600_000);
  }

  it('keep every promise when a full disk cannot take a removal', async () => {
    const steps = [['answerAll'], ['delete', 0], ['fill', true], ['push', 0]];
    const history: any = { tabs: 1, pages: 'ids', paging: 'offset', notes: 1, steps };
    await expectAsync(new DownloadSimulation(history).run()).toBeResolved();
  });

  it('keep every promise when a summary overtakes the new version of a whole item', async () => {
    const steps = [
      ['answerAll'],
      ['edit', 0],
      ['add', 0],
      ['answer', 0],
      ['look', 0, 0],
      ['answerAll'],
    ];
    const history: any = { tabs: 1, pages: 'summaries', paging: 'offset', notes: 1, steps };
    await expectAsync(new DownloadSimulation(history).run()).toBeResolved();
  });

  it('find the fault when an item counts as stored without a look at the disk', async () => {
    spyOn(Stock.prototype as any, 'lacking').and.resolveTo([]);
    const fault = await firstFault({ seed: 1, numRuns: 2000, endOnFailure: true });
    expect(fault).toMatch(/^Error: 'whole' is true/);
  }, 600_000);
});
