import fc from 'fast-check';
import { SESSION_ENDS } from '../session-ends';
import { step } from './history';

export const USERS = ['ann', 'bob'];

const tab = fc.nat(2);
const row = fc.nat(3);
/** So many beginnings and ends of transactions later. */
const soon = fc.nat(7);

const anyStep = fc.oneof(
  step(6, 'signIn', tab, fc.constantFrom(...USERS)),
  step(3, 'signOut', tab, fc.constantFrom('keep', 'keep', 'clear before', 'clear after')),
  step(4, 'endSession', fc.constantFrom(...Object.keys(SESSION_ENDS))),
  step(3, 'askWhoIsSignedIn', tab),
  step(1, 'doubtWhoIsSignedIn', tab),

  step(6, 'create', tab),
  step(5, 'update', tab, row),
  step(3, 'delete', tab, row),
  step(3, 'putLocal', tab),
  step(2, 'retry', tab),
  step(3, 'refresh', tab),

  step(6, 'answer', row),
  step(3, 'loseReply', row),
  step(4, 'wait', fc.constantFrom(1000, 40_000)),
  step(3, 'kill', tab, soon),
  step(3, 'freeze', tab, soon),
  step(3, 'thaw', tab),
  step(2, 'stallDisk', fc.integer({ min: 1, max: 3 })),
);

export const anyAccountHistory = fc.record(
  {
    tabs: fc.constantFrom(2, 3, 1),
    hasLocks: fc.constantFrom(true, true, false),
    steps: fc.array(anyStep, { maxLength: 30, size: 'max' }),
  },
  { noNullPrototype: true },
);
