import fc from 'fast-check';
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
    pastEnd: oneOf('last page', 'first page', 400, 404, 416),
    repeatsLastCursor: oneOf(true),
    deadCursor: oneOf(400, 410, 500, 'first page'),
    failsWholeBatch: oneOf(true),
  },
  { noNullPrototype: true },
);

type Drawn = typeof anyQuirks extends fc.Arbitrary<infer T> ? T : never;

/** Mends the draws whose replies leave no way to know where a page lies or the list ends. */
export function quirksOf(
  { featured, filter: drawn, size, ...quirks }: Drawn,
  limit: number,
  mayJump: boolean,
): Quirks {
  // A first page that is wholly hidden says nothing of how large the server's pages are.
  // 'three in four' hides every draft, and a server that wraps around then never says that they end.
  const hidesFirstPage =
    drawn === 'a stretch' || (drawn === 'three in four' && quirks.pastEnd === 'first page');
  const mayHideAll = featured ?? (hidesFirstPage && size);
  const filter = drawn && mayHideAll ? 'a third' : drawn;
  const pageSize = Math.min(limit, size?.[1] ?? limit);
  const isEndOdd = Boolean(filter ?? featured ?? quirks.pastEnd);
  // Pages that are all alike cannot be told from those of a server that ignores the position.
  const repeatsIds = featured ?? typeof quirks.pastEnd === 'string';
  // Featured ids can fill a capped first page up to exactly the total.
  const mayMeetTotal = featured && size;
  // The end of a filtered list with pages of an unknown size looks like a limit on depth.
  // So does that of one whose pages all lose the same number of ids, or that a jump reaches first.
  const isEven = filter === 'three in four' && limit % 4 === 0;
  const isEndJumpedTo = mayJump && typeof quirks.pastEnd === 'number';
  const mayLookTooDeep = filter && quirks.pastEnd && (size ?? (isEven || isEndJumpedTo));
  // Featured ids make a last page look full, and the first page that follows it look like the next.
  const hidesWrap = featured && quirks.pastEnd === 'first page';
  const isTotalFalse = quirks.total !== undefined;
  const hidesItsEnd = [
    isEndOdd && isTotalFalse,
    filter && repeatsIds,
    mayMeetTotal,
    mayLookTooDeep,
    hidesWrap,
  ];
  return {
    ...quirks,
    ...(size && { [size[0]]: size[1] }),
    hides: filter && FILTERS[filter],
    featured: featured && {
      ids: span(90_001, 90_000 + Math.min(featured[0], pageSize >> 2)),
      // Only a page that is over its limit gives away the ids that were added to its end.
      at: (filter ?? size) ? 'start' : featured[1],
      on: featured[2],
    },
    saysMore: quirks.saysMore ?? hidesItsEnd.some(Boolean),
  };
}
