import { count, figure } from '../runner/figures';
import type { Lab } from '../runner/lab';
import { markdownTable, verdict } from '../runner/markdown';
import type { Entrant } from '../runner/tab';

export interface Plan {
  readonly sizes: readonly number[];
  readonly rounds: number;
  /** Short distances: enough to show that each measure works. */
  readonly isQuick: boolean;
}

/** Markdown. The verdicts are for whoever tunes the library, and stay out of the manual. */
export type Block = string | { readonly verdicts: string };

export type Measure = (lab: Lab, plan: Plan) => Promise<Block[]>;

export const COLLECTION: Entrant = { name: 'Collection', contender: 'collection' };
export const GET_LIST: Entrant = { name: '`getList`', contender: 'getList' };
export const TANSTACK: Entrant = { name: 'TanStack Query', contender: 'tanstack' };
export const MAX_PAGES: Entrant = {
  ...TANSTACK,
  name: 'TanStack Query, `maxPages: 3`',
  maxPages: 3,
};
export const TANSTACK_DB: Entrant = { name: 'TanStack DB', contender: 'tanstackDb' };
export const PLAIN: Entrant = { name: 'Plain Dexie list', contender: 'plain' };
export const FLOOR: Entrant = { name: 'Floor', contender: 'floor' };

export function withWholePages(entrant: Entrant): Entrant {
  return { ...entrant, hasWholePages: true };
}

export type Target = readonly [target: string, measured: string, isMet: boolean];

export function atMost(limit: number, of: string, ratio: number): Target {
  return [`At most ${limit}× ${of}`, `${figure(ratio)}×`, ratio <= limit];
}

export function targetTable(targets: readonly Target[]): Block {
  if (targets.length === 0) return '';
  const rows = targets.map(([target, measured, isMet]) => [target, measured, verdict(isMet)]);
  return { verdicts: markdownTable([['Target', 'Measured', 'Result'], ...rows]) };
}

export function sizeTable(
  entrants: readonly Entrant[],
  sizes: readonly number[],
  cell: (entrant: Entrant, size: number) => string,
): string {
  return markdownTable([
    ['Items', ...sizes.map(count)],
    ...entrants.map((entrant) => [entrant.name, ...sizes.map((size) => cell(entrant, size))]),
  ]);
}
