import type { Runtime } from '../model/runtime';

const TICK_MS = 500;
const TICKS_TO_OPEN = 6;
const TICKS_ONCE_OPEN = 20;

/**
 * Notices a database that has stopped answering. It counts ticks in which no call finished, not
 * time, so that neither a long queue nor a page that was frozen looks like a hang.
 */
export class Watchdog {
  readonly #waiting = new Set<(reason: Error) => void>();
  #ticksLeft = TICKS_TO_OPEN;
  #cancelTick: (() => void) | undefined;

  /** `onHang` gives the reason with which the waiting calls are rejected. */
  constructor(
    private readonly runtime: Runtime,
    private readonly onHang: () => Error,
  ) {}

  watch<T>(call: Promise<T>): Promise<T> {
    return new Promise<T>((resolve, reject) => {
      this.#waiting.add(reject);
      this.#cancelTick ??= this.#scheduleTick();
      void call.then(resolve, reject).then(() => {
        if (!this.#waiting.delete(reject)) return;
        this.#ticksLeft = TICKS_ONCE_OPEN;
        if (this.#waiting.size === 0) this.#stopTicking();
      });
    });
  }

  /** Rejects every call that is still waiting. */
  giveUp(reason: Error): void {
    for (const reject of this.#waiting) reject(reason);
    this.#waiting.clear();
    this.#ticksLeft = TICKS_TO_OPEN;
    this.#stopTicking();
  }

  #scheduleTick(): () => void {
    return this.runtime.after(TICK_MS, () => {
      if (--this.#ticksLeft > 0) this.#cancelTick = this.#scheduleTick();
      else this.giveUp(this.onHang());
    });
  }

  #stopTicking(): void {
    this.#cancelTick?.();
    this.#cancelTick = undefined;
  }
}
