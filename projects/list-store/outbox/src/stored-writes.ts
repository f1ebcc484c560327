import type { OutboxPort } from '../../src/collection/outbox-port';
import type { Change } from '../../src/model/change';
import { idKey, type RemoteId } from '../../src/model/remote-id';
import { waitingItemOf } from './waiting-item';
import { type Fate, writesChangesOf } from './write';
import { WriteQueue } from './write-queue';
import { commitEdit, type Edit, forgetOldFates, KEPT_FATES, readOutbox } from './write-tables';

/** Keeps the queue in step with the disk, and the collection's items in step with the queue. */
export class StoredWrites {
  readonly queue = new WriteQueue((ids) => this.announce(ids));
  /** Each is called after every change to the queue. */
  readonly watchers = new Set<() => void>();
  private loading: Promise<void> | undefined;
  private isShowing = true;

  constructor(private readonly port: OutboxPort) {}

  /** Rejects if the disk cannot be read, and the next call tries again. */
  load(): Promise<void> {
    if (this.loading) return this.loading;
    const loading = this.read().finally(this.port.items.context.runtime.hold());
    loading.catch(() => this.loading === loading && (this.loading = undefined));
    return (this.loading = loading);
  }

  reload(): void {
    this.loading = undefined;
    void this.load();
  }

  /**
   * `build` works an edit out from the queue. If another tab has changed its items meanwhile, the
   * queue hears of that and `build` is asked again. So no two tabs act on one state of a write.
   */
  edit(build: () => Edit | undefined | Promise<Edit | undefined>): Promise<void> {
    const { log, type, runtime } = this.port.items.context;
    const operation = async () => {
      await this.load();
      const edit = await build();
      return edit && commitEdit(edit, type, this.port.commit);
    };
    return log.storeBy(operation).finally(runtime.hold());
  }

  follow(change: Change): void {
    for (const it of writesChangesOf([change], this.port.items.type)) this.queue.follow(it);
  }

  /** The writes stay stored, and leave the screen. */
  stopShowing(): void {
    const { items } = this.port;
    this.isShowing = false;
    for (const { id } of items.waiting.all.values()) items.showWaiting(id, undefined);
    this.announce([]);
  }

  private async read(): Promise<void> {
    const { storage, log, type, user } = this.port.items.context;
    const mark = log.mark();
    const reading = storage.read(readOutbox(type), true);
    // Lists and items are read afterwards, so that none shows without its waiting changes.
    const { found, position } = await (storage.isShared ? storage.goFirst(reading) : reading);
    user.throwIfAborted();
    this.showPromotions(found.fates);
    this.queue.replace(found.writes, found.fates, writesChangesOf(mark.beyond(position), type));
    if (found.fates.length > KEPT_FATES) {
      storage.write(forgetOldFates(type, found.fates)).catch(() => undefined);
    }
  }

  private showPromotions(fates: readonly Fate[]): void {
    const promotions = fates.flatMap(({ id, ...it }) => (id === undefined ? [] : { ...it, id }));
    this.port.items.locals.promotions.update((all) => all.with(promotions));
  }

  private announce(ids: readonly RemoteId[]): void {
    const { items } = this.port;
    for (const id of this.isShowing ? ids : []) {
      const shown = items.layers.shown(idKey(id));
      items.showWaiting(
        id,
        waitingItemOf(this.queue.allOf(id), items.definition.cacheVersion, shown),
      );
    }
    for (const watcher of [...this.watchers]) watcher();
  }
}
