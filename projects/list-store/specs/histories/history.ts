import fc from 'fast-check';
import { anyQuirks, cannotBeTold } from './any-quirks';

// What can happen, as plain data: fast-check prints and shrinks it. Places are per cent of a list.

const place = fc.oneof(fc.constantFrom(0, 100), fc.nat(100));
const count = fc.oneof(fc.integer({ min: 1, max: 3 }), fc.integer({ min: 1, max: 45 }));
/** Changes next to the last loaded row are the ones that joining has to survive. */
const where = fc.oneof(place, fc.constant('edge' as const));

export function step(weight: number, name: string, ...args: fc.Arbitrary<unknown>[]) {
  return { weight, arbitrary: fc.tuple(fc.constant(name), ...args) };
}

const anyStep = fc.oneof(
  step(5, 'insert', where, count),
  step(5, 'delete', where, count),
  step(1, 'move', where, where),
  step(2, 'edit', where),
  step(2, 'forgetCursors'),

  step(12, 'answer', fc.nat(3)),
  step(2, 'fail', fc.nat(3)),
  step(1, 'throttle', fc.nat(3)),
  step(1, 'timeOut'),
  step(6, 'settle'),

  step(8, 'scroll', place),
  step(3, 'loadMore'),
  step(4, 'refresh'),
  step(1, 'scrollAmidRefreshes', place),
  step(1, 'retry'),
  step(2, 'query', fc.nat(2)),
  step(1, 'hide', place, count),
  step(1, 'undo'),
  step(1, 'remove', place),
  step(1, 'putLocal'),
  step(2, 'restart'),
  step(1, 'converge'),
);

const anyPlainHistory = fc.record(
  {
    kind: fc.constantFrom('collection', 'whole items', 'pages only', 'getList'),
    paging: fc.constantFrom('offset' as const, 'page' as const, 'cursor' as const),
    quirks: anyQuirks,
    posts: fc.nat(160),
    defaults: fc.record(
      {
        networkPageSize: fc.integer({ min: 7, max: 30 }),
        // Where a server fixes the size of a page, the prefetch may be longer than one.
        prefetchDistance: fc.nat(8).map((rows) => (rows < 8 ? rows : 40)),
        staleTime: fc.constantFrom(Infinity, 0),
        retries: fc.nat(1),
      },
      { noNullPrototype: true },
    ),
    steps: fc.array(anyStep, { maxLength: 40, size: 'max' }),
  },
  { noNullPrototype: true },
);

const canBeTold = ({ quirks, paging }) => !cannotBeTold(quirks, paging);

export const anyHistory = anyPlainHistory.filter(canBeTold);

const anyJumpingStep = fc.oneof(
  { weight: 70, arbitrary: anyStep },
  step(6, 'jump', place),
  step(6, 'visit', place),
  step(2, 'turn'),
);

/** With 'both', a wrapper without `randomAccess` shows the list too, and takes turns with it. */
export const anyJumpingHistory = fc
  .tuple(
    anyPlainHistory,
    fc.record({
      kind: fc.constantFrom('collection', 'whole items', 'pages only'),
      paging: fc.constantFrom('offset' as const, 'page' as const),
      access: fc.constantFrom('random', 'both'),
      posts: fc.nat(250),
      steps: fc.array(anyJumpingStep, { maxLength: 40, size: 'max' }),
    }),
  )
  .map(([history, jumps]) => ({ ...history, ...jumps }))
  .filter(canBeTold);

const anyLocatingStep = fc.oneof(
  { weight: 70, arbitrary: anyStep },
  step(5, 'link', place),
  step(8, 'openAt', place),
  step(12, 'scrollBy', fc.integer({ min: -30, max: 30 })),
);

/** The definition has `positionOf` or `fetchAround`. */
export const anyLocatingHistory = fc
  .tuple(
    anyPlainHistory,
    fc.record({
      kind: fc.constantFrom('collection', 'whole items', 'pages only'),
      access: fc.constant('by id'),
      posts: fc.nat(250),
      steps: fc.array(anyLocatingStep, { maxLength: 40, size: 'max' }),
    }),
  )
  .map(([history, links]) => ({ ...history, ...links }))
  .filter(canBeTold);

type Drawn = typeof anyHistory extends fc.Arbitrary<infer T> ? T : never;

export type History = Omit<Drawn, 'kind'> & { kind: string; access?: string };
