import { LONGEST_TIMER } from '../../src/model/list-config';
import type { Runtime } from '../../src/model/runtime';

/** Rings at a stamp of the store's clock. */
export class Alarm {
  #stamp = Infinity;
  #cancel: (() => void) | undefined;

  constructor(
    private readonly runtime: Runtime,
    private readonly ring: () => void,
  ) {}

  /** Replaces the earlier stamp. `Infinity` turns it off. */
  set(stamp: number): void {
    if (stamp === this.#stamp) return;
    this.#cancel?.();
    this.#stamp = stamp;
    if (stamp === Infinity) return;
    const { clock } = this.runtime;
    const now = clock.stamp();
    const wait = Math.min(Math.max(0, stamp - now), LONGEST_TIMER);
    this.#cancel = this.runtime.after(Math.ceil(wait), () => {
      // A timer may be early by the clock, and a test's fake timers do not move it at all.
      clock.observe(now + wait);
      this.#stamp = Infinity;
      this.ring();
    });
  }
}
