import { count, figure, median, spread } from '../runner/figures';
import { markdownTable } from '../runner/markdown';
import { inRounds } from '../runner/rounds';
import { atMost, COLLECTION, type Measure, targetTable } from './measure';

const NEAR = { row: 1000, total: 1_000_000 };
const FAR = { row: 900_000, total: 1_000_000 };
const SHORT = { row: 1000, total: 2000 };
const JUMPS = [NEAR, FAR, SHORT];

export const jump: Measure = async (lab, { rounds }) => {
  const samples = await inRounds('Jump', rounds, JUMPS, async ({ row, total }) =>
    lab.inTab({ ...COLLECTION, fullLength: total }, await lab.emptySite(), async (tab) => {
      await tab.call('openToScreen');
      const reached = await tab.call('reach', row);
      return { ...reached, heap: await tab.heapBytes() };
    }),
  );
  type Figure = keyof ReturnType<typeof samples.of>[number];
  const all = (it: typeof NEAR, name: Figure) => samples.of(it).map((sample) => sample[name]);
  const ratio = (name: Figure, it: typeof NEAR, to: typeof NEAR) =>
    median(all(it, name)) / median(all(to, name));
  return [
    '### Jump to a row that was never loaded',
    markdownTable([
      [
        'Row',
        'To the screen (ms)',
        'From the request (ms)',
        'Id requests',
        'Heap (MB)',
        'Stored (kB)',
      ],
      ...JUMPS.map((it) => [
        `${count(it.row)} of ${count(it.total)}`,
        spread(all(it, 'time')),
        spread(all(it, 'working')),
        String(Math.max(...all(it, 'requests'))),
        figure(median(all(it, 'heap')) / 1e6),
        figure(median(all(it, 'bytes')) / 1e3),
      ]),
    ]),
    targetTable([
      atMost(1.5, 'the time of row 1,000, for row 900,000', ratio('time', FAR, NEAR)),
      atMost(1.5, 'the same, from the request', ratio('working', FAR, NEAR)),
      atMost(1.05, 'the heap with a total of 2,000', ratio('heap', NEAR, SHORT)),
      atMost(1.05, 'what is stored with a total of 2,000', ratio('bytes', NEAR, SHORT)),
    ]),
  ];
};
