import { count, figure, median, spread } from '../runner/figures';
import { inRounds } from '../runner/rounds';
import type { Entrant } from '../runner/tab';
import { atMost, COLLECTION, FLOOR, type Measure, sizeTable, targetTable } from './measure';
import { ENTRANTS, lookUp, storedLists, whileOpen } from './stored-lists';

export const addPage: Measure = async (lab, { sizes, rounds }) => {
  const lengths = new Map<unknown, number>();
  const lists = await storedLists(lab, sizes);
  const samples = await whileOpen(lab, lists, (open) =>
    inRounds('Add a page', rounds, open, async ({ tab, site }) => {
      const time = await tab.call('addPage');
      lengths.set(site, await tab.call('rest'));
      return time;
    }),
  );

  // The floor reads no further than its first rows, and `maxPages` has dropped those by now.
  for (const { entrant, site } of lists) {
    if (entrant.contender === 'floor' || entrant.maxPages) continue;
    const stored = await lab.inTab(entrant, site, async (tab) => {
      await tab.call('openToData');
      return tab.call('rest');
    });
    if (stored !== lengths.get(site)) throw new Error(`${entrant.name} lost a page it had added.`);
  }

  const times = lookUp(samples);
  const time = (entrant: Entrant, size: number) => median(times(entrant, size));
  const targets = sizes.map((size) =>
    atMost(2, `the floor at ${count(size)}`, time(COLLECTION, size) / time(FLOOR, size)),
  );
  if (sizes.includes(1000) && sizes.includes(100_000)) {
    const growth = (entrant: Entrant) => time(entrant, 100_000) / time(entrant, 1000);
    targets.push([
      'From 1,000 to 100,000, at most 2× or the growth of the floor',
      `${figure(growth(COLLECTION))}×, the floor ${figure(growth(FLOOR))}×`,
      growth(COLLECTION) <= Math.max(2, growth(FLOOR)),
    ]);
  }
  return [
    '### Add and store a page (ms)',
    sizeTable(ENTRANTS, sizes, (entrant, size) => spread(times(entrant, size))),
    targetTable(targets),
  ];
};
