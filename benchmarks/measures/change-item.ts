import { count, spread } from '../runner/figures';
import { inRounds } from '../runner/rounds';
import type { Entrant } from '../runner/tab';
import { COLLECTION, GET_LIST, type Measure, sizeTable, TANSTACK_DB, targetTable } from './measure';
import { ENTRANTS, lookUp, storedLists, whileOpen } from './stored-lists';

/** With `getList`, storing an item is the application's own code. SQLite's records cannot be counted. */
const CHANGERS = ENTRANTS.filter((entrant) => entrant !== GET_LIST && entrant !== TANSTACK_DB);

export const changeItem: Measure = async (lab, { sizes, rounds }) => {
  // Every second change puts the title back, which later measures rely on.
  const changes = 2 * Math.ceil(rounds / 2);
  const samples = await whileOpen(lab, await storedLists(lab, sizes, CHANGERS), (open) =>
    inRounds('Change an item', changes, open, ({ tab }, round) =>
      tab.call('changeItem', round % 2 ? undefined : 'A new title'),
    ),
  );
  const results = lookUp(samples);
  const most = (entrant: Entrant, size: number) =>
    (['records', 'renders'] as const).map((kind) =>
      Math.max(...results(entrant, size).map((result) => result[kind])),
    );
  return [
    '### Change one item (ms until stored; records written / rows rendered)',
    sizeTable(CHANGERS, sizes, (entrant, size) => {
      const times = results(entrant, size).map(({ time }) => time);
      return `${spread(times)}; ${most(entrant, size).join(' / ')}`;
    }),
    targetTable(
      sizes.map((size) => [
        `One item, its two records in the log, and one row at ${count(size)}`,
        most(COLLECTION, size).join(' / '),
        most(COLLECTION, size).join() === '3,1',
      ]),
    ),
  ];
};
