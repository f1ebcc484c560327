import { ListError } from 'ngx-list-store';
import type { OutboxPort } from '../../src/collection/outbox-port';
import { advised } from '../../src/model/development';
import { idKey, type RemoteId } from '../../src/model/remote-id';
import { acknowledgement } from './acknowledgement';
import { discarding } from './edits';
import { released } from './failure';
import { refusal } from './refusal';
import type { StoredWrites } from './stored-writes';
import type { Write } from './write';

/** What the application can do with writes that it has made. */
export class WriteActions {
  constructor(
    private readonly port: OutboxPort,
    private readonly writes: StoredWrites,
  ) {}

  /** Puts the writes that have failed back in line. With a `key`, it also ends that write's delay. */
  async release(key: string | undefined, overwrite: boolean): Promise<void> {
    const { stored } = this.writes.queue;
    const isMeant = (it: Write) =>
      !it.claim && (key === undefined ? isSetAside(it) : it.key === key);
    const caughtUp = this.port.context.log.catchUp();
    const bases = new Map<string, unknown>();
    if (overwrite) {
      await caughtUp.then(() => this.writes.load());
      const meant = [...stored.values()].filter((it) => isMeant(it) && !this.#isLocal(it.id));
      const fetchBase = async (it: Write) => bases.set(it.key, await this.port.fetch(it.id));
      await Promise.all(meant.map(fetchBase));
    }
    await this.writes.edit(() => {
      const writes = [...stored.values()]
        .filter(isMeant)
        .map((it) => released(it, bases.get(it.key)));
      return writes.length > 0 ? { writes } : undefined;
    });
  }

  /** Ends a create that may have been sent, as its reply would. */
  async acknowledge(localId: RemoteId, saved: unknown): Promise<void> {
    const { port, writes } = this;
    const { log, definition } = port.context;
    const mark = log.mark();
    // Another tab may have begun to send it.
    void log.catchUp();
    await writes.edit(() => {
      const [write, ...later] = writes.queue.storedOf(localId);
      if (write?.kind !== 'create' || write.triedAt === undefined) return undefined;
      const id = definition.idOf(saved);
      return acknowledgement(port, { write, id, saved, since: mark.since(0) }, later);
    });
  }

  async discard(key: string): Promise<void> {
    const { queue } = this.writes;
    // The edit waits its turn behind this, and must keep it ahead of later calls.
    void this.port.context.log.catchUp();
    await this.writes.edit(() => {
      const write = queue.stored.get(key);
      if (!write) {
        const problem = advised(
          `has no write ${JSON.stringify(key)}.`,
          ngDevMode && 'It has been sent or discarded.',
        );
        throw new ListError('not-found', `The outbox of "${this.port.context.type}" ${problem}`);
      }
      if (write.claim) {
        throw this.#refusal(write.id, 'is being sent, so it is too late to discard the write.');
      }
      return discarding(write, queue.storedOf(write.id), this.port.context.type);
    });
    for (const pager of this.port.context.pagers.open(this.port.context.type)) {
      if (pager.contents.isStale) pager.wake(false);
    }
  }

  /** Any other id is the server's already. `closed` is aborted when this outbox has ended. */
  async remoteId(id: RemoteId, closed: AbortSignal): Promise<RemoteId> {
    const { queue, watchers } = this.writes;
    const { port } = this;
    await Promise.all([port.context.log.catchUp().then(() => this.writes.load()), port.read(id)]);
    for (;;) {
      closed.throwIfAborted();
      const [first] = queue.allOf(id);
      if (first?.kind !== 'create') break;
      // To wait would hold up the writes behind the one that asks.
      if (first.isRefused)
        throw this.#refusal(
          id,
          advised('was refused by the server.', ngDevMode && 'Retry it first.'),
        );
      await new Promise<void>((resolve) => {
        const watcher = () => watchers.delete(watcher) && resolve();
        watchers.add(watcher);
      });
    }
    if (this.#isLocal(id))
      throw this.#refusal(
        id,
        advised('is local, and is not in the outbox.', ngDevMode && 'Call create.'),
      );
    const fate = queue.fates.get(idKey(id));
    const known = port.known(id);
    const isKnown = known.id !== id || known.confirmed !== undefined;
    if (fate && fate.id === undefined && !isKnown) {
      throw this.#refusal(id, 'was discarded before the server had it.');
    }
    return known.id;
  }

  #isLocal(id: RemoteId): boolean {
    return this.port.known(id).isLocal;
  }

  #refusal(id: RemoteId, problem: string): ListError {
    return refusal(this.port.context.definition, id, problem);
  }
}

/** It has failed, and the other writes go on without it. */
function isSetAside({ isRefused, failure, dueAt }: Write): boolean {
  return Boolean(isRefused) || (failure !== undefined && dueAt !== undefined);
}
