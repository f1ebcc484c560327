import fc from 'fast-check';
import type { Paging } from 'ngx-list-store';
import { span } from '../posts';
import type { Quirks } from '../quirky-server';

export const TOO_HIGH = 400;

const FILTERS = {
  'a third': (id: number) => id % 3 === 0,
  'three in four': (id: number) => id % 4 !== 1,
  'a stretch': (id: number) => id > 40 && id <= 90,
};

const sometimes = <T>(quirk: fc.Arbitrary<T>) =>
  fc.oneof({ weight: 4, arbitrary: fc.constant(undefined) }, { weight: 1, arbitrary: quirk });
const oneOf = <const T extends unknown[]>(...values: T) =>
  sometimes(fc.constantFrom<T[number]>(...values));
const rarely = (...values: number[]) =>
  fc.oneof({ weight: 12, arbitrary: fc.constant(undefined) }, fc.constantFrom(...values));

/** Plain data, so that fast-check can print it. */
export const anyQuirks = fc.record(
  {
    featured: sometimes(
      fc.tuple(
        fc.integer({ min: 1, max: 6 }),
        fc.constantFrom('start' as const, 'end' as const),
        fc.constantFrom('every page' as const, 'the first page' as const),
      ),
    ),
    filter: oneOf('a third', 'three in four', 'a stretch'),
    size: sometimes(fc.tuple(fc.constantFrom('cap', 'fixedSize'), fc.integer({ min: 7, max: 40 }))),
    total: fc.constantFrom(undefined, undefined, 'none' as const, 'none' as const, 0, TOO_HIGH),
    saysMore: oneOf(true),
    ties: rarely(2, 3, 4),
    depth: rarely(60, 100),
    pastEnd: oneOf('last page', 'first page', 400, 404, 416),
    repeatsLastCursor: oneOf(true),
    deadCursor: oneOf(400, 410, 500, 'first page'),
    failsWholeBatch: oneOf(true),
  },
  { noNullPrototype: true },
);

type Drawn = typeof anyQuirks extends fc.Arbitrary<infer T> ? T : never;

/** The habits of a server's pages. One is promised. With more, an error that names the remedy will do. */
export function habitsOf(quirks: Quirks, paging: Paging): string[] {
  const { featured, hides, cap, fixedSize, total, pastEnd, ties, depth } = quirks;
  const { repeatsLastCursor, deadCursor } = quirks;
  const isTotalFalse = typeof total === 'number';
  const byPaging =
    paging === 'cursor' ? { repeatsLastCursor, deadCursor } : { pastEnd, ties, depth };
  const habits = { featured, hides, cap, fixedSize, isTotalFalse, ...byPaging };
  return Object.keys(habits).filter((name) => habits[name]);
}

export function quirksOf({ featured, filter, size, ...quirks }: Drawn, limit: number): Quirks {
  const pageSize = Math.min(limit, size?.[1] ?? limit);
  return {
    ...quirks,
    ...(size && { [size[0]]: size[1] }),
    hides: filter && FILTERS[filter],
    featured: featured && {
      ids: span(90_001, 90_000 + Math.min(featured[0], pageSize >> 2)),
      at: featured[1],
      on: featured[2],
    },
  };
}

/** The servers under "What is not promised" in docs/paging.md, whose replies hide what is wrong. */
export function cannotBeTold(quirks: Drawn, paging: Paging): boolean {
  const { filter, featured, size, ties, depth, saysMore, total } = quirks;
  if (paging === 'cursor') return Boolean(filter) && total === 0 && !saysMore;
  const isEndUnsaid = !saysMore && total !== undefined;
  return Boolean(
    (filter && isEndUnsaid) ||
    (featured && size && !saysMore) ||
    (ties && (featured ?? filter ?? total !== undefined)) ||
    (depth && isEndUnsaid),
  );
}
