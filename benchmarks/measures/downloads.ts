import { count, figure, median, spread } from '../runner/figures';
import type { Lab } from '../runner/lab';
import { traceMainThread } from '../runner/main-thread';
import { markdownTable } from '../runner/markdown';
import { inRounds } from '../runner/rounds';
import type { Tab } from '../runner/tab';
import { atMost, COLLECTION, type Measure, targetTable } from './measure';

const LATENCY_MS = 50;
const SEARCHES = ['ab', 'cd', 'ef', 'gh', 'ij'];

export const downloads: Measure = async (lab, { rounds, isQuick }) => {
  const [few, many] = isQuick ? [200, 400] : [10_000, 100_000];
  const large = await withStore(lab, 0, (tab) => download(tab, many));
  const { small, searches } = await withStore(lab, 0, async (tab) => {
    const small = await download(tab, few);
    const searches: (readonly [time: number, longestTask: number])[] = [];
    for (const text of SEARCHES) searches.push(await search(tab, text));
    return { small, searches };
  });
  const loads = await inRounds('Loading', rounds, [true, false], (isDownloading) =>
    withStore(lab, LATENCY_MS, async (tab) => {
      // The first one compiles the code, and opens the database.
      await tab.evaluate(() => window.downloading.load(110_000, false), undefined);
      return tab.evaluate((it) => window.downloading.load(120_000, it), isDownloading);
    }),
  );
  const longestTask = Math.max(...searches.map(([, it]) => it));
  return [
    '### Downloads',
    markdownTable([
      ['Posts', 'Time (s)', 'Heap near the end (MB)'],
      [count(few), figure(small.seconds), figure(small.megabytes)],
      [count(many), figure(large.seconds), figure(large.megabytes)],
    ]),
    `An offline search of ${count(few)} posts takes ${spread(searches.map(([it]) => it))} ms, and its longest task ` +
      `${figure(longestTask)} ms. At a latency of ${LATENCY_MS} ms, a new list fills the screen in ` +
      `${spread(loads.of(true))} ms during a download, and in ${spread(loads.of(false))} ms without one.`,
    targetTable([
      atMost(1.5, `the heap of ${count(few)}`, large.megabytes / small.megabytes),
      atMost(12, `the time of ${count(few)}`, large.seconds / small.seconds),
      ['No task of a search is over 50 ms', `${figure(longestTask)} ms`, longestTask <= 50],
      atMost(1.25, 'the load with no download', median(loads.of(true)) / median(loads.of(false))),
    ]),
  ];
};

async function withStore<T>(lab: Lab, latency: number, work: (tab: Tab) => Promise<T>): Promise<T> {
  return lab.inTab(COLLECTION, await lab.emptySite(latency), async (tab) => {
    await tab.evaluate(() => window.openDownloads(), undefined);
    return work(tab);
  });
}

async function download(tab: Tab, size: number) {
  const most = await tab.evaluate((it) => window.downloading.start(it, it - 150), size);
  const megabytes = (await tab.heapBytes()) / 1e6;
  const rest = await tab.evaluate(() => window.downloading.finish(), undefined);
  return { seconds: (most + rest) / 1000, megabytes };
}

async function search(tab: Tab, text: string) {
  let time = NaN;
  const { longestTask } = await traceMainThread(tab, async () => {
    time = await tab.evaluate((it) => window.downloading.searchOffline(it), text);
    // The trace knows the page's thread by its frames.
    await tab.evaluate(() => new Promise(requestAnimationFrame), undefined);
  });
  return [time, longestTask] as const;
}
