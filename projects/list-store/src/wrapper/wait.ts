import { Pause } from '../items/pause';
import type { Runtime } from '../model/runtime';

/** A pause that requests can await. The application is not stable meanwhile. */
export class Wait {
  /** Resolves when the wait ends. Undefined if there is none. */
  over: Promise<void> | undefined;
  #finish: (() => void) | undefined;
  readonly #pause: Pause;

  constructor(
    private readonly runtime: Runtime,
    onElapsed?: () => void,
  ) {
    this.#pause = new Pause(runtime, () => {
      this.end();
      onElapsed?.();
    });
  }

  /** A wait that is on lasts that long from now. */
  start(ms: number): void {
    this.over ??= new Promise<void>((resolve) => (this.#finish = resolve)).then(
      this.runtime.hold(),
    );
    this.#pause.start(ms);
  }

  end(): void {
    this.#pause.end();
    this.#finish?.();
    this.over = undefined;
  }
}
