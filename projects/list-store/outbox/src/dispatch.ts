import type { OutboxPort } from '../../src/collection/outbox-port';
import { fieldsOf } from '../../src/model/plain-value';
import { isSameId } from '../../src/model/remote-id';
import { acknowledgement } from './acknowledgement';
import { claimLength } from './attempt';
import { callApi } from './call-api';
import type { AnyApi } from './outbox-api';
import { SendLock } from './send-lock';
import type { StoredWrites } from './stored-writes';
import type { Write } from './write';
import { type Edit, readOutbox } from './write-tables';

/** Is given a write with its present id once the earlier ones are out of the way. Throws to refuse it. */
export type Completion = (write: Write) => Promise<Edit>;

/** Takes each new write to the disk, or failing that straight to the server, in the order made. */
export class Dispatch {
  readonly #lock: SendLock;
  #last: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly port: OutboxPort,
    private readonly writes: StoredWrites,
    private readonly api: AnyApi,
    locks: LockManager | undefined,
  ) {
    this.#lock = new SendLock(port.context, locks, (since) => since + claimLength(port));
  }

  /** Shows the write, and resolves when the disk or the server has it. */
  async add(write: Write, complete: Completion): Promise<void> {
    const { queue } = this.writes;
    queue.addUnstored(write);
    const done = this.#deliver(write.key, complete, this.#last).finally(() =>
      queue.dropUnstored(write.key),
    );
    this.#last = Promise.allSettled([this.#last, done]).then(() => undefined);
    await done;
  }

  async #deliver(key: string, complete: Completion, earlier: Promise<unknown>) {
    const { unstored } = this.writes.queue;
    try {
      await this.#store(key, complete);
      if (!unstored.has(key)) return;
      await earlier;
      await this.#store(key, complete);
    } catch (error) {
      if (!unstored.has(key) || fieldsOf(error)['type'] !== 'storage') throw error;
      await earlier;
      if (!this.#isFirst(key, this.writes.queue.stored.values())) throw error;
      await this.#inTurn((signal) => this.#sendAtOnce(key, complete, error, signal));
    }
  }

  /** Holds the lock for the work, and aborts that if another account takes this one's place. */
  async #inTurn(work: (signal: AbortSignal) => Promise<void>): Promise<void> {
    const { line, lifetime } = this.port.context;
    const turn = new AbortController();
    const watcher = () => {
      try {
        line.check();
      } catch (error) {
        turn.abort(error);
      }
    };
    line.watchers.add(watcher);
    lifetime.addEventListener('abort', watcher, { signal: turn.signal });
    try {
      await this.#lock.take(turn);
      await work(turn.signal);
    } finally {
      line.watchers.delete(watcher);
      turn.abort();
    }
  }

  /** Stores nothing while an earlier write is on its way to the server, as a tab might send this first. */
  #store(key: string, complete: Completion): Promise<void> {
    const { queue } = this.writes;
    return this.writes.edit(async () => {
      const [first] = queue.unstored.values();
      if (first?.key !== key) return undefined;
      try {
        return await complete(first);
      } catch (error) {
        queue.dropUnstored(key);
        throw error;
      }
    });
  }

  /** Throws `diskError` if the write cannot go first, or has to change a stored draft. */
  async #sendAtOnce(
    key: string,
    complete: Completion,
    diskError: unknown,
    signal: AbortSignal,
  ): Promise<void> {
    const { log, lifetime, runtime, type } = this.port.context;
    const { queue } = this.writes;
    const given = queue.unstored.get(key) as Write;
    const isDraft = this.port.known(given.id).draft;
    if (lifetime.aborted || isDraft || !(await this.#isFirstOnDisk(key))) throw diskError;
    const [completed] = (await complete(given)).writes ?? [];
    if (!completed || completed.isLocal) throw diskError;

    const write = { ...completed, triedAt: runtime.clock.stamp(), attempts: 1 };
    const mark = log.mark();
    const reply = await callApi(this.port, this.api, write, signal).catch((error: unknown) => {
      // The server may have applied it all the same.
      log.make({ kind: 'stale', type }).catch(() => undefined);
      throw error;
    });
    const success = { ...reply, write, since: mark.since(0) };
    const { changes = [], fate } = acknowledgement(this.port, success, []);
    const made = changes.map((it) =>
      log.make(it.kind === 'put' ? { ...it, wasUnstored: true } : it),
    );
    queue.follow({ kind: 'writes', type, writes: [], removed: [write], fate });
    await Promise.allSettled(made);
  }

  /** Another tab, or an earlier visit, may have left writes that this one has not heard of. */
  async #isFirstOnDisk(key: string): Promise<boolean> {
    const { storage, type } = this.port.context;
    if (storage.isGone) return true;
    const reading = await storage.read(readOutbox(type), true).catch(() => undefined);
    return reading !== undefined && this.#isFirst(key, reading.found.writes);
  }

  #isFirst(key: string, stored: Iterable<Write>): boolean {
    const id = this.writes.queue.unstored.get(key)?.id ?? '';
    return [...stored].every((it) => !isSameId(it.id, id) && (it.isRefused || it.dueAt));
  }
}
