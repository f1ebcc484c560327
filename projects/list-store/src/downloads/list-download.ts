import { signal, untracked, type WritableSignal } from '@angular/core';
import { mayPass } from '../model/failure';
import { hasFirstPage, isLater, type ListContents, type ListVersion } from '../model/list-contents';
import { ListError, toListError } from '../model/list-error';
import { isSameValue } from '../model/plain-value';
import type { RemoteId } from '../model/remote-id';
import type { Lease } from '../reading/lease';
import { inBatches, ListReader, walk } from '../reading/list-reader';
import { recordKeyOf } from '../storage/list-operations';
import type { DownloadRecord } from '../storage/records';
import { navigatorOf } from './browser';
import { editDownload } from './download-records';
import type { Download } from './downloads-api';
import { Stock } from './stock';

/** So many items are looked for on disk at once. */
const BATCH = 240;
/** The other tabs, and the next visit, are told of the progress this often (ms). */
const REPORT_MS = 2000;
const LONGEST_PAUSE_MS = 60_000;

/**
 * Keeps one list whole on disk. It holds the list open, so that it hears of every id that a view or
 * another tab adds, and works whenever one has no item there yet.
 */
export class ListDownload {
  readonly status: WritableSignal<Download<unknown>>;
  readonly reader: ListReader;
  /** Resolves when its list has been read from disk. */
  readonly ready: Promise<void>;
  readonly #stock: Stock;
  #isRunning = false;
  #failures = 0;
  #cancelRetry: (() => void) | undefined;
  #waiters: ((error: ListError | undefined) => void)[] = [];
  /** Whether `stock` has taken over what the record vouches for. */
  #isStocked = false;
  /** What the record vouched for when items may have left the disk. */
  #doubted: ListVersion | undefined;

  constructor(
    readonly lease: Lease,
    private record: DownloadRecord,
  ) {
    const { params, stored, total, checkedAt } = record;
    this.status = signal(
      { params, stored, total, checkedAt, state: 'waiting', error: undefined },
      { equal: isSameValue },
    );
    this.reader = new ListReader(lease, params, {
      staleTime: Infinity,
      onStatus: () => this.#isStocked && this.#review(),
      onWake: () => this.retry(),
    });
    this.#stock = new Stock(lease, this.reader.pager);
    lease.signal.addEventListener('abort', () => {
      this.#cancelRetry?.();
      this.#tellWaiters(lease.signal.reason as ListError);
    });
    this.ready = this.reader.pager.list.ready.then(() => {
      this.#isStocked = true;
      this.follow(this.record);
    });
  }

  /** Its record has been read again. */
  follow(record: DownloadRecord): void {
    this.record = record;
    if (!this.#isStocked) return;
    // Another tab is at work.
    if (this.status().state === 'waiting')
      this.#show({ stored: record.stored, total: record.total });
    this.#adopt();
    this.#review();
  }

  /** These items, or else any, may no longer be whole on disk. */
  doubt(ids?: readonly RemoteId[]): void {
    this.#stock.doubt(ids);
    this.#doubted = this.record.whole;
    if (this.#isStocked) this.#review();
  }

  /** Tries again now, if it has failed. */
  retry(): void {
    this.#cancelRetry?.();
    if (this.status().state === 'failed') this.#show({ state: 'waiting', error: undefined });
    if (this.#isStocked) this.#review();
  }

  /** Rejects if it fails, or is removed. */
  whenWhole(): Promise<void> {
    return new Promise((resolve, reject) => {
      this.#waiters.push((error) => (error ? reject(error) : resolve()));
      this.retry();
    });
  }

  /** It has been whole, and has lost nothing since, though it may lack what is new. */
  get isUsable(): boolean {
    return (
      this.record.checkedAt !== undefined && hasFirstPage(this.#contents) && this.#isOfThisList
    );
  }

  /** False after a change of `cacheVersion`. */
  get #isOfThisList(): boolean {
    return this.record.list === recordKeyOf(this.reader.pager.identity);
  }

  get #contents(): ListContents {
    return this.reader.pager.contents;
  }

  get #hasAllIds(): boolean {
    const { isComplete, entries } = this.#contents;
    return hasFirstPage(this.#contents) && isComplete && entries.holes.length === 0;
  }

  get #isWhole(): boolean {
    const { storage } = this.lease.items.context;
    if (!this.#hasAllIds || this.record.due || storage.failure) return false;
    return this.#stock.unverified(this.#contents.entries).next().done === true;
  }

  /** An earlier visit or another tab has found this very copy of the list whole. */
  #adopt(): void {
    const contents = this.#contents;
    const doubted = this.#doubted;
    const { whole } = this.record;
    // A put can make a whole item due, and leave the list as it is.
    if (!whole || isSameValue(whole, doubted) || this.lease.items.definition.summaries) return;
    const isSame = this.#isOfThisList && !isLater(whole, contents) && !isLater(contents, whole);
    if (isSame) this.#stock.verified = contents.entries;
  }

  #review(): void {
    if (this.#isRunning || this.lease.signal.aborted) return;
    const { record } = this;
    const contents = this.#contents;
    if (!this.#isWhole) {
      if (this.status().state !== 'failed') void this.#run();
      return;
    }
    const { length } = (this.#stock.verified = contents.entries);
    this.#show({
      state: 'whole',
      stored: length,
      total: length,
      checkedAt: record.checkedAt,
      error: undefined,
    });
    this.#tellWaiters(undefined);
    // The next visit then need not look at every item.
    if (!record.whole || isLater(contents, record.whole)) this.#saveWhole().catch(() => undefined);
  }

  async #run(): Promise<void> {
    const { signal, items } = this.lease;
    const { storage, runtime } = items.context;
    this.#isRunning = true;
    this.#show({ state: 'waiting' });
    try {
      // With no Web Locks, as on plain http, two tabs may both do the work.
      const { locks } = navigatorOf(this.lease);
      const name = `ngx-list-store:download:${JSON.stringify([storage.place, this.record.key])}`;
      await (locks && storage.place
        ? locks.request(name, { signal }, () => this.#work())
        : this.#work());
      this.#failures = 0;
    } catch (thrown) {
      if (signal.aborted) return;
      const error = toListError(thrown, this.reader.source.subject);
      this.#show({ state: 'failed', error });
      this.#tellWaiters(error);
      const backoff = Math.min(2000 * 2 ** this.#failures++, LONGEST_PAUSE_MS);
      if (mayPass(error))
        this.#cancelRetry = runtime.after(Math.max(backoff, error.retryAfter ?? 0), () =>
          this.retry(),
        );
    } finally {
      this.#isRunning = false;
    }
    this.#review();
  }

  async #work(): Promise<void> {
    const { reader } = this;
    const stock = this.#stock;
    const { wait, items } = this.lease;
    const { storage, log } = items.context;
    // The tab that had the lock may have done it all.
    await wait(log.catchUp());
    if (storage.failure) throw storage.failure;
    await wait(reader.pager.list.pull());
    // An edit that changes nothing reads the record again.
    await this.#save((record) => record);
    this.#adopt();
    if (this.#isWhole) return;
    this.#show({ state: 'downloading' });
    const isNew = !hasFirstPage(this.#contents) || !this.#isOfThisList;
    const list = recordKeyOf(reader.pager.identity);
    if (isNew)
      await this.#save((it) => ({
        key: it.key,
        list,
        params: it.params,
        stored: 0,
        due: 'refresh',
      }));
    if (this.record.due === 'refresh') {
      await reader.refresh();
      await this.#save((it) => ({ ...it, due: 'ids' }));
    }
    if (this.record.due) stock.renew(this.#contents.refreshedAt);
    let refusal = this.record.due || !this.#hasAllIds ? await this.#readIds() : undefined;
    for (const batch of inBatches(stock.unverified(this.#contents.entries), BATCH)) {
      refusal = (await stock.supply(batch)) ?? refusal;
    }
    if (refusal) throw refusal;
    await this.#saveWhole(true);
  }

  /** Reads the list to its end, with the items of each page. Ids that are checked already cost no request. */
  async #readIds(): Promise<ListError | undefined> {
    const { clock } = this.lease.items.context.runtime;
    let [count, reportedAt] = [0, clock.stamp()];
    let refusal: ListError | undefined;
    for await (const entries of walk(this.reader)) {
      const error = await this.#stock.supply(entries);
      refusal ??= error;
      count += error ? 0 : entries.length;
      const progress = { stored: Math.max(count, this.record.stored), total: this.#contents.total };
      this.#show(progress);
      if (clock.stamp() - reportedAt < REPORT_MS) continue;
      reportedAt = clock.stamp();
      await this.#save((it) => ({ ...it, ...progress }));
    }
    return refusal;
  }

  /** Vouches for the list as it is now, if it is whole. `isChecked` says that the work that was due is done. */
  async #saveWhole(isChecked = false): Promise<void> {
    const { storage } = this.lease.items.context;
    const { entries, refreshedAt, revision } = this.#contents;
    const isWhole = this.#hasAllIds && this.#stock.unverified(entries).next().done;
    const whole = isWhole ? { refreshedAt, revision } : undefined;
    this.record = { ...this.record, whole };
    await this.lease.wait(this.reader.pager.list.touch());
    if (storage.failure) throw storage.failure;
    await this.#save((it) => {
      if (!whole) return it;
      const found = { ...it, whole, stored: entries.length, total: entries.length };
      const isDone = isChecked && (it.due === 'ids' || (!it.due && !it.checkedAt));
      return isDone ? { ...found, due: undefined, checkedAt: Date.now() } : found;
    });
  }

  /** Edits the stored record. If another tab has removed that, the download ends. */
  async #save(edit: (record: DownloadRecord) => DownloadRecord): Promise<void> {
    const { log, storage, type } = this.lease.items.context;
    const { key } = this.record;
    let saved: DownloadRecord | undefined;
    const write = editDownload(type, key, (it) => (saved = it && edit(it)));
    await this.lease.wait(log.storeBy(() => Promise.resolve(write)));
    if (!saved) this.lease.end(removedError());
    this.lease.signal.throwIfAborted();
    this.record = saved as DownloadRecord;
    if (storage.failure) throw storage.failure;
  }

  #show(changes: Partial<Download<unknown>>): void {
    untracked(() => this.status.update((status) => ({ ...status, ...changes })));
  }

  #tellWaiters(error: ListError | undefined): void {
    for (const waiter of this.#waiters.splice(0)) waiter(error);
  }
}

export function removedError(): ListError {
  return new ListError('generic', 'The download has been removed.');
}
