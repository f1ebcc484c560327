import { POST_COUNT, ROW_HEIGHT } from '../posts';
import { figure, median, spread } from '../runner/figures';
import type { Lab } from '../runner/lab';
import { traceMainThread } from '../runner/main-thread';
import { markdownTable } from '../runner/markdown';
import { inRounds } from '../runner/rounds';
import type { Entrant, Tab } from '../runner/tab';
import { COLLECTION, type Plan } from './measure';

export const OURS: Entrant = { ...COLLECTION, name: 'Collection of ids', hasUnevenRows: true };

/** Pixels a frame. */
const FLING = 200;
/** Of the whole list, a frame. */
export const DRAG = 0.002;
/** Stored around a stretch too, for the rows that the store prefetches. */
const MARGIN_ROWS = 150;
/** Where on the scrollbar the items are on disk, where they are not, and where a drag begins. */
export const [STORED, UNSTORED, DRAGGED] = [0.7, 0.1, 0.35];

export interface Scroll {
  readonly name: string;
  readonly tab: Tab;
  readonly step: number;
  readonly place: number;
}

export const idCountOf = ({ isQuick }: Plan) => (isQuick ? 100_000 : POST_COUNT);

/** Opens the entrant for a fling. */
export async function openFling(
  lab: Lab,
  plan: Plan,
  entrant: Entrant,
  name = entrant.name,
): Promise<Scroll> {
  const ids = idCountOf(plan);
  const site = await (isOurs(entrant) ? lab.filledSite(entrant, ids) : lab.emptySite());
  const tab = await lab.openTab(entrant, site);
  await tab.call('openToScreen');
  if ((await tab.call('rest')) < (entrant.length ?? ids))
    throw new Error(`${entrant.name} is too short.`);
  return { name, tab, step: FLING, place: STORED };
}

/** Takes the samples, and closes the tabs. */
export async function measureScrolls(scrolls: readonly Scroll[], { rounds, isQuick }: Plan) {
  const frames = isQuick ? 20 : 120;
  const from = (place: number, round: number) => place + (0.2 * round) / rounds;
  const tabs = [...new Set(scrolls.map(({ tab }) => tab))];

  // This stores the items, and warms up the pages. The last passes empty the cache in memory.
  await inRounds('Fast scroll, warming up', rounds + 2, tabs, async (tab, round) => {
    // A peer is not to have measured the rows that it will be timed on.
    if (!isOurs(tab.entrant) && round < rounds) return;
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
    if (step === FLING && hasAsked !== (it.place === UNSTORED)) {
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
  const table = markdownTable([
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
  ]);
  return { table, script, perItem };
}

function isOurs({ contender }: Entrant): boolean {
  return contender === 'collection' || contender === 'table';
}
