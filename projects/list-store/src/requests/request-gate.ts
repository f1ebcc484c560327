import { LONGEST_TIMER } from '../model/list-config';
import { ListError } from '../model/list-error';
import type { Runtime } from '../model/runtime';
import type { ServerLine } from '../model/server-line';
import type { RequestQueue } from './request-queue';

/** No request waits longer than this. If the server asks for more, its error shows instead. */
export const LONGEST_PAUSE_MS = 60_000;

export function isTooLong(pause: number | undefined, { mayWait }: ServerLine): boolean {
  return (pause ?? 0) > (mayWait ? LONGEST_PAUSE_MS : 0);
}

interface Closure {
  readonly error: ListError;
  readonly until: number;
  cancelTimer(): void;
}

/** Holds back all of one type's requests for as long as a `Retry-After` asks. */
export class RequestGate {
  #closure: Closure | undefined;
  readonly #waiting = new Set<() => void>();

  /** `onLongPauseOver` is the time to repeat the requests that failed instead of waiting. */
  constructor(
    /** Shared by all types. */
    readonly queue: RequestQueue,
    private readonly runtime: Runtime,
    private readonly line: ServerLine,
    private readonly onLongPauseOver: () => void,
  ) {}

  get isClosed(): boolean {
    return this.#closure !== undefined;
  }

  /** Closes the gate if the error asks for a pause. */
  heed(error: ListError): void {
    const pause = Math.min(error.retryAfter ?? 0, LONGEST_TIMER);
    const until = Date.now() + pause;
    if (!(pause > 0) || until <= (this.#closure?.until ?? 0)) return;
    this.#closure?.cancelTimer();
    const cancelTimer = this.runtime.after(pause, () => {
      this.open();
      if (pause > LONGEST_PAUSE_MS) this.onLongPauseOver();
    });
    this.#closure = { error, until, cancelTimer };
    this.#tellWaiting();
  }

  /** Calls `onChange` when the gate opens or its pause grows. Returns a function that cancels. */
  wait(onChange: (value: undefined) => void, onTooLong: (error: ListError) => void): () => void {
    const { error, until = 0 } = this.#closure ?? {};
    const retryAfter = until - Date.now();
    if (error && isTooLong(retryAfter, this.line)) {
      const { type, message, cause, status } = error;
      onTooLong(new ListError(type, message, { cause, status, retryAfter }));
    }
    const waiter = () => onChange(undefined);
    this.#waiting.add(waiter);
    return () => this.#waiting.delete(waiter);
  }

  /** Ends the pause early, because the application itself asks for a request. */
  open(): void {
    this.#closure?.cancelTimer();
    this.#closure = undefined;
    this.#tellWaiting();
  }

  #tellWaiting(): void {
    for (const waiter of [...this.#waiting]) waiter();
  }
}
