import fc from 'fast-check';
import { step } from './history';

const tab = fc.nat(1);
const place = fc.nat(40);

const anyStep = fc.oneof(
  step(5, 'add', tab),
  step(1, 'remove', tab),
  step(4, 'insert', place, fc.integer({ min: 1, max: 12 })),
  step(4, 'edit', place),
  step(3, 'delete', place),
  step(3, 'push', tab),
  step(3, 'look', tab, place),
  step(12, 'answer', fc.nat(3)),
  step(2, 'failOne'),
  step(6, 'answerAll'),
  step(3, 'restart', tab),
  step(2, 'fill', fc.boolean()),
  step(1, 'abort', fc.integer({ min: 1, max: 6 })),
  step(2, 'expire'),
  step(1, 'removeAllLists', tab),
  step(2, 'wait'),
);

export const anyDownloadHistory = fc.record(
  {
    tabs: fc.constantFrom(1, 2),
    hasLocks: fc.boolean(),
    pages: fc.constantFrom('ids', 'items', 'summaries'),
    paging: fc.constantFrom('offset' as const, 'page' as const, 'cursor' as const),
    notes: fc.integer({ min: 0, max: 45 }),
    steps: fc.array(anyStep, { maxLength: 30, size: 'max' }),
  },
  { noNullPrototype: true },
);

export type DownloadHistory = typeof anyDownloadHistory extends fc.Arbitrary<infer T> ? T : never;
