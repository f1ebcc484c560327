import fc from 'fast-check';
import { numbers } from '../../../specs/viewport/numbers-stage';
import { REMEMBERED_ROWS, RowHeights } from './row-heights';

const SEEDED = { seed: 5, numRuns: 200 };
const ESTIMATE = 40;

const height = fc.integer({ min: 1, max: 2000 }).map((quarters) => quarters / 4);
const measurement = (lastRow: number) =>
  fc.record({ first: fc.nat(lastRow), heights: fc.array(height, { minLength: 1, maxLength: 30 }) });
const measuredAll = (all: { first: number; heights: number[] }[]) =>
  all.reduce((it, { first, heights }) => it.withMeasured(first, heights), new RowHeights(ESTIMATE));

describe('RowHeights', () => {
  it('agrees with a plain array while everything is within its memory', () => {
    const step = fc.oneof(measurement(80), fc.integer({ min: -8, max: 8 }));
    fc.assert(
      fc.property(fc.array(step, { maxLength: 10 }), (steps) => {
        let model = new Array<number>(400).fill(ESTIMATE);
        let actual = new RowHeights(ESTIMATE);
        for (const it of steps) {
          if (typeof it === 'number') {
            model = it < 0 ? model.slice(-it) : [...new Array(it).fill(ESTIMATE), ...model];
            actual = actual.shiftedBy(it);
          } else {
            model.splice(it.first, it.heights.length, ...it.heights);
            actual = actual.withMeasured(it.first, it.heights);
          }
        }
        let top = 0;
        const bottoms = model.map((it) => (top += it));
        expect(model.map((_, index) => actual.offsetOf(index + 1))).toEqual(bottoms);
      }),
      SEEDED,
    );
  });

  it('has the latest heights, and finds each row by its pixels, anywhere in 1,000,000', () => {
    const anywhere = fc.oneof(measurement(999_900), measurement(900));
    fc.assert(
      fc.property(fc.array(anywhere), anywhere, fc.nat(999_999), (earlier, latest, other) => {
        const actual = measuredAll([...earlier, latest]);
        const rows = numbers(latest.first, latest.first + latest.heights.length);
        expect(rows.map((index) => actual.heightOf(index))).toEqual(latest.heights);
        for (const index of [...rows, other]) {
          expect(actual.indexAt(actual.offsetOf(index), 1_000_000)).toBe(index);
          expect(actual.indexAt(actual.offsetOf(index + 1) - 0.1, 1_000_000)).toBe(index);
        }
      }),
      SEEDED,
    );
  });

  it('never changes an earlier value', () => {
    fc.assert(
      fc.property(measurement(100), measurement(100), (one, other) => {
        const first = measuredAll([one]);
        const offsets = () => numbers(0, 150).map((index) => first.offsetOf(index));
        const before = offsets();
        first.withMeasured(other.first, other.heights).shiftedBy(3).withEstimate(9);
        expect(offsets()).toEqual(before);
      }),
      SEEDED,
    );
  });

  it('forgets rows far from the last ones measured', () => {
    const actual = measuredAll(
      numbers(0, 100).map((at) => ({ first: at * 10, heights: new Array(10).fill(7) })),
    );
    expect(actual.heightOf(990 - REMEMBERED_ROWS)).toBe(7);
    expect(actual.heightOf(989 - REMEMBERED_ROWS)).toBe(ESTIMATE);
  });

  it('gives the nearest row for a pixel outside the list', () => {
    const heights = new RowHeights(ESTIMATE);
    expect([heights.indexAt(-5, 10), heights.indexAt(1e9, 10), heights.indexAt(50, 0)]).toEqual([
      0, 9, 0,
    ]);
  });
});
