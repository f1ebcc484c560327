import { signal, untracked } from '@angular/core';
import { applyToList } from '../changes/apply-to-list';
import type { ItemsHost } from '../collection/collection-host';
import { CollectionItems } from '../collection/collection-items';
import type { Definition } from '../items/collection-definition';
import { NO_ACCOUNT } from '../model/account';
import { type Change, concerns } from '../model/change';
import type { ListConfig } from '../model/list-config';
import type { ListContents } from '../model/list-contents';
import type { ListError } from '../model/list-error';
import type { RemoteId } from '../model/remote-id';
import type { Runtime } from '../model/runtime';
import type { Pager } from '../paging/pager';
import type { ListConsumer } from '../paging/pager-contracts';
import { PagerRegistry } from '../paging/pager-registry';
import { RequestGate } from '../requests/request-gate';
import { RequestQueue } from '../requests/request-queue';
import type { Place } from '../storage/account-directory';
import { ChangeLog } from '../storage/change-log';
import type { EvictionHost } from '../storage/eviction';
import { ListStorage } from '../storage/list-storage';
import type { MemoryTables } from '../storage/memory-tables';
import type { ListIdentity } from '../storage/records';
import { clearedError, type DiskFailure } from '../storage/storage-errors';
import type { StoreContext } from '../storage/store-context';
import type { Notice, StoredNotice } from '../storage/tab-channel';
import type { SignIn } from '../wrapper/list-host';
import { type OpenView, OpenViews } from '../wrapper/open-views';
import { AccountLine, type LineHost } from './account-line';
import { Housekeeping } from './housekeeping';
import type { ReceivedState } from './transfer';

export interface StorageStatus {
  readonly mode: 'persistent' | 'memory';
  readonly error?: ListError;
}

export interface Defined {
  readonly definition: Definition;
  readonly config: ListConfig;
}

/** What outlasts an account. */
export interface EngineHost
  extends Pick<LineHost, 'page' | 'rival'>, Pick<EvictionHost, 'visitOthers'> {
  readonly runtime: Runtime;
  readonly maxAge: number;
  readonly home: Place | MemoryTables;
  /** By type. The latest definition counts. */
  readonly definitions: ReadonlyMap<string, Defined>;
  readonly received: ReceivedState;
  /** The account's earlier engine may still be storing, or its database be being emptied. */
  readonly earlierWork: Promise<unknown> | undefined;
  tellTabs(notice: Notice): void;
  onCleared(position: number): void;
}

/**
 * All that belongs to one account, with one lifetime. Nothing in it is ever reset for another user:
 * it ends, and what was under way in it has no way into the next.
 */
export class StoreEngine implements ItemsHost {
  readonly status = signal<StorageStatus>({ mode: 'memory' });
  readonly context: StoreContext;
  readonly pagers: PagerRegistry;
  readonly views: OpenViews;
  readonly housekeeping: Housekeeping;
  readonly collections = new Map<string, CollectionItems>();
  readonly #lifetime = new AbortController();
  readonly #line: AccountLine;
  readonly #queue = new RequestQueue();
  readonly #gates = new Map<string, RequestGate>();

  constructor(
    readonly signIn: SignIn,
    private readonly host: EngineHost,
  ) {
    const { page, definitions, received } = host;
    this.#line = new AccountLine({
      page,
      rival: () => host.rival(),
      bypassOldReplies: (staleTime) => received.bypassHttpCache(signIn.account, staleTime),
      onSessionEnd: () => {
        // With no account, the store cannot tell whether the next user is the same.
        if (signIn.account === NO_ACCOUNT) this.dropCache().catch(() => undefined);
      },
    });
    const context = (this.context = this.#openStorage());
    this.pagers = new PagerRegistry(context, {
      gateOf: (type) => this.gateOf(type),
      apply: (identity, list, change) =>
        applyToList(list, change, identity, definitions.get(identity.type)?.definition),
      onPagedElsewhere: (type) => this.collections.get(type)?.loader.giveHeadStart(),
    });
    this.views = new OpenViews(page, () => void context.log.catchUp());
    this.housekeeping = new Housekeeping(context, this.pagers, {
      maxAge: host.maxAge,
      visitOthers: (work) => host.visitOthers(work),
      onSwept: () => this.collections.forEach(({ cache }) => cache.trim(0)),
    });
    if (page) this.housekeeping.start();
  }

  contentsOf(identity: ListIdentity): ListContents | undefined {
    return this.pagers.contentsOf(identity);
  }

  openList(identity: ListIdentity, session: ListConsumer & OpenView, wasCleared: boolean): Pager {
    const pager = this.pagers.acquire(identity);
    this.host.received.seedList(this.signIn.account, pager);
    this.views.add(session);
    pager.attach(session, wasCleared);
    return pager;
  }

  closeList(pager: Pager, session: ListConsumer & OpenView): void {
    pager.detach(session);
    this.pagers.release(pager);
    this.views.delete(session);
    if (ngDevMode) this.#line.recording?.noteChange();
    if (!pager.isOpen) this.housekeeping.noteClosedList();
  }

  /** A type has one set of items, however often it is defined. */
  itemsOf(type: string): CollectionItems {
    return this.collections.get(type) ?? untracked(() => this.define(type));
  }

  /** Follows the type's latest definition. */
  define(type: string): CollectionItems {
    const { definition, config } = this.host.definitions.get(type) as Defined;
    const surroundings = { ...this.context, pagers: this.pagers, gate: this.gateOf(type) };
    const items =
      this.collections.get(type) ?? new CollectionItems(surroundings, definition, config);
    this.collections.set(type, items);
    items.redefine(definition, config);
    this.host.received.seedItems(this.signIn.account, items);
    return items;
  }

  gateOf(type: string): RequestGate {
    const wake = () => this.views.all(type).forEach((view) => view.wake(true));
    const gate =
      this.#gates.get(type) ?? new RequestGate(this.#queue, this.context.runtime, this.#line, wake);
    this.#gates.set(type, gate);
    return gate;
  }

  async remove(type: string, ids: readonly RemoteId[]): Promise<void> {
    if (ids.length > 0) await this.context.log.make({ kind: 'remove', type, ids });
  }

  async refresh(type: string): Promise<void> {
    const since = this.context.runtime.clock.stamp();
    this.gateOf(type).open();
    for (const view of this.views.all(type)) view.heal?.();
    // The lists go first, as they may see the items' versions.
    await this.pagers.refreshAll(type);
    await Promise.all(this.views.all(type).map(async (view) => view.check?.(since)));
  }

  dropCache(): Promise<void> {
    return this.context.log.make({ kind: 'drop-cache' });
  }

  /** Another tab has stored something. With no notice, this one may have missed anything. */
  hear(notice: StoredNotice | undefined): void {
    const { log, storage } = this.context;
    // The changes go first, since what was fetched may be later than they are.
    void log.catchUp().then(() => storage.isShared && this.#pull(notice));
  }

  /** Another tab has signed out, or in as someone else. */
  halt(): void {
    this.#line.tellWatchers();
  }

  /** Another tab has signed in as this account. */
  goOn(): void {
    this.#line.tellWatchers();
    for (const pager of this.pagers.open()) pager.unsuspend();
    for (const view of this.views.all()) {
      view.heal?.();
      view.wake(true);
    }
  }

  /** Resolves when the changes that were made are stored. If `isCleared`, they are not. */
  async end(isCleared: boolean): Promise<void> {
    const { storage, log } = this.context;
    if (isCleared) storage.close();
    this.#lifetime.abort(clearedError());
    for (const view of this.views.all()) view.close?.();
    for (const items of this.collections.values()) items.close();
    this.housekeeping.stop();
    this.pagers.close();
    for (const gate of this.#gates.values()) gate.open();
    if (log.isBusy) await log.settled();
    storage.close();
  }

  #openStorage(): StoreContext {
    const { host } = this;
    const line = this.#line;
    const { runtime, home, earlierWork } = host;
    if ('databaseName' in home) this.status.set({ mode: 'persistent' });
    const storage = new ListStorage(home, runtime, {
      openLists: () => this.pagers.openRecordKeys(),
      visitOthers: (work) => host.visitOthers(work),
      onNews: (news) => log.hear(news),
      onFallback: (error) => this.#fallBack(error),
      onRecovered: () => log.returnToDisk(() => this.#returnToDisk()),
    });
    if (earlierWork) void storage.goFirst(earlierWork);
    const log: ChangeLog = new ChangeLog(storage, runtime.clock, {
      onChange: (change, given) => this.#follow(change, given),
      onStored: () => storage.place && host.tellTabs({ kind: 'stored' }),
      onCleared(position) {
        storage.close();
        host.onCleared(position);
      },
    });
    const tellTabs = (notice: Notice) => storage.isShared && host.tellTabs(notice);
    return { storage, log, runtime, line, lifetime: this.#lifetime.signal, tellTabs };
  }

  /** Every change comes through here, whichever tab made it. */
  #follow(heard: Change, given: Change | undefined): void {
    const change = this.collections.get(heard.type ?? '')?.withCopies(heard) ?? heard;
    for (const items of this.collections.values()) {
      if (concerns(change, items.type)) items.follow(change, given);
    }
    if (change.type !== undefined) {
      this.pagers.follow(change);
      return;
    }
    this.host.received.discard();
    for (const view of this.views.all()) view.restart?.();
    this.pagers.reset();
  }

  #pull(notice: StoredNotice | undefined): void {
    const pagers = notice ? [this.pagers.find(notice.list ?? '')] : this.pagers.inMemory();
    for (const pager of pagers) pager?.pull();
    for (const items of this.collections.values()) {
      if (!notice || notice.items?.type === items.type) void items.pull(notice?.items?.ids);
    }
  }

  #fallBack(error: DiskFailure): void {
    this.status.set({ mode: 'memory', error });
    if (error.is === 'wiped') this.host.runtime.report(error);
    // A download is whole only on disk. This may be called before there are pagers.
    queueMicrotask(() => this.pagers.open().forEach((pager) => pager.update()));
  }

  #returnToDisk(): void {
    this.status.set({ mode: 'persistent' });
    this.#pull(undefined);
    for (const pager of this.pagers.inMemory()) pager.touch();
    for (const items of this.collections.values()) items.returnToDisk();
  }
}
