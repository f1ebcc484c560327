import type { Action, Load } from '../app/growth';
import { count, median, spread } from '../runner/figures';
import { markdownTable } from '../runner/markdown';
import { inRounds } from '../runner/rounds';
import { atMost, COLLECTION, type Measure, type Target, targetTable } from './measure';

type Comparison = readonly [action: Action, what: string, light: Load, heavy: Load];

export const growth: Measure = async (lab, { rounds, isQuick }) => {
  const [lists, ids] = isQuick ? [5, 50_000] : [200, 1_000_000];
  const [hidden, waiting] = [ids / 1000, ids / 200];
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
  ];
  const rows: string[][] = [];
  const targets: Target[] = [];
  for (const [action, what, light, heavy] of comparisons) {
    const samples = await lab.inTab(COLLECTION, await lab.emptySite(), async (tab) => {
      const loads = [heavy, light];
      await tab.evaluate((all) => window.loadStores(all), loads);
      const time = (at: number) =>
        tab.evaluate(([it, i]) => window.stores[i]?.time(it), [action, at] as const);
      return inRounds(what, rounds, [0, 1], async (at) => (await time(at)) ?? NaN);
    });
    rows.push([what, spread(samples.of(0)), spread(samples.of(1))]);
    const ratio = median(samples.of(0)) / median(samples.of(1));
    targets.push(
      atMost(
        2,
        `for ${action === 'page' || action === 'write' ? `a ${action}` : `\`${action}\``}`,
        ratio,
      ),
    );
  }
  return [
    '### What a full store costs (ms)',
    markdownTable([['Action', 'Heavy', 'Light'], ...rows]),
    targetTable(targets),
  ];
};
