import { signal } from '@angular/core';
import { hashOf } from './id-index';
import type { IdKey } from './remote-id';

/** Tells computed values about a change in state that is not held in signals. */
export class Tick {
  readonly #count = signal(0);

  /** Makes the caller depend on it. Returns how often it has been fired. */
  track(): number {
    return this.#count();
  }

  fire(): void {
    this.#count.update((count) => count + 1);
  }
}

const GROUPS = 4096;

/** The same for many ids. Each shares a `Tick` with few others, so memory does not grow with them. */
export class IdTicks {
  readonly #ticks = new Map<number, Tick>();

  track(key: IdKey): void {
    const group = hashOf(key) & (GROUPS - 1);
    const tick = this.#ticks.get(group) ?? new Tick();
    this.#ticks.set(group, tick);
    tick.track();
  }

  fire(key: IdKey): void {
    this.#ticks.get(hashOf(key) & (GROUPS - 1))?.fire();
  }
}
