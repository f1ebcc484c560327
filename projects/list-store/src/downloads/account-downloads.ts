import { signal, untracked } from '@angular/core';
import type { ItemsListener } from '../collection/collection-items';
import { type CacheVersion, type Change, idsOf } from '../model/change';
import { type Lease, leaseIn } from '../reading/lease';
import { recordKeyOf } from '../storage/list-operations';
import { DOWNLOAD, type DownloadRecord } from '../storage/records';
import { navigatorOf } from './browser';
import { editDownload, readDownloads } from './download-records';
import { ListDownload, removedError } from './list-download';

/** One account's downloads of one type. The stored records say which there are, so all tabs agree. */
export class AccountDownloads implements ItemsListener {
  readonly all = signal<ReadonlyMap<string, ListDownload>>(new Map());
  /** Resolves when the records have been read since they last changed. It never rejects. */
  loaded: Promise<void> = Promise.resolve();
  #cacheVersion: CacheVersion;

  constructor(readonly lease: Lease) {
    const { items, signal } = lease;
    this.#cacheVersion = items.definition.cacheVersion;
    items.listeners.add(this);
    signal.addEventListener('abort', () => items.listeners.delete(this));
    this.#load();
  }

  async add(given: unknown): Promise<void> {
    const { socket, host, items } = this.lease;
    const { identity } = socket.queryOf(given, items.definition).planIn(host);
    const key = DOWNLOAD + identity.key;
    const fresh = { key, list: recordKeyOf(identity), params: identity.query?.params, stored: 0 };
    await this.#edit(key, (stored) => ({ ...(stored ?? fresh), due: 'refresh' }));
    // Firefox asks the user.
    if (items.context.storage.place)
      navigatorOf(this.lease)
        .storage?.persist()
        .catch(() => undefined);
    const download = this.all().get(key);
    if (!download) throw items.context.storage.failure ?? removedError();
    await download.whenWhole();
  }

  remove(params: unknown): Promise<void> {
    const { socket, items } = this.lease;
    return this.#edit(DOWNLOAD + socket.queryOf(params, items.definition).key, () => undefined);
  }

  follow(change: Change): void {
    const { summaries } = this.lease.items.definition;
    const isDoubt = change.kind === 'denied' || (change.kind === 'put' && summaries);
    if (change.kind === 'download' || change.kind === 'drop-cache') this.#load();
    if (!isDoubt && change.kind !== 'drop-cache') return;
    for (const download of this.all().values()) download.doubt(idsOf(change));
  }

  reload(): void {
    const { cacheVersion } = this.lease.items.definition;
    if (cacheVersion !== this.#cacheVersion) this.#show([]);
    this.#cacheVersion = cacheVersion;
    this.#load();
    for (const download of this.all().values()) download.retry();
  }

  async #edit(key: string, edit: Parameters<typeof editDownload>[2]): Promise<void> {
    const { log, type } = this.lease.items.context;
    await log.storeBy(() => Promise.resolve(editDownload(type, key, edit)));
    await this.lease.wait(this.loaded);
  }

  #load(): void {
    const { storage, type } = this.lease.items.context;
    const reading = storage.read(readDownloads(type), true).catch(() => undefined);
    this.loaded = this.loaded.then(() => reading).then((it) => it && this.#show(it.found));
  }

  #show(records: readonly DownloadRecord[]): void {
    const { host, socket, signal } = this.lease;
    if (signal.aborted) return;
    const before = untracked(this.all);
    const stored = new Map(records.map((it) => [it.key, it]));
    for (const [key, { lease }] of before) if (!stored.has(key)) lease.end(removedError());
    const downloads = records.map((record) => {
      const old = before.get(record.key);
      const isLive = old && !old.lease.signal.aborted;
      if (isLive) old.follow(record);
      return [
        record.key,
        isLive ? old : new ListDownload(leaseIn(host, socket, signal), record),
      ] as const;
    });
    this.all.set(new Map(downloads));
  }
}
