import { count, figure } from '../runner/figures';
import { markdownTable } from '../runner/markdown';
import { progress } from '../runner/progress';
import type { Entrant } from '../runner/tab';
import {
  COLLECTION,
  GET_LIST,
  MAX_PAGES,
  type Measure,
  PLAIN,
  TANSTACK,
  TANSTACK_DB,
  targetTable,
} from './measure';

/** Traffic does not vary, so there is one sample, and the entrants can run side by side. */
export const refresh: Measure = async (lab, { isQuick }) => {
  const row = isQuick ? 300 : 5000;
  progress(`Refresh at row ${count(row)}`);
  const trafficOf = async (entrant: Entrant) =>
    lab.inTab({ ...entrant, isInMemory: true }, await lab.emptySite(), async (tab) => {
      await tab.call('openToScreen');
      await tab.call('readDownTo', row);
      await tab.call('rest');
      tab.site.traffic = { requests: 0, bytes: 0 };
      await tab.call('refresh');
      if (tab.site.traffic.requests === 0) throw new Error(`${entrant.name} did not refresh.`);
      return { name: entrant.name, ...tab.site.traffic };
    });
  const results = await Promise.all([
    trafficOf(COLLECTION),
    trafficOf(GET_LIST),
    trafficOf(TANSTACK),
    trafficOf(MAX_PAGES),
    trafficOf(TANSTACK_DB),
    trafficOf(PLAIN),
  ]);
  const [ours, , tanstack] = results;
  const percent = (100 * ours.bytes) / tanstack.bytes;
  return [
    `### Refresh an unchanged list at row ${count(row)}`,
    markdownTable([
      ['List', 'Requests', 'kB'],
      ...results.map(({ name, requests, bytes }) => [name, count(requests), figure(bytes / 1000)]),
    ]),
    targetTable([
      ['At most 3 requests', count(ours.requests), ours.requests <= 3],
      ["At most 1% of TanStack's bytes", `${figure(percent)}%`, percent <= 1],
    ]),
  ];
};
