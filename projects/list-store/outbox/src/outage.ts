import type { Verdict } from '../../src/model/failure';
import { backoff } from './failure';

/** So many different writes that break the server in a row say more about it than about them. */
const WRITES = 3;

export class Outage {
  readonly #keys = new Set<string>();
  #rounds = 0;

  get isOn(): boolean {
    return this.#keys.size >= WRITES;
  }

  /** Takes an attempt's outcome, with no verdict for a success. Gives the pause for all writes. */
  note(key: string, verdict?: Verdict): number {
    if (verdict === 'broken') this.#keys.add(key);
    else this.#keys.clear();
    this.#rounds = this.isOn ? this.#rounds + 1 : 0;
    return this.isOn ? backoff(this.#rounds) : 0;
  }
}
