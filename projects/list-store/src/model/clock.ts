/** Smaller steps back are left to the counter. */
const JUMP_MS = 1000;

/**
 * A hybrid logical clock. Its stamps tell which of two requests began first, in any tabs: each is
 * later than all that this tab has given or seen, whatever the wall clock does. They measure no age.
 */
export class Clock {
  private last = 0;
  private lead = 0;

  stamp(): number {
    const now = Date.now();
    // It goes on at the wall clock's pace, so that tabs which are silent stay in step.
    if (now + this.lead < this.last - JUMP_MS) this.lead = this.last - now;
    return (this.last = Math.max(now + this.lead, justAfter(this.last)));
  }

  /** Takes note of a stamp from the database or another tab. */
  observe(stamp: number): void {
    this.last = Math.max(this.last, stamp);
  }
}

export function justAfter(stamp: number): number {
  return stamp + Math.max(0.001, stamp * Number.EPSILON);
}

/** Format 1 stored wall times. One that is ahead of the clock must not outrank the present. */
export function trusted(stamp: number, now: number): number {
  return stamp > now ? 0 : stamp;
}
