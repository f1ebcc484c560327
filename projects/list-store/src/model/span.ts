/** Indices from `start` up to, but not including, `end`. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

export function contains({ start, end }: Span, index: number): boolean {
  return index >= start && index < end;
}

export function isSameSpan(a: Span, b: Span): boolean {
  return a.start === b.start && a.end === b.end;
}

export function covers(outer: Span, inner: Span): boolean {
  return outer.start <= inner.start && inner.end <= outer.end;
}

export function overlaps(a: Span, b: Span): boolean {
  return a.start < b.end && b.start < a.end;
}

export function clip({ start, end }: Span, length: number): Span {
  const bound = (index: number) => Math.max(0, Math.min(index, length));
  return { start: bound(start), end: bound(Math.max(start, end)) };
}

export function indicesOf({ start, end }: Span): number[] {
  const indices: number[] = [];
  for (let index = start; index < end; index++) indices.push(index);
  return indices;
}
