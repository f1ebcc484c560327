/** A smaller difference from the wall clock is only drift. */
const JUMP_MS = 1000;

/**
 * A hybrid logical clock. Its stamps tell which of two requests began first, in any tabs: each is
 * later than all that this tab has given or seen. It runs by the monotonic clock, so tabs that are
 * silent stay in step. It follows the wall clock forwards, as after a sleep, but never back.
 */
export class Clock {
  onJump: (() => void) | undefined;
  #last = 0;
  #origin = Date.now() - performance.now();

  stamp(): number {
    const elapsed = performance.now();
    const hasJumped = Date.now() - elapsed > this.#origin + JUMP_MS;
    if (hasJumped) this.#origin = Date.now() - elapsed;
    const stamp = (this.#last = Math.max(this.#origin + elapsed, justAfter(this.#last)));
    // Only now, so that the time which other tabs are told is later than this stamp.
    if (hasJumped) this.onJump?.();
    return stamp;
  }

  /** Takes note of a stamp from the database or another tab. */
  observe(stamp: number): void {
    this.#last = Math.max(this.#last, stamp);
    this.#origin = Math.max(this.#origin, stamp - performance.now());
  }
}

export function justAfter(stamp: number): number {
  return stamp + Math.max(0.001, stamp * Number.EPSILON);
}

/** Format 1 stored wall times. One that is ahead of the clock must not outrank the present. */
export function trusted(stamp: number, now: number): number {
  return stamp > now ? 0 : stamp;
}
