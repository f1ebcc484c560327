import fc from 'fast-check';
import { MAX_SCROLL_HEIGHT, rescale } from './scroll-scale';

describe('rescale', () => {
  it('keeps order, maps back, and is exact near both ends', () => {
    const list = fc.integer({ min: MAX_SCROLL_HEIGHT, max: 2_000_000_000 });
    const share = fc.double({ min: 0, max: 1, noNaN: true });
    fc.assert(
      fc.property(list, share, fc.nat(10_000), (total, at, edge) => {
        const down = (offset: number) => rescale(offset, total, MAX_SCROLL_HEIGHT);
        expect(down(at * total + 1)).toBeGreaterThan(down(at * total));
        expect(rescale(down(at * total), MAX_SCROLL_HEIGHT, total)).toBeCloseTo(at * total, 3);
        expect([down(edge), down(total - edge)]).toEqual([edge, MAX_SCROLL_HEIGHT - edge]);
      }),
      { seed: 5, numRuns: 300 },
    );
  });
});
