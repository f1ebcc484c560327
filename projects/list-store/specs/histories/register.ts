interface Write<T> {
  readonly value: T;
  readonly start: number;
  /** From then on, a write that starts is later than this one. */
  end: number;
  isResolved: boolean;
}

let now = 0;

/** The model of one value that several tabs write. Of two writes that overlap, either may win. */
export class Register<T> {
  private readonly writes: Write<T>[];

  constructor(value: T) {
    this.writes = [{ value, start: 0, end: 0, isResolved: true }];
  }

  /** `done` says whether the store has promised to keep the write. A failed one may still count. */
  write(value: T, done: Promise<boolean>, { isAsOfStart = false } = {}) {
    const write = { value, start: ++now, end: isAsOfStart ? now : Infinity, isResolved: false };
    this.writes.push(write);
    done.then(
      (isKept) =>
        isKept && Object.assign(write, { end: Math.min(write.end, ++now), isResolved: true }),
      () => undefined,
    );
  }

  /** The values that no resolved write has replaced. */
  get allowed(): T[] {
    const resolved = this.writes.filter(({ isResolved }) => isResolved);
    const latest = Math.max(...resolved.map(({ start }) => start));
    return this.writes.filter(({ end }) => end >= latest).map(({ value }) => value);
  }
}
