import { POST_COUNT, ROW_HEIGHT } from '../posts';
import { count, figure, median, spread } from '../runner/figures';
import { traceMainThread } from '../runner/main-thread';
import { markdownTable } from '../runner/markdown';
import { inRounds } from '../runner/rounds';
import type { Entrant, Tab } from '../runner/tab';
import { atMost, COLLECTION, type Measure, targetTable } from './measure';

const UNEVEN: Entrant = { ...COLLECTION, name: 'Collection of ids', hasUnevenRows: true };
const BARE: Entrant = { name: 'Bare CDK list', contender: 'cdk' };
const READER: Entrant = { ...BARE, name: 'Reading CDK list', isReading: true };

/** Pixels a frame. */
const FLING = 200;
/** Of the whole list, a frame. */
const DRAG = 0.002;
const LONG_TASK_MS = 50;
/** Stored around a stretch too, for the rows that the store prefetches. */
const MARGIN_ROWS = 100;

interface Scroll {
  readonly name: string;
  readonly tab: Tab;
  readonly step: number;
  /** Where on the scrollbar it starts, in each round. */
  readonly from: (round: number) => number;
}

export const fastScroll: Measure = async (lab, { rounds, isQuick }) => {
  const [ids, frames] = isQuick ? [200_000, 20] : [POST_COUNT, 120];
  const ours = await lab.openTab(UNEVEN, await lab.filledSite(UNEVEN, ids));
  const bare = await lab.openTab(BARE, await lab.emptySite());
  const reader = await lab.openTab(READER, await lab.emptySite());
  const tabs = [ours, bare, reader];
  for (const tab of tabs) {
    await tab.call('openToScreen');
    if ((await tab.call('rest')) < ids) throw new Error(`${tab.entrant.name} is too short.`);
  }

  const stretch = (place: number) => (round: number) => place + (0.2 * round) / rounds;
  const scroll = (name: string, tab: Tab, step: number, place: number): Scroll => {
    return { name, tab, step, from: stretch(place) };
  };
  const fetching = scroll('Fling, fetching items', ours, FLING, 0.1);
  const reading = scroll('Fling, items on disk', ours, FLING, 0.7);
  const readerFetching = scroll('Fling, reading CDK list, fetching items', reader, FLING, 0.1);
  const readerReading = scroll('Fling, reading CDK list, items on disk', reader, FLING, 0.7);
  const bareFling = scroll('Fling, bare CDK list', bare, FLING, 0.1);
  const drag = scroll('Scrollbar drag, placeholders only', ours, DRAG, 0.35);
  const bareDrag = scroll('Scrollbar drag, bare CDK list', bare, DRAG, 0.35);
  const scrolls = [fetching, readerFetching, reading, readerReading, bareFling, drag, bareDrag];

  // This stores the items for `reading`, and warms up the pages. The last pass empties the cache.
  await inRounds('Fast scroll, warming up', rounds + 2, tabs, async (tab, round) => {
    if (tab === bare && round > 1) return;
    const margin = MARGIN_ROWS / (await tab.call('rest'));
    await tab.call('jumpTo', reading.from(round) * (round < rounds ? 1 : 0.05) - margin);
    await tab.call('readPast', frames * FLING + 3 * MARGIN_ROWS * ROW_HEIGHT);
  });

  const samples = await inRounds('Fast scroll', rounds, scrolls, async (it, round) => {
    const { tab, step } = it;
    const start = await tab.call('jumpTo', it.from(round));
    await tab.call('rest');
    const { requests } = tab.site.traffic;
    let shown = 0;
    const work = await traceMainThread(tab, async () => {
      shown = await tab.call('scrollFrames', frames, step);
    });
    const passed = (await tab.call('filledScreen')) - start;
    const expected = frames * (step === FLING ? FLING / ROW_HEIGHT : DRAG * ids);
    if (passed < 0.9 * expected) throw new Error(`${it.name} passed only ${passed} rows.`);
    const hasAsked = tab.site.traffic.requests > requests;
    if (step === FLING && hasAsked !== [fetching, readerFetching].includes(it)) {
      throw new Error(`${it.name} ${hasAsked ? 'asked' : 'did not ask'} the server.`);
    }
    await tab.call('rest');
    return { ...work, shown };
  });
  await Promise.all(tabs.map((tab) => tab.close()));

  const perFrame = (it: Scroll, kind: 'script' | 'all' | 'shown') =>
    samples.of(it).map((sample) => sample[kind] / frames);
  const longest = (it: Scroll, kind: 'longestTask' | 'longestWithoutGc') =>
    Math.max(...samples.of(it).map((work) => work[kind]));
  const against = (it: Scroll, peer: Scroll) => {
    const ratio = median(perFrame(it, 'script')) / median(perFrame(peer, 'script'));
    return atMost(1.5, `the bare list's script: ${it.name.toLowerCase()}`, ratio);
  };
  const worst = Math.max(...[fetching, reading, drag].map((it) => longest(it, 'longestTask')));
  return [
    `### Fast scroll through uneven rows, ${count(ids)} ids`,
    markdownTable([
      [
        'Scroll',
        'Script (ms a frame)',
        'Main thread (ms a frame)',
        'Items a frame',
        'Longest task (ms)',
        'Longest with no major GC',
      ],
      ...scrolls.map((it) => [
        it.name,
        spread(perFrame(it, 'script')),
        spread(perFrame(it, 'all')),
        figure(median(perFrame(it, 'shown'))),
        figure(longest(it, 'longestTask')),
        figure(longest(it, 'longestWithoutGc')),
      ]),
    ]),
    targetTable([
      [`No task over ${LONG_TASK_MS} ms`, `${figure(worst)} ms`, worst <= LONG_TASK_MS],
      against(fetching, bareFling),
      against(reading, bareFling),
      against(drag, bareDrag),
    ]),
  ];
};
