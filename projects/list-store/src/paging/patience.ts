/** Requests that may go by without checking more entries. */
const MAX_IDLE_REQUESTS = 40;

/** What bounds the requests for a need that is not being met. */
export class Patience {
  hasStartedOver = false;
  idleRequests = 0;
  #mostChecked = -1;

  /** `checked` is how many entries the list has in runs by now. */
  isSpent(checked: number): boolean {
    if (checked > this.#mostChecked) [this.#mostChecked, this.idleRequests] = [checked, 0];
    return this.idleRequests >= MAX_IDLE_REQUESTS;
  }

  /** The list's runs have begun anew. */
  forgetProgress(): void {
    this.#mostChecked = -1;
  }
}
