import type { Action, Load } from '../app/growth';
import { count, median, spread } from '../runner/figures';
import { markdownTable } from '../runner/markdown';
import { inRounds } from '../runner/rounds';
import { atMost, COLLECTION, type Measure, type Target, targetTable } from './measure';

type Comparison = readonly [action: Action, what: string, light: Load, heavy: Load, limit?: number];

export const growth: Measure = async (lab, { rounds, isQuick }) => {
  const [lists, ids] = isQuick ? [5, 50_000] : [200, 1_000_000];
  const [hidden, waiting] = [ids / 1000, ids / 200];
  const [open, sorted] = isQuick ? [20, 20_000] : [500, 1_000_000];
  const comparisons: Comparison[] = [
    ['put', `\`put\` with ${lists} stored lists, and with 1`, {}, { closedLists: lists - 1 }],
    ['remove', `\`remove\` with ${lists} stored lists, and with 1`, {}, { closedLists: lists - 1 }],
    ['page', `A page at ${count(ids)} ids, and at ${count(ids / 10)}`, { ids: ids / 10 }, { ids }],
    [
      'update',
      `\`update\` with ${count(hidden)} ids hidden, and with none`,
      { ids },
      { ids, hidden },
    ],
    [
      'write',
      `A write to the outbox with ${count(waiting)} waiting, and with 1`,
      { ids: 10_000, waiting: 1 },
      { ids: 10_000, waiting },
    ],
    ['draft', `\`putLocal\` with ${count(waiting)} drafts, and with none`, {}, { drafts: waiting }],
    [
      'refresh',
      `A refresh of ${open} open lists, and of ${open / 10}`,
      { openLists: open / 10 },
      { openLists: open },
      15,
    ],
    [
      'edit',
      `\`put\` with ${open} open lists, of which one has the item, and with that one`,
      {},
      { openLists: open },
      3,
    ],
    [
      'place',
      `A \`put\` that \`compare\` places in ${count(sorted)} ids, and in 10,000`,
      { ids: 10_000, isSorted: true },
      { ids: sorted, isSorted: true },
    ],
  ];
  const rows: string[][] = [];
  const targets: Target[] = [];
  for (const [action, what, light, heavy, limit = 2] of comparisons) {
    const samples = await lab.inTab(COLLECTION, await lab.emptySite(), async (tab) => {
      const loads = [heavy, light];
      await tab.evaluate((all) => window.loadStores(all), loads);
      const time = (at: number) =>
        tab.evaluate(([it, i]) => window.stores[i]?.time(it), [action, at] as const);
      return inRounds(what, rounds, [0, 1], async (at) => (await time(at)) ?? NaN);
    });
    rows.push([what, spread(samples.of(0)), spread(samples.of(1))]);
    const ratio = median(samples.of(0)) / median(samples.of(1));
    targets.push(atMost(limit, `for: ${what}`, ratio));
  }
  return [
    '### What a full store costs (ms)',
    markdownTable([['Action', 'Heavy', 'Light'], ...rows]),
    targetTable(targets),
  ];
};
