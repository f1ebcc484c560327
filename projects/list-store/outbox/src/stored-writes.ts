import type { OutboxPort } from '../../src/collection/outbox-port';
import { upgradeLocal } from '../../src/items/upgrade-local';
import type { Change } from '../../src/model/change';
import { idKey, type IdKey, type RemoteId } from '../../src/model/remote-id';
import { type Fate, type Write, writesChangesOf } from './write';
import { intentsOf } from './write-intents';
import { WriteQueue } from './write-queue';
import { commitEdit, type Edit, forgetOldFates, KEPT_FATES, readOutbox } from './write-tables';

/** Keeps the queue in step with the disk, and the collection's items in step with the queue. */
export class StoredWrites {
  readonly queue = new WriteQueue((ids) => this.#announce(ids));
  /** Each is called after every change to the queue. */
  readonly watchers = new Set<() => void>();
  #loading: Promise<void> | undefined;
  /** The ids whose writes show. Undefined once the outbox has ended. */
  #showing: Set<IdKey> | undefined = new Set();
  readonly #upgrades = new WeakMap<object, object>();

  constructor(private readonly port: OutboxPort) {}

  /** Rejects if there is a disk that cannot be read, and the next call tries again. */
  load(): Promise<void> {
    if (this.#loading) return this.#loading;
    const loading = this.#read().finally(this.port.context.runtime.hold());
    loading.catch(() => this.#loading === loading && (this.#loading = undefined));
    return (this.#loading = loading);
  }

  reload(): void {
    this.#loading = undefined;
    void this.load();
  }

  /**
   * `build` works an edit out from the queue. If another tab has changed its items meanwhile, the
   * queue hears of that and `build` is asked again. So no two tabs act on one state of a write.
   */
  edit(build: () => Edit | undefined | Promise<Edit | undefined>): Promise<void> {
    const { log, type, runtime } = this.port.context;
    const operation = async () => {
      await this.load();
      const edit = await build();
      return edit && commitEdit(edit, type, this.port.commit);
    };
    return log.storeBy(operation).finally(runtime.hold());
  }

  follow(change: Change): void {
    for (const it of writesChangesOf([change], this.port.context.type)) this.queue.follow(it);
  }

  /** A create with its item in today's shape. */
  upgraded(write: Write): Write {
    const { context } = this.port;
    const { definition } = context;
    const { kind, id, data, cacheVersion } = write;
    const isOld = kind === 'create' && cacheVersion !== definition.cacheVersion;
    if (!isOld || !data || !definition.upgradeLocal) return write;
    const item = this.#upgrades.get(data) ?? upgradeLocal(context, id, data, cacheVersion);
    this.#upgrades.set(data, item as object);
    return item === data
      ? write
      : { ...write, data: item as object, cacheVersion: definition.cacheVersion };
  }

  /** The writes stay stored, and leave the screen. */
  stopShowing(): void {
    for (const key of this.#showing ?? []) this.port.intend(key, []);
    this.#showing = undefined;
    this.#announce([]);
  }

  async #read(): Promise<void> {
    const { storage, log, type, runtime } = this.port.context;
    const mark = log.mark();
    const reading = storage.read(readOutbox(type), true);
    // Lists and items are read afterwards, so that none shows without its waiting changes.
    const result = await (storage.isShared ? storage.goFirst(reading) : reading).catch(
      (error: unknown) => {
        if (!storage.isGone) throw error;
      },
    );
    if (!result) return;
    const { found, position } = result;
    for (const key of found.lost) runtime.report(this.port.damaged('write', type, key));
    this.#showPromotions(found.fates);
    this.queue.replace(found.writes, found.fates, writesChangesOf(mark.beyond(position), type));
    if (found.fates.length > KEPT_FATES) {
      storage.write(forgetOldFates(type, found.fates)).catch(() => undefined);
    }
  }

  #showPromotions(fates: readonly Fate[]): void {
    const promotions = fates.flatMap(({ id, ...it }) => (id === undefined ? [] : { ...it, id }));
    this.port.link(promotions);
  }

  #announce(ids: readonly RemoteId[]): void {
    const { port } = this;
    const showing = this.#showing;
    for (const id of showing ? ids : []) {
      const writes = this.queue.allOf(id).map((write) => this.upgraded(write));
      showing?.[writes.length > 0 ? 'add' : 'delete'](idKey(id));
      port.intend(id, intentsOf(writes, port.context.definition.cacheVersion));
    }
    for (const watcher of [...this.watchers]) watcher();
  }
}
