import { count, figure, spread } from '../runner/figures';
import { traceMainThread } from '../runner/main-thread';
import { markdownTable } from '../runner/markdown';
import { inRounds } from '../runner/rounds';
import type { Entrant } from '../runner/tab';
import { COLLECTION, type Measure, TANSTACK, targetTable } from './measure';

const RATE = 200;
const STORED = 1000;
const ENTRANTS: Entrant[] = [
  { ...COLLECTION, hasWholePages: true, isLive: true },
  TANSTACK,
  { ...TANSTACK, name: 'TanStack Query, saved once a second', savesEvery: 1000 },
];

export const pushes: Measure = async (lab, { rounds, isQuick }) => {
  const [seconds, puts, many] = isQuick ? [0.2, 50, 3000] : [2, 1000, 100_000];
  const samples = await inRounds('Pushes', rounds, ENTRANTS, async (entrant) => {
    const site = await lab.emptySite();
    await lab.inTab(entrant, site, (tab) => tab.call('fill', STORED));
    return lab.inTab(entrant, site, async (tab) => {
      await tab.call('openToScreen');
      await tab.call('rest');
      let lags = { shown: NaN, stored: NaN };
      const work = await traceMainThread(tab, async () => {
        lags = await tab.call('takePushes', RATE * seconds, RATE);
      });
      return [work.all / (RATE * seconds), work.longestTask, lags.shown, lags.stored];
    });
  });
  const [bytes = NaN, large] = await lab.inTab(COLLECTION, await lab.emptySite(), async (tab) => {
    await tab.evaluate(() => window.loadStores([{}]), undefined);
    return [
      await tab.evaluate((it) => window.stores[0]?.putLarge(it), puts),
      await tab.evaluate((it) => window.stores[0]?.putMany(it), many),
    ] as const;
  });
  const cells = (entrant: Entrant) =>
    [0, 1, 2, 3].map((at) => spread(samples.of(entrant).map((it) => it[at] ?? NaN)));
  return [
    `### ${RATE} pushes a second into a list of ${count(STORED)} on screen (ms)`,
    markdownTable([
      ['List', 'Main thread, a push', 'Longest task', 'Last one shown after', 'Stored after'],
      ...ENTRANTS.map((entrant) => [entrant.name, ...cells(entrant)]),
    ]),
    `After ${count(puts)} puts of one item of 100 kB, the records hold ${figure(bytes / 1e6)} MB. ` +
      `One \`put\` of ${count(many)} items takes ${figure(large?.time ?? NaN)} ms, and holds the page up ` +
      `for at most ${figure(large?.stall ?? NaN)} ms.`,
    targetTable([['The records are under 10 MB', `${figure(bytes / 1e6)} MB`, bytes < 1e7]]),
  ];
};
