import fc from 'fast-check';
import { step } from './history';

const tab = fc.nat(2);
const row = fc.nat(3);
const write = fc.nat(3);
/** So many beginnings and ends of transactions later. */
const soon = fc.nat(7);

const anyStep = fc.oneof(
  step(5, 'create', tab),
  step(10, 'update', tab, row, fc.boolean()),
  step(3, 'delete', tab, row, fc.constantFrom(0, 0, 5000)),
  step(2, 'discard', tab, write),
  step(3, 'retry', tab, fc.option(write), fc.boolean()),

  step(9, 'answer', write),
  step(5, 'loseReply', write),
  step(4, 'fail', write, fc.constantFrom(0, 503, 401, 422, 422, 403, 409, 500, 500)),
  step(1, 'editOnServer', row),
  step(2, 'refresh', tab),

  step(3, 'setOnline', fc.boolean()),
  step(4, 'wait', fc.constantFrom(1000, 6000, 40_000)),
  step(5, 'kill', tab, soon, fc.constantFrom(false, false, true)),
  step(3, 'freeze', tab, soon, fc.boolean()),
  step(3, 'thaw', tab),
  step(1, 'abort', fc.constantFrom(1, 3, 6, 40), fc.boolean()),
  step(3, 'stallDisk', fc.integer({ min: 1, max: 4 })),
  step(1, 'dropCache', tab),
  step(1, 'signOut', tab),
  step(1, 'rest'),
);

export const anyOutboxHistory = fc.record(
  {
    tabs: fc.constantFrom(2, 3, 1),
    hasLocks: fc.constantFrom(true, true, false),
    steps: fc.array(anyStep, { maxLength: 40, size: 'max' }),
  },
  { noNullPrototype: true },
);
