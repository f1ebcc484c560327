import type { Entrant } from '../runner/tab';
import { measureScrolls, openFling, OURS } from './flings';
import { atMost, type Measure, targetTable } from './measure';

const CELLS: Entrant = { ...OURS, name: 'A plain list with the same cells', contender: 'table' };
const TABLE: Entrant = { ...CELLS, name: 'A table', layout: 'table' };
const SELECTABLE: Entrant = { ...CELLS, name: 'A table with a selection', layout: 'selectable' };
const CDK: Entrant = { name: 'CDK table of even rows', contender: 'cdkTable', length: 50_000 };

export const table: Measure = async (lab, plan) => {
  const plain = await openFling(lab, plan, CELLS);
  const ours = [await openFling(lab, plan, TABLE), await openFling(lab, plan, SELECTABLE)] as const;
  const cdk = await openFling(lab, plan, CDK);
  const renders = await ours[1].tab.call('toggleRow');
  const results = await measureScrolls([plain, ...ours, cdk], plan);
  const { perItem } = results;
  return [
    '### A fling through five columns, with the items on disk',
    results.table,
    `Rows that render when one is toggled: ${renders}.`,
    targetTable([
      ...ours.map((it) =>
        atMost(1.25, `the plain list's script an item: ${it.name}`, perItem(it) / perItem(plain)),
      ),
      ['Toggling one row renders one row', String(renders), renders === 1],
    ]),
  ];
};
