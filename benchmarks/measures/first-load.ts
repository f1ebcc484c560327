import { median, spread } from '../runner/figures';
import { markdownTable } from '../runner/markdown';
import { inRounds } from '../runner/rounds';
import type { Entrant } from '../runner/tab';
import {
  atMost,
  COLLECTION,
  GET_LIST,
  type Measure,
  PLAIN,
  TANSTACK,
  targetTable,
  withWholePages,
} from './measure';

const LATENCY_MS = 100;

const WHOLE_PAGES = withWholePages({ ...COLLECTION, name: 'Collection, `items` in the page' });
const ENTRANTS: Entrant[] = [
  WHOLE_PAGES,
  { ...COLLECTION, name: 'Collection, ids first' },
  { ...GET_LIST, name: '`getList`, ids first' },
  TANSTACK,
  { ...TANSTACK, name: 'TanStack Query, not persisted', isInMemory: true },
  PLAIN,
];

export const firstLoad: Measure = async (lab, { rounds }) => {
  const times = await inRounds('First load', rounds, ENTRANTS, async (entrant) =>
    lab.inTab(entrant, await lab.emptySite(LATENCY_MS), (tab) => tab.call('openToScreen')),
  );
  const ratio = median(times.of(WHOLE_PAGES)) / median(times.of(TANSTACK));
  return [
    `### First load with nothing stored, at ${LATENCY_MS} ms latency`,
    markdownTable([
      ['List', 'To 30 rows on screen (ms)'],
      ...ENTRANTS.map((entrant) => [entrant.name, spread(times.of(entrant))]),
    ]),
    targetTable([atMost(1.05, 'TanStack, with `items` in the page', ratio)]),
  ];
};
