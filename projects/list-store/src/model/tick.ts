import { signal } from '@angular/core';

/** Tells computed values about a change in state that is not held in signals. */
export class Tick {
  private readonly count = signal(0);

  /** Makes the caller depend on it. Returns how often it has been fired. */
  track(): number {
    return this.count();
  }

  fire(): void {
    this.count.update((count) => count + 1);
  }
}
