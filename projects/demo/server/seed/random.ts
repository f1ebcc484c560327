/** Each aspect of a post has its own stream, so it can be computed without the others. */
const STREAMS = { subject: 1, title: 2, body: 3, layout: 4, status: 5, date: 6, modified: 7 };

/** A repeatable sequence of random numbers for one aspect of one post. */
export class Random {
  private state: number;

  constructor(id: number, stream: keyof typeof STREAMS) {
    this.state = scramble(id * 8 + STREAMS[stream]);
  }

  /** From 0 up to, but not including, 1. */
  fraction(): number {
    this.state = (this.state + 0x9e3779b9) | 0;
    return (scramble(this.state) >>> 0) / 2 ** 32;
  }

  below(limit: number): number {
    return Math.floor(this.fraction() * limit);
  }

  pick<T>(items: readonly T[]): T {
    const item = items[this.below(items.length)];
    if (item === undefined) throw new RangeError('Cannot pick from an empty list.');
    return item;
  }
}

/** The 32-bit finalizer of MurmurHash3, which makes neighbouring inputs look unrelated. */
function scramble(value: number): number {
  let bits = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return bits ^ (bits >>> 16);
}
