import { LONGEST_TIMER } from '../../src/model/list-config';
import type { Runtime } from '../../src/model/runtime';

/** Waits for stamps of the store's clock. */
export class Alarm {
  /** A test's fake timers do not move the clock, so a stamp that was waited for counts as past. */
  private reached = 0;

  constructor(private readonly runtime: Runtime) {}

  now(): number {
    return Math.max(this.runtime.clock.stamp(), this.reached);
  }

  /** Returns its cancel. */
  at(stamp: number, callback: () => void): () => void {
    const now = this.now();
    const wait = Math.min(Math.ceil(stamp - now), LONGEST_TIMER);
    return this.runtime.after(wait, () => {
      this.reached = Math.max(this.reached, now + wait);
      callback();
    });
  }
}
