/**
 * Looks for the offset at which a run ends on the server, once a request has missed it. It backs
 * off in growing strides until a page lands inside the run, and then halves the distance.
 */
export class JointSearch {
  private inside: number | undefined;
  private beyond: number | undefined;
  private hint: number | undefined;
  private stride: number;
  private readonly landings = new Set<number>();

  constructor(private readonly pageSize: number) {
    this.stride = Math.ceil(pageSize / 2);
  }

  /** The offset to try next, or undefined if nothing speaks against the `expected` one. */
  next(expected: number): number | undefined {
    const { inside, beyond, hint } = this;
    this.hint = undefined;
    if (hint !== undefined) return hint;
    if (beyond === undefined) return undefined;
    if (inside !== undefined) return expected < beyond ? undefined : (inside + beyond) >> 1;
    this.stride *= 2;
    return beyond - this.stride / 2;
  }

  /** `growth` is by how much the server's total has changed, the best guess at the shift. */
  missed(offset: number, growth: number): void {
    if (this.beyond === undefined && growth !== 0) this.hint = offset + growth;
    this.beyond = Math.min(offset, this.beyond ?? Infinity);
    if (this.inside !== undefined && this.inside >= offset) this.inside = undefined;
  }

  /** True if a page has landed there before, so that the search is going round in a circle. */
  landedInside(offset: number): boolean {
    this.inside = offset;
    // The page has covered the offset that missed, so the server has changed since.
    if (this.beyond !== undefined && this.beyond <= offset + this.pageSize) this.beyond = undefined;
    return this.landings.size === this.landings.add(offset).size;
  }
}
