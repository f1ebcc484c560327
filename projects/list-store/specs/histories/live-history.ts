import fc from 'fast-check';
import { step } from './history';

const tab = fc.nat(2);
/** Near the top, or anywhere. */
const place = fc.oneof(fc.nat(5), fc.nat(40));
const push = fc.constantFrom('at once', 'at once', 'late', 'doubled', 'missed');

const anyStep = fc.oneof(
  step(6, 'insert', place, push),
  step(1, 'burst', fc.integer({ min: 5, max: 30 }), push),
  step(4, 'move', place, place, push),
  step(4, 'toggle', place, push),
  step(3, 'delete', place, push),
  step(6, 'deliver', tab),
  step(4, 'create', tab, place, push),
  step(2, 'rerank', tab, place, place),
  step(2, 'trash', tab, place),
  step(4, 'reply', fc.boolean()),
  step(4, 'poll'),
  step(2, 'refresh', tab),
  step(4, 'scroll', tab, place),
  step(8, 'answer', fc.nat(3)),
  step(3, 'answerAll'),
  step(1, 'lag'),
  step(1, 'restart', tab),
  step(1, 'rest'),
);

export const anyLiveHistory = fc.record(
  {
    tabs: fc.constantFrom(1, 2, 3),
    hasCompare: fc.boolean(),
    hasWholeItems: fc.boolean(),
    keepsIds: fc.boolean(),
    isPolled: fc.boolean(),
    missesPushes: fc.boolean(),
    paging: fc.constantFrom('offset' as const, 'page' as const, 'cursor' as const),
    notes: fc.integer({ min: 0, max: 50 }),
    steps: fc.array(anyStep, { maxLength: 30, size: 'max' }),
  },
  { noNullPrototype: true },
);

export type LiveHistory = typeof anyLiveHistory extends fc.Arbitrary<infer T> ? T : never;
