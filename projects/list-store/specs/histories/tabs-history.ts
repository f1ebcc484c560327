import fc from 'fast-check';
import { step } from './history';

const tab = fc.nat(2);
/** Few, so that tabs meet on the same ones. */
const post = fc.nat(4);
const draft = fc.nat(1);

const anyStep = fc.oneof(
  step(6, 'put', tab, post, fc.boolean()),
  step(3, 'create', tab),
  step(2, 'remove', tab, post),
  step(4, 'update', tab, post, fc.boolean()),
  step(5, 'putLocal', tab, draft),
  step(4, 'updateLocal', tab, draft, fc.boolean()),
  step(1, 'removeLocal', tab, draft),
  step(1, 'promote', tab, draft),
  step(6, 'endSave', fc.nat(2)),
  step(2, 'editOnServer', post),

  step(4, 'refresh', tab),
  step(3, 'query', tab, fc.nat(2)),
  step(8, 'answer', fc.nat(3)),
  step(1, 'fail', fc.nat(3)),
  step(3, 'answerAll'),

  step(3, 'freeze', tab, fc.boolean()),
  step(3, 'thaw', tab),
  step(2, 'restart', tab),
  step(2, 'jumpClock', fc.constantFrom(-24, -1, 1, 24)),
  step(2, 'abort', fc.constantFrom(1, 2, 3, 6, 40), fc.boolean()),
  step(3, 'stallDisk', fc.integer({ min: 1, max: 4 })),
  step(1, 'floodLog', tab),
  step(1, 'dropCache', tab),
  step(1, 'signOut', tab),
  step(1, 'rest'),
);

export const anyTabsHistory = fc.record(
  {
    tabs: fc.constantFrom(3, 2, 3, 1),
    hasWholeItems: fc.boolean(),
    paging: fc.constantFrom('offset' as const, 'page' as const, 'cursor' as const),
    posts: fc.integer({ min: 3, max: 20 }),
    steps: fc.array(anyStep, { maxLength: 40, size: 'max' }),
  },
  { noNullPrototype: true },
);

export type TabsHistory = typeof anyTabsHistory extends fc.Arbitrary<infer T> ? T : never;
