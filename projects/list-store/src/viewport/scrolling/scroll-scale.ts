/** Far below every browser's limit, and low enough for a 32-bit float to hold a quarter pixel. */
export const MAX_SCROLL_HEIGHT = 4_000_000;

/** The stretch at each end that is never compressed, so that both ends are reached exactly. */
const EXACT_ENDS = 20_000;

/** Maps an offset within `from` pixels of travel to one within `to`. Swap the two to map back. */
export function rescale(offset: number, from: number, to: number): number {
  if (from === to || offset <= EXACT_ENDS) return offset;
  if (offset >= from - EXACT_ENDS) return to - (from - offset);
  return EXACT_ENDS + ((offset - EXACT_ENDS) * (to - 2 * EXACT_ENDS)) / (from - 2 * EXACT_ENDS);
}
