function quantile(samples: readonly number[], fraction: number): number {
  const sorted = samples.toSorted((a, b) => a - b);
  const place = (sorted.length - 1) * fraction;
  const [below = NaN, above = NaN] = [sorted[Math.floor(place)], sorted[Math.ceil(place)]];
  return below + (above - below) * (place % 1);
}

export function median(samples: readonly number[]): number {
  return quantile(samples, 0.5);
}

/** The median, and in brackets the range of the middle half. */
export function spread(samples: readonly number[]): string {
  const at = (fraction: number) => figure(quantile(samples, fraction));
  return samples.length > 1 ? `${at(0.5)} (${at(0.25)}–${at(0.75)})` : at(0.5);
}

export function figure(value: number): string {
  const digits = value < 2 ? 2 : value < 20 ? 1 : 0;
  return value.toLocaleString('en', {
    minimumFractionDigits: digits,
    maximumFractionDigits: digits,
  });
}

export function count(value: number): string {
  return value.toLocaleString('en');
}
