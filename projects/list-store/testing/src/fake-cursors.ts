/** A fake server's cursors. Each stands for the items on both sides of it, so that it outlasts deletions. */
export class FakeCursors<Item> {
  private readonly given: { all: readonly Item[]; index: number; isBackwards: boolean }[] = [];

  constructor(private readonly keyOf: (item: Item) => string) {}

  /** A cursor for the place before `all[index]`, which leads one way. */
  at(index: number, isBackwards: boolean, all: readonly Item[]): string {
    const last = this.given.at(-1)?.all;
    const isSame = last?.length === all.length && last.every((item, at) => item === all[at]);
    return String(this.given.push({ all: isSame ? last : [...all], index, isBackwards }) - 1);
  }

  /** Where that place is now. Throws a 400 for a cursor that is used the wrong way. */
  indexOf(cursor: string, isBackwards: boolean, all: readonly Item[]): number {
    const given = this.given[Number(cursor)];
    if (!given) return 0;
    if (given.isBackwards !== isBackwards) {
      throw Object.assign(new Error('This cursor leads the other way.'), { status: 400 });
    }
    if (!isBackwards) return this.indexAfter(given.all, given.index, all);
    const [then, now] = [[...given.all].reverse(), [...all].reverse()];
    return all.length - this.indexAfter(then, then.length - given.index, now);
  }

  private indexAfter(then: readonly Item[], index: number, now: readonly Item[]): number {
    const untouched = new Set(now);
    const mark = then.slice(0, index).findLast((item) => untouched.has(item));
    if (mark !== undefined) return now.indexOf(mark) + 1;
    // An item that was replaced may have moved. To repeat some is harmless, to skip one is not.
    const ahead = new Set(then.slice(index).map(this.keyOf));
    const next = now.findIndex((item) => ahead.has(this.keyOf(item)));
    return Math.max(0, next);
  }
}
