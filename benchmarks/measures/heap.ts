import { count, figure } from '../runner/figures';
import { progress } from '../runner/progress';
import type { Entrant } from '../runner/tab';
import {
  atMost,
  COLLECTION,
  GET_LIST,
  MAX_PAGES,
  type Measure,
  PLAIN,
  sizeTable,
  TANSTACK,
  targetTable,
} from './measure';

const ENTRANTS = [COLLECTION, GET_LIST, TANSTACK, MAX_PAGES, PLAIN];
/** A page on each screen halves the frames that the way down takes. */
const SCREEN_ROWS = 60;
const ROWS_PER_REPORT = 10_000;

/** Nothing is timed, so the entrants run side by side. */
export const heap: Measure = async (lab, { sizes }) => {
  const megabytes = new Map<string, number>();
  const scroll = async (entrant: Entrant) => {
    const setup = { ...entrant, isInMemory: true, screenRows: SCREEN_ROWS };
    await lab.inTab(setup, await lab.emptySite(), async (tab) => {
      const devTools = await tab.devTools();
      await tab.call('openToScreen');
      // Rows are still rendered and laid out. Drawing them would only lengthen the run.
      await devTools.send('Runtime.evaluate', {
        expression: "document.body.style.visibility = 'hidden'",
      });
      let seen = 0;
      for (const size of sizes) {
        while (seen < size) {
          seen = Math.min(seen + ROWS_PER_REPORT, size);
          await tab.call('readDownTo', seen - SCREEN_ROWS);
          progress(`Heap: ${entrant.name} has shown ${count(seen)} items`);
        }
        await tab.call('rest');
        megabytes.set(entrant.name + String(size), (await tab.heapBytes()) / 1e6);
      }
    });
  };
  await Promise.all(ENTRANTS.map(scroll));

  const used = ({ name }: Entrant, size: number) => megabytes.get(name + String(size)) ?? NaN;
  const share = used(COLLECTION, 100_000) / used(TANSTACK, 100_000);
  return [
    '### Heap after scrolling through the items (MB)',
    sizeTable(ENTRANTS, sizes, (entrant, size) => figure(used(entrant, size))),
    targetTable(sizes.includes(100_000) ? [atMost(0.1, "TanStack's at 100,000", share)] : []),
  ];
};
