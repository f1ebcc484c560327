import type { OutboxPort } from '../../src/collection/outbox-port';
import { Alarm } from './alarm';
import { Attempt, claimLength } from './attempt';
import { localDeletion, replacing } from './edits';
import { backoff, released } from './failure';
import { nextStep, type Step } from './next-step';
import { Outage } from './outage';
import type { AnyApi } from './outbox-api';
import { SendLock } from './send-lock';
import type { StoredWrites } from './stored-writes';

/**
 * Takes the steps that `nextStep` gives. Every tab has one. It holds the lock only while it has a
 * step to take, so an idle page can enter the back/forward cache, and no tab is the leader.
 */
export class Sender {
  readonly #alarm: Alarm;
  readonly #lock: SendLock;
  #page: 'awake' | 'asleep' | 'closed' = 'awake';
  /** It is 'due' again if something has changed during a run. */
  #run: 'resting' | 'running' | 'due' = 'resting';
  /** From asking for the lock to letting it go. */
  #turn: AbortController | undefined;
  #attempt: Attempt | undefined;
  #diskFailures = 0;
  readonly #outage = new Outage();
  #visitedAt: number | undefined;
  #retriedAt = 0;
  #reconnectedAt = 0;
  /** `navigator.onLine` can be wrong, so `retry` overrules it until an attempt fails. */
  #isForced = false;
  #hasAskedToKeep = false;

  constructor(
    private readonly port: OutboxPort,
    private readonly writes: StoredWrites,
    private readonly api: AnyApi,
    private readonly navigator: Partial<Pick<Navigator, 'locks' | 'storage'>>,
  ) {
    const { context } = port;
    this.#alarm = new Alarm(context.runtime, () => this.wake());
    this.#lock = new SendLock(context, navigator.locks, (since) => {
      const step = this.#next();
      const claim = step.is === 'reclaim' ? step.write.claim : undefined;
      return claim?.until ?? Math.max(writes.queue.claimedUntil, since + claimLength(port));
    });
  }

  /** Something may have changed. Calls that coincide share one run. */
  wake(): void {
    if (this.#page !== 'awake') return;
    const isResting = this.#run === 'resting';
    this.#run = 'due';
    if (isResting) void this.#runWhileDue();
  }

  /** The application has asked for it at that stamp. */
  retry(stamp: number): void {
    this.#retriedAt = stamp;
    this.#isForced = true;
    this.wake();
  }

  reconnect(): void {
    this.#reconnectedAt = this.#now();
    this.wake();
  }

  /** The page is about to freeze. Its request goes on, as it may be answered before another tab's. */
  sleep(): void {
    if (this.#page === 'awake') this.#page = 'asleep';
    this.#turn?.abort();
  }

  resume(): void {
    if (this.#page === 'asleep') this.#page = 'awake';
    this.wake();
  }

  close(): void {
    this.#page = 'closed';
    this.#alarm.set(Infinity);
    this.#attempt?.abandon();
    this.#turn?.abort();
  }

  #now(): number {
    return this.port.context.runtime.clock.stamp();
  }

  async #runWhileDue(): Promise<void> {
    let until = Infinity;
    while (this.#run === 'due' && this.#page === 'awake') {
      this.#run = 'running';
      try {
        until = await this.#takeTurn();
        this.#diskFailures = 0;
      } catch {
        until = this.#now() + backoff(++this.#diskFailures);
      }
    }
    this.#run = 'resting';
    this.#isForced = false;
    this.#alarm.set(this.#page === 'awake' ? until : Infinity);
  }

  /** Gives the stamp at which there may be more to do. */
  async #takeTurn(): Promise<number> {
    const { log, runtime } = this.port.context;
    const turn = (this.#turn = new AbortController());
    try {
      await this.writes.load();
      this.#visitedAt ??= this.#now();
      const first = this.#next();
      if (first.is === 'rest') return this.#rest(first);
      const lock = await this.#lock.take(turn);
      let movedAt = this.#now();
      // A tab that has been stuck for so long may have lost the lock, and not have heard yet.
      const hasTurn = () => !turn.signal.aborted && this.#now() < movedAt + claimLength(this.port);
      await log.catchUp().finally(runtime.hold());
      await this.writes.load();
      while (hasTurn()) {
        const step = this.#next();
        if (step.is === 'rest') return this.#rest(step);
        const claimedUntil = step.write.claim?.until ?? 0;
        if (lock === 'missing' && claimedUntil > this.#now()) return claimedUntil;
        movedAt = this.#now();
        await this.#take(step, hasTurn);
      }
      return 0;
    } finally {
      turn.abort();
    }
  }

  #next(): Step {
    const { line } = this.port.context;
    const visitedAt = this.#visitedAt ?? 0;
    const retriedAt = this.#retriedAt;
    const reconnectedAt = this.#reconnectedAt;
    return nextStep(this.writes.queue, {
      ...{ visitedAt, retriedAt, reconnectedAt },
      now: this.#now(),
      isCutOff: !line.isOurs() || (line.isOffline() && !this.#isForced),
      isOutage: this.#outage.isOn,
      canSend: ({ kind }) => this.api[kind] !== undefined,
    });
  }

  /** When a write first has to wait, the browser is asked not to evict it. Firefox asks the user. */
  #rest({ until }: Extract<Step, { is: 'rest' }>): number {
    const { storage, line } = this.port.context;
    if (this.#hasAskedToKeep || !storage.place) return until;
    for (const { failure } of this.writes.queue.stored.values()) {
      if (!failure && !line.isOffline()) continue;
      this.#hasAskedToKeep = true;
      this.navigator.storage?.persist().catch(() => undefined);
      break;
    }
    return until;
  }

  async #take({ is, write }: Exclude<Step, { is: 'rest' }>, hasTurn: () => boolean): Promise<void> {
    const { port } = this;
    const isNext = () => {
      const step = this.#next();
      return step.is === is && step.write === write && hasTurn();
    };
    if (is === 'send') {
      this.#attempt = new Attempt(this.port, this.writes, this.api, this.#outage, write.key);
      await this.#attempt.run(isNext).finally(() => (this.#attempt = undefined));
      if (this.writes.queue.stored.get(write.key)?.hold) this.#isForced = false;
      return;
    }
    await this.writes.edit(async () => {
      if (is !== 'reclaim') await port.read(write.id);
      if (!isNext()) return undefined;
      if (is === 'reclaim') return { writes: [{ ...write, claim: undefined }] };
      if (is === 'try-again') return { writes: [{ ...released(write), isSecondTry: true }] };
      const all = this.writes.queue.storedOf(write.id);
      return is === 'replace' ? replacing(port, write, all) : localDeletion(port, write.id, all);
    });
  }
}
