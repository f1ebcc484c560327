import type { ListError } from 'ngx-list-store';
import type { OutboxPort } from '../../src/collection/outbox-port';
import type { Mark } from '../../src/storage/change-log';
import { acknowledgement, isOvertaken } from './acknowledgement';
import { callApi, type Reply } from './call-api';
import { backoff, failed, setbackOf } from './failure';
import type { Outage } from './outage';
import type { AnyApi } from './outbox-api';
import type { StoredWrites } from './stored-writes';
import { doubtsOf, newKey, type Write } from './write';
import type { Edit } from './write-tables';

/** A claim outlasts its request's timeout by this much, for storing the outcome. */
const CLAIM_MARGIN_MS = 5000;
/** A claim that took longer than this to store is checked again before the request. */
const FRESH_MS = 1000;

export function claimLength({ context }: OutboxPort): number {
  return context.config.timeout + CLAIM_MARGIN_MS;
}

/** One attempt at one write: it claims the write, sends it, and stores the outcome. */
export class Attempt {
  readonly #name = newKey();
  readonly #ended = new AbortController();

  constructor(
    private readonly port: OutboxPort,
    private readonly writes: StoredWrites,
    private readonly api: AnyApi,
    private readonly outage: Outage,
    private readonly key: string,
  ) {}

  /** The write, for as long as it has this attempt's claim. */
  get #claimed(): Write | undefined {
    const write = this.writes.queue.stored.get(this.key);
    return write?.claim?.attempt === this.#name ? write : undefined;
  }

  /** `isNext` is asked when the claim is made, as another tab may have acted by then. */
  async run(isNext: () => boolean): Promise<void> {
    const { log, runtime, line } = this.port.context;
    const { signal } = this.#ended;
    const startedAt = runtime.clock.stamp();
    await this.writes.edit(() => {
      const write = this.writes.queue.stored.get(this.key);
      if (!write || signal.aborted || !isNext()) return undefined;
      const now = runtime.clock.stamp();
      const claim = { attempt: this.#name, until: now + claimLength(this.port) };
      const [triedAt, attempts] = [write.triedAt ?? now, (write.attempts ?? 0) + 1];
      const doubts = doubtsOf(write) + 1;
      // Every attempt has the same data, so only the first may bring it up to date.
      const sent = write.triedAt === undefined ? this.writes.upgraded(write) : write;
      return { writes: [{ ...sent, claim, hold: undefined, triedAt, attempts, doubts }] };
    });
    // The page may have been frozen since, through a sign-out or another tab's attempt.
    if (runtime.clock.stamp() - startedAt > FRESH_MS) await log.catchUp();
    const write = this.#claimed;
    if (!write || Number(write.claim?.until) <= runtime.clock.stamp()) return;
    if (!line.isOurs()) return this.#release({ doubts: doubtsOf(write) - 1 });

    // Another tab has taken the write over.
    const watcher = () => this.#claimed ?? this.#ended.abort();
    // The application's function may have yet to make its request.
    const onRival = () => line.isOurs() || this.abandon();
    this.writes.watchers.add(watcher);
    line.watchers.add(onRival);
    const mark = log.mark();
    try {
      await callApi(this.port, this.api, write, signal).then(
        (reply) => this.#succeed(reply, mark),
        (error: unknown) =>
          signal.aborted ? undefined : this.#fail(write, error as ListError, startedAt),
      );
    } finally {
      line.watchers.delete(onRival);
      this.writes.watchers.delete(watcher);
    }
  }

  /** Ends the request, and leaves the write to the next tab. A reply that has come is stored. */
  abandon(): void {
    this.#ended.abort();
    this.#release({}).catch(() => undefined);
  }

  #release(changes: Partial<Write>): Promise<void> {
    const released = (write: Write) => ({ writes: [{ ...write, ...changes, claim: undefined }] });
    return this.writes.edit(() => this.#claimed && released(this.#claimed));
  }

  async #succeed(reply: Reply, mark: Mark): Promise<void> {
    const { port } = this;
    const { queue } = this.writes;
    this.outage.note(this.key);
    let isInDoubt = false as boolean;
    await this.#store(async () => {
      await port.read(reply.id);
      const write = queue.stored.get(this.key);
      if (!write) return undefined;
      const success = { ...reply, write, since: mark.since(0) };
      const later = queue.storedOf(write.id).filter((it) => it !== write);
      isInDoubt = write.kind !== 'delete' && isOvertaken(port, success);
      return acknowledgement(port, success, later);
    });
    if (isInDoubt) port.fetch(reply.id).catch(() => undefined);
  }

  #fail(write: Write, error: ListError, startedAt: number): Promise<void> {
    const setback = setbackOf(this.port, this.api, write, error);
    const now = this.port.context.runtime.clock.stamp();
    const times = { startedAt, now, pause: this.outage.note(this.key, setback.verdict) };
    return this.#store(() => this.#claimed && { writes: [failed(this.#claimed, setback, times)] });
  }

  /** While the disk fails, the outcome is kept here: a second request might be applied twice. */
  async #store(build: () => Edit | undefined | Promise<Edit | undefined>): Promise<void> {
    const { runtime } = this.port.context;
    const { signal } = this.#ended;
    for (let count = 1; ; count++) {
      const isStored = await this.writes.edit(build).then(
        () => true,
        () => false,
      );
      if (isStored || signal.aborted) return;
      const pause = new Promise<void>((resolve) => runtime.after(backoff(count), resolve));
      await this.port.firstValue(pause, signal, 'the pause').catch(() => undefined);
    }
  }
}
