import { count, median, spread } from '../runner/figures';
import { inRounds } from '../runner/rounds';
import type { Entrant, Tab } from '../runner/tab';
import {
  atMost,
  type Block,
  COLLECTION,
  FLOOR,
  type Measure,
  sizeTable,
  targetTable,
} from './measure';
import { ENTRANTS, lookUp, storedLists } from './stored-lists';

/** In a page that has opened the list once already, and has then thrown its application away. */
async function openAgain(tab: Tab): Promise<number> {
  await tab.call('openToData');
  await tab.call('rest');
  await tab.startApp();
  await (await tab.devTools()).send('HeapProfiler.collectGarbage');
  return tab.call('openToData');
}

const CASES: Record<string, (tab: Tab) => Promise<number>> = {
  'in memory, with the code warm': openAgain,
  'in memory, in a new page': (tab) => tab.call('openToData'),
  'on screen, in a new page': (tab) => tab.call('openToScreen'),
};

export const reopen: Measure = async (lab, { sizes, rounds }) => {
  const lists = await storedLists(lab, sizes);
  const blocks: Block[] = [];
  for (const [end, open] of Object.entries(CASES)) {
    const samples = await inRounds(`Reopen, ${end}`, rounds, lists, async ({ entrant, site }) => {
      const { requests } = site.traffic;
      const time = await lab.inTab(entrant, site, open);
      if (site.traffic.requests > requests) throw new Error(`${entrant.name} asked the server.`);
      return time;
    });
    const times = lookUp(samples);
    const ratio = (a: Entrant, b: Entrant, size: number) =>
      median(times(a, size)) / median(times(b, size));
    blocks.push(
      `### Reopen a stored list, to its first 30 rows ${end} (ms)`,
      sizeTable(ENTRANTS, sizes, (entrant, size) => spread(times(entrant, size))),
      targetTable(
        sizes.map((it) => atMost(2.2, `the floor at ${count(it)}`, ratio(COLLECTION, FLOOR, it))),
      ),
    );
  }
  return blocks;
};
