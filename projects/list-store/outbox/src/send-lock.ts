import type { Needs } from '../../src/items/collection-context';
import { Alarm } from './alarm';

/**
 * While it is 'held', no other tab sends. Web Locks are 'missing' on plain http, where another tab
 * may be sending until its claim runs out.
 */
export type LockState = 'held' | 'missing' | 'not-held';

/** After the computer has slept, every deadline is past. A tab that is alive moves on in this time. */
const GRACE_MS = 2000;

/** The Web Lock of one type's outbox. */
export class SendLock {
  /** `deadline` gives the stamp by which the tab that has the lock must have moved on. */
  constructor(
    private readonly context: Needs<'storage' | 'log' | 'runtime' | 'type'>,
    private readonly locks: LockManager | undefined,
    private readonly deadline: (waitingSince: number) => number,
  ) {}

  /** To abort `turn` ends the wait or lets the lock go. To lose the lock aborts `turn`. */
  async take(turn: AbortController): Promise<LockState> {
    const { storage, log, runtime } = this.context;
    // In memory, each tab has writes of its own.
    if (!storage.place) return 'held';
    let state = await this.#request({ ifAvailable: true }, turn).finally(runtime.hold());
    const since = runtime.clock.stamp();
    let missed: number | undefined;
    while (state === 'not-held' && !turn.signal.aborted) {
      // A page can be frozen with no event, and then keeps its lock.
      const [deadline, now] = [this.deadline(since), runtime.clock.stamp()];
      if (deadline === missed) return this.#request({ steal: true }, turn);
      missed = deadline <= now ? deadline : undefined;
      state = await this.#waitUntil(Math.max(deadline, now + GRACE_MS), turn);
      if (state === 'not-held') await log.catchUp();
    }
    return state;
  }

  #waitUntil(deadline: number, turn: AbortController): Promise<LockState> {
    const wait = new AbortController();
    const giveUp = () => wait.abort();
    const alarm = new Alarm(this.context.runtime, giveUp);
    alarm.set(deadline);
    turn.signal.addEventListener('abort', giveUp);
    return this.#request({ signal: wait.signal }, turn).finally(() => {
      alarm.set(Infinity);
      turn.signal.removeEventListener('abort', giveUp);
    });
  }

  async #request(options: LockOptions, turn: AbortController): Promise<LockState> {
    const { locks, context } = this;
    if (!locks) return 'missing';
    const name = `ngx-list-store:outbox:${JSON.stringify([context.storage.place, context.type])}`;
    return new Promise((resolve) => {
      let isHeld = false;
      const hold = (lock: Lock | null) => {
        isHeld = lock !== null && !turn.signal.aborted;
        resolve(isHeld ? 'held' : 'not-held');
        return isHeld && new Promise((release) => turn.signal.addEventListener('abort', release));
      };
      locks.request(name, options, hold).catch(() => {
        if (isHeld) turn.abort();
        // A sandboxed frame is refused every lock.
        resolve(options.signal?.aborted ? 'not-held' : 'missing');
      });
    });
  }
}
