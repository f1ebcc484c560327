import { type Change, halvesOf, unsureAfter, yieldingTo } from '../model/change';
import type { Clock } from '../model/clock';
import { commit, commitIfCurrent } from './change-operations';
import type { ListStorage } from './list-storage';
import type { Placed, Write } from './operation';
import { waitFor } from './tables';

/** From the moment it is taken, collects what a reply or a read may lack. Drop it when done. */
export interface Mark {
  /** The changes that were not yet stored and heard of at that stamp, in order. */
  since(stamp: number): Change[];
  /** The changes after that position, in order. */
  beyond(position: number): Change[];
}

export interface LogHost {
  /** It may be told of a change twice. `given` is for one that was made by `store`. */
  onChange(change: Change, given?: Change): void;
  onStored(): void;
  /** Another tab has called `clear()`. Nothing more is heard. */
  onCleared(position: number): void;
}

/** Only marks refer to the earlier links, so those go when no one is waiting for anything. */
interface Heard extends Placed {
  readonly heardAt: number;
  next?: Heard;
}

/** A change that this tab shows already, and has yet to store. */
interface Pending {
  change: Change;
  /** As it was sent to storage. */
  sent?: Change;
  /** It was made while the disk was away, so what other tabs store now is later. */
  readonly isLate?: boolean;
}

/**
 * The one way by which a change travels. A tab shows the stored changes in the log's order, and
 * over them its own that are still pending.
 */
export class ChangeLog {
  #last: Pick<Heard, 'next'> = {};
  #pending: Pending[] = [];
  /** One transaction at a time, so that a repeated one cannot be overtaken. */
  #queue: Promise<unknown> | undefined;
  /** The pending changes that will share the queue's last transaction. */
  #batch: { changes: Pending[]; done: Promise<Map<Pending, unknown>> } | undefined;
  #nextCatchUp: Promise<void> | undefined;

  constructor(
    private readonly storage: ListStorage,
    private readonly clock: Clock,
    private readonly host: LogHost,
  ) {}

  get isBusy(): boolean {
    return this.#queue !== undefined;
  }

  /** Shows the change at once. Resolves when it is stored. */
  async make(change: Change): Promise<void> {
    const pending = { change };
    this.#pending.push(pending);
    if (!this.#batch) {
      const changes: Pending[] = [];
      const done = this.#enqueue(() => this.#storeBatch(changes));
      this.#batch = { changes, done };
    }
    const { changes, done } = this.#batch;
    changes.push(pending);
    this.host.onChange(change);
    const failures = await done;
    if (failures.has(pending)) throw failures.get(pending);
  }

  /**
   * Shows a change only once it is stored. If another tab has changed its items meanwhile, this
   * tab hears of that and `build` is asked again, so that neither change is lost.
   */
  store(build: () => Promise<readonly Change[]>): Promise<void> {
    return this.storeBy(() => build().then((all) => all[0] && commitIfCurrent(all)));
  }

  /** The same for a write that looks for such changes itself, and gives false if it finds any. */
  storeBy(build: () => Promise<Write<boolean> | undefined>): Promise<void> {
    this.#batch = undefined;
    return this.#enqueue(async () => {
      for (let isDone = false; !isDone;) {
        const since = this.storage.position;
        const write = await build();
        if (!write) return;
        // A tab that had no place in the log cannot tell what it has missed. It has one now.
        if (since === undefined && this.storage.position !== undefined) continue;
        isDone = await this.storage.write(write, since);
      }
      this.host.onStored();
    });
  }

  /** Stores the changes that only memory has, before those that are pending. */
  returnToDisk(onReturned: () => void): Promise<void> {
    return this.#enqueue(async () => {
      const unsent = (await this.storage.returnToDisk()).map((change) => ({
        change,
        isLate: true,
      }));
      onReturned();
      this.#pending.unshift(...unsent);
      this.#showPendingAgain([]);
      if (unsent.length > 0) await this.#storeBatch(unsent);
    });
  }

  /** Hears of what other tabs have stored. Calls made before it starts share one read. */
  catchUp(): Promise<void> {
    this.storage.tryToReturn();
    return (this.#nextCatchUp ??= this.#enqueue(async () => {
      this.#nextCatchUp = undefined;
      await this.storage.read(() => waitFor(undefined), this.storage.isFull);
    }).catch(() => undefined));
  }

  /**
   * Resolves when this tab has its place in the log, after all that it has made or been told of so
   * far. Undefined if it has. A request waits for it, to be later than those changes.
   */
  settled(): Promise<unknown> | undefined {
    const isNew = this.storage.position === undefined && this.storage.isShared;
    return this.#queue ?? (isNew ? this.catchUp() : undefined);
  }

  mark(): Mark {
    const last = this.#last;
    const collect = (isWanted: (link: Heard) => boolean) => {
      const changes: Change[] = [];
      for (let link = last.next; link; link = link.next) {
        if (isWanted(link)) changes.push(link.change);
      }
      return [...changes, ...this.#pending.map(({ change }) => change)];
    };
    return {
      since: (stamp) => collect(({ heardAt }) => heardAt > stamp),
      beyond: (position) => collect((link) => link.position > position),
    };
  }

  /** Takes the changes that storage has placed, in its order. */
  hear(news: readonly Placed[]): void {
    const cleared = news.findLast(({ change }) => change.kind === 'clear');
    if (cleared) {
      this.host.onCleared(cleared.position);
      return;
    }
    const surprises: Change[] = [];
    for (const placed of news) {
      const { change, given } = placed;
      const link: Heard = { ...placed, heardAt: this.clock.stamp() };
      this.#last.next = link;
      this.#last = link;
      const own = given && this.#pending.find(({ sent }) => sent === given);
      this.#pending = this.#pending.filter((it) => it !== own);
      const isShown = own?.change === change && (surprises.length === 0 || !dependsOnOrder(change));
      if (isShown) continue;
      surprises.push(change);
      this.host.onChange(change, given);
    }
    if (surprises.length > 0) this.#showPendingAgain(surprises);
  }

  #showPendingAgain(news: readonly Change[]): void {
    for (const pending of this.#pending.filter(({ change }) => dependsOnOrder(change))) {
      pending.change = pending.isLate
        ? yieldingTo(news, pending.change)
        : unsureAfter(news, pending.change);
      this.host.onChange(pending.change);
    }
  }

  #enqueue<T>(work: () => Promise<T>): Promise<T> {
    const result = Promise.resolve(this.#queue).then(work);
    const done = () => {
      if (this.#queue === queue) this.#queue = undefined;
    };
    const queue = result.then(done, done);
    this.#queue = queue;
    return result;
  }

  /** Gives the error of each change that could not be stored. */
  async #storeBatch(batch: readonly Pending[]): Promise<Map<Pending, unknown>> {
    if (this.#batch?.changes === batch) this.#batch = undefined;
    const failures = new Map<Pending, unknown>();
    await this.#send(batch, (pending, error) => failures.set(pending, error));
    return failures;
  }

  /** What the disk refuses takes no other change with it, nor the other items of its put. */
  async #send(
    some: readonly Pending[],
    onFailure: (pending: Pending, error: unknown) => void,
  ): Promise<void> {
    try {
      const changes = some.map((it) => (it.sent = it.change));
      await this.storage.write(commit(changes, some[0]?.isLate));
      this.host.onStored();
    } catch (error) {
      const [only, ...others] = some;
      if (!only || others.length > 0) {
        for (const one of some) await this.#send([one], onFailure);
        return;
      }
      const halves = this.storage.isClosed ? [] : halvesOf(only.change);
      const parts = halves.map((change): Pending => ({ change, isLate: only.isLate }));
      this.#pending = this.#pending.flatMap((it) => (it === only ? parts : it));
      if (parts.length === 0) onFailure(only, error);
      for (const part of parts) await this.#send([part], (_, cause) => onFailure(only, cause));
    }
  }
}

function dependsOnOrder({ kind }: Change): boolean {
  return kind !== 'stale';
}
