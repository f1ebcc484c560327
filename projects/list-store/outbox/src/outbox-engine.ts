import type { ItemsListener } from '../../src/collection/collection-items';
import type { OutboxPort } from '../../src/collection/outbox-port';
import type { Change } from '../../src/model/change';
import type { RemoteId } from '../../src/model/remote-id';
import { Dispatch } from './dispatch';
import type { AnyApi } from './outbox-api';
import { followPage } from './page-events';
import { PendingWrites } from './pending-writes';
import { Sender } from './sender';
import { StoredWrites } from './stored-writes';
import { WriteActions } from './write-actions';
import { factsOf } from './write-facts';
import { WriteMaker } from './write-maker';

/** Wires the parts of one account's outbox together, and to its collection. */
export class OutboxEngine implements ItemsListener {
  readonly maker: WriteMaker;
  readonly actions: WriteActions;
  readonly pending: PendingWrites;
  readonly sender: Sender | undefined;
  readonly #writes: StoredWrites;
  readonly #stopListening: () => void;
  readonly #lifetime = new AbortController();

  /** A server has no `page`, and sends nothing. */
  constructor(
    readonly port: OutboxPort,
    api: AnyApi,
    page: Window | undefined,
  ) {
    const writes = (this.#writes = new StoredWrites(port));
    const dispatch = new Dispatch(port, writes, api, page?.navigator.locks);
    this.maker = new WriteMaker(port, writes, api, dispatch);
    this.actions = new WriteActions(port, writes);
    this.pending = new PendingWrites(writes.queue);
    this.#stopListening = port.listen(this);
    if (ngDevMode) {
      const { line, type } = port.context;
      const facts = () => (this.closed.aborted ? [] : factsOf(port, writes.queue, this.pending));
      line.recording?.writes.set(type, facts);
      line.recording?.noteChange();
    }
    if (!page) return;
    const sender = (this.sender = new Sender(port, writes, api, page.navigator));
    const wake = () => sender.wake();
    const { line } = port.context;
    writes.watchers.add(wake);
    line.watchers.add(wake);
    const stopFollowing = followPage(page, sender, () => void port.context.log.catchUp());
    this.closed.addEventListener('abort', () => {
      stopFollowing();
      line.watchers.delete(wake);
    });
    sender.wake();
  }

  get closed(): AbortSignal {
    return this.#lifetime.signal;
  }

  follow(change: Change): void {
    this.#writes.follow(change);
  }

  echo(localId: RemoteId, item: unknown): Promise<void> {
    return this.actions.acknowledge(localId, item);
  }

  reload(): void {
    this.#writes.reload();
  }

  /** The writes that have been made are still stored, and wait for the next outbox. */
  close(reason: unknown = this.port.context.lifetime.reason): void {
    if (this.closed.aborted) return;
    this.#lifetime.abort(reason);
    this.sender?.close();
    this.#writes.stopShowing();
    // What is being stored still has to hear of the steps before it.
    void Promise.resolve(this.port.context.log.settled()).then(this.#stopListening);
  }
}
