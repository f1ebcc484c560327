import type { Runtime } from '../model/runtime';

/** A stretch of time in which some work holds back. */
export class Pause {
  #cancel: (() => void) | undefined;

  constructor(
    private readonly runtime: Runtime,
    private readonly onOver: () => void,
  ) {}

  get isOn(): boolean {
    return this.#cancel !== undefined;
  }

  start(ms: number): void {
    this.end();
    this.#cancel = this.runtime.after(ms, () => {
      this.#cancel = undefined;
      this.onOver();
    });
  }

  end(): void {
    this.#cancel?.();
    this.#cancel = undefined;
  }
}
