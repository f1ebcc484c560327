/** How many of `length` ascending values are at most `limit`. */
export function countUpTo(
  limit: number,
  length: number,
  valueAt: (index: number) => number | undefined,
): number {
  let low = 0;
  let high = length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if ((valueAt(middle) ?? Infinity) <= limit) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** How many of the ascending `values` are less than `limit`. All are whole numbers. */
export function countBelow(limit: number, values: readonly number[]): number {
  return countUpTo(limit - 1, values.length, (index) => values[index]);
}
