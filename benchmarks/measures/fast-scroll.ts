import { POST_COUNT, ROW_HEIGHT } from '../posts';
import { count, figure, median, spread } from '../runner/figures';
import type { Lab } from '../runner/lab';
import { traceMainThread } from '../runner/main-thread';
import { markdownTable } from '../runner/markdown';
import { inRounds } from '../runner/rounds';
import type { Entrant, Tab } from '../runner/tab';
import { atMost, COLLECTION, type Measure, targetTable } from './measure';

/** A peer keeps a size for every row, so it gets a list of a length that suits it. */
const PEER = { hasUnevenRows: true, length: 50_000 };
const OURS: Entrant = { ...COLLECTION, name: 'Collection of ids', hasUnevenRows: true };
const VIRTUA: Entrant = { ...PEER, name: 'virtua', contender: 'virtua' };
const TANSTACK: Entrant = { ...PEER, name: 'TanStack Virtual', contender: 'tanstackVirtual' };
const FLOOR: Entrant = { name: 'CDK list of even rows', contender: 'cdk' };
const LAYOUTS = (['grid', 'page', 'chat'] as const).map((layout): Entrant => {
  const name = { grid: 'A grid', page: 'Scrolled by the page', chat: 'A chat' }[layout];
  return { ...OURS, name, layout };
});

/** Pixels a frame. */
const FLING = 200;
/** Of the whole list, a frame. */
const DRAG = 0.002;
/** Stored around a stretch too, for the rows that the store prefetches. */
const MARGIN_ROWS = 150;
/** Where on the scrollbar the items are on disk, where they are not, and where a drag begins. */
const [STORED, UNSTORED, DRAGGED] = [0.7, 0.1, 0.35];

interface Scroll {
  readonly name: string;
  readonly tab: Tab;
  readonly step: number;
  readonly place: number;
}

export const fastScroll: Measure = async (lab, { rounds, isQuick }) => {
  const [ids, frames] = isQuick ? [100_000, 20] : [POST_COUNT, 120];
  const from = (place: number, round: number) => place + (0.2 * round) / rounds;
  const tabs: Tab[] = [];
  const fling = async (entrant: Entrant, name = entrant.name): Promise<Scroll> => {
    const tab = await open(lab, entrant, ids);
    tabs.push(tab);
    return { name, tab, step: FLING, place: STORED };
  };
  const reading = await fling(OURS, 'A collection, items on disk');
  const fetching = { ...reading, name: 'A collection, fetching items', place: UNSTORED };
  const [peers, layouts]: [Scroll[], Scroll[]] = [[], []];
  for (const entrant of [VIRTUA, TANSTACK]) peers.push(await fling(entrant));
  for (const entrant of LAYOUTS)
    layouts.push(await fling(entrant, `${entrant.name}, items on disk`));
  const floor = await fling(FLOOR);
  const drags = [
    { ...reading, name: 'Scrollbar drag: a collection, placeholders only' },
    { ...floor, name: `Scrollbar drag: ${floor.name}` },
  ].map((it) => ({ ...it, step: DRAG, place: DRAGGED }));
  const scrolls = [reading, fetching, ...peers, floor, ...layouts, ...drags];

  // This stores the items, and warms up the pages. The last passes empty the cache in memory.
  await inRounds('Fast scroll, warming up', rounds + 2, tabs, async (tab, round) => {
    // A peer is not to have measured the rows that it will be timed on.
    if (tab.entrant.contender !== 'collection' && round < rounds) return;
    const margin = MARGIN_ROWS / (await tab.call('rest'));
    await tab.call('jumpTo', from(STORED, round) * (round < rounds ? 1 : 0.05) - margin);
    await tab.call('readPast', frames * FLING + 3 * MARGIN_ROWS * ROW_HEIGHT);
  });

  const samples = await inRounds('Fast scroll', rounds, scrolls, async (it, round) => {
    const { tab, step } = it;
    const start = await tab.call('jumpTo', from(it.place, round));
    const length = await tab.call('rest');
    const { requests } = tab.site.traffic;
    let shown = 0;
    const work = await traceMainThread(tab, async () => {
      shown = await tab.call('scrollFrames', frames, step);
    });
    const passed = (await tab.call('filledScreen')) - start;
    const expected = frames * (step === FLING ? FLING / ROW_HEIGHT : DRAG * length);
    if (passed < 0.9 * expected) throw new Error(`${it.name} passed only ${passed} rows.`);
    const hasAsked = tab.site.traffic.requests > requests;
    if (step === FLING && hasAsked !== (it === fetching)) {
      throw new Error(`${it.name} ${hasAsked ? 'asked' : 'did not ask'} the server.`);
    }
    await tab.call('rest');
    return { ...work, shown };
  });
  await Promise.all(tabs.map((tab) => tab.close()));

  const perFrame = (it: Scroll, kind: 'script' | 'all' | 'shown') =>
    samples.of(it).map((sample) => sample[kind] / frames);
  const script = (it: Scroll) => median(perFrame(it, 'script'));
  const perItem = (it: Scroll) => script(it) / median(perFrame(it, 'shown'));
  const bestPeer = Math.min(...peers.map(script));
  return [
    `### A fling through uneven rows, ${count(ids)} ids`,
    markdownTable([
      [
        'List',
        'Script (ms a frame)',
        'Main thread (ms a frame)',
        'Items a frame',
        'Longest task (ms)',
      ],
      ...scrolls.map((it) => [
        it.name,
        spread(perFrame(it, 'script')),
        spread(perFrame(it, 'all')),
        figure(median(perFrame(it, 'shown'))),
        figure(Math.max(...samples.of(it).map(({ longestTask }) => longestTask))),
      ]),
    ]),
    targetTable([
      atMost(0.8, "the better peer's script, with items on disk", script(reading) / bestPeer),
      atMost(1, 'the same while fetching', script(fetching) / bestPeer),
      ...layouts.map((it) =>
        atMost(1.25, `the plain list's script an item: ${it.name}`, perItem(it) / perItem(reading)),
      ),
    ]),
  ];
};

async function open(lab: Lab, entrant: Entrant, ids: number): Promise<Tab> {
  const isOurs = entrant.contender === 'collection';
  const site = await (isOurs ? lab.filledSite(entrant, ids) : lab.emptySite());
  const tab = await lab.openTab(entrant, site);
  await tab.call('openToScreen');
  if ((await tab.call('rest')) < (entrant.length ?? ids))
    throw new Error(`${entrant.name} is too short.`);
  return tab;
}
