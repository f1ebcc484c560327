/**
 * A hybrid logical clock. Its stamps tell which of two requests began first, in any tabs: each is
 * later than all that this tab has given or seen. It starts at the wall time and then runs by the
 * monotonic clock, so tabs that are silent stay in step whatever the wall clock does.
 */
export class Clock {
  private last = 0;
  private origin = Date.now() - performance.now();

  stamp(): number {
    return (this.last = Math.max(this.origin + performance.now(), justAfter(this.last)));
  }

  /** Takes note of a stamp from the database or another tab. */
  observe(stamp: number): void {
    this.last = Math.max(this.last, stamp);
    this.origin = Math.max(this.origin, stamp - performance.now());
  }
}

export function justAfter(stamp: number): number {
  return stamp + Math.max(0.001, stamp * Number.EPSILON);
}

/** Format 1 stored wall times. One that is ahead of the clock must not outrank the present. */
export function trusted(stamp: number, now: number): number {
  return stamp > now ? 0 : stamp;
}
