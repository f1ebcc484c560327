import { isPlatformServer } from '@angular/common';
import { DOCUMENT, inject, Injector, PLATFORM_ID, signal, TransferState } from '@angular/core';
import type { Definition } from '../items/collection-definition';
import { type CollectionHost, CollectionItems } from '../collection/collection-items';
import { type ListConfig, resolveConfig } from '../model/list-config';
import type { ListError } from '../model/list-error';
import type { RemoteId } from '../model/remote-id';
import type { Pager } from '../paging/pager';
import type { ListConsumer } from '../paging/pager-contracts';
import { PagerRegistry } from '../paging/pager-registry';
import { RequestGate } from '../paging/request-gate';
import { ListStorage } from '../storage/list-storage';
import { itemKeyOf, type ListIdentity } from '../storage/records';
import { TabChannel, type TabMessage } from '../storage/tab-channel';
import { injectRuntime } from './angular-runtime';
import { Housekeeping } from './housekeeping';
import { STORE_SETTINGS } from './list-store-options';
import { type OpenView, OpenViews } from '../wrapper/open-views';
import { followOtherTab } from './other-tabs';
import { ReceivedState, sendState } from './transfer';

export interface StorageStatus {
  readonly mode: 'persistent' | 'memory';
  readonly error?: ListError;
}

/** Wires the parts of one store together. Create it in an injection context. */
export class StoreEngine implements CollectionHost {
  readonly injector = inject(Injector);
  readonly runtime = injectRuntime();
  readonly status = signal<StorageStatus>({ mode: 'memory' });
  readonly pagers = new PagerRegistry(this);
  readonly collections = new Map<string, CollectionItems>();
  readonly storage: ListStorage;
  readonly views: OpenViews;
  readonly housekeeping: Housekeeping;
  private readonly settings = inject(STORE_SETTINGS);
  private readonly gates = new Map<string, RequestGate>();
  private readonly received: ReceivedState;
  private readonly tabs: TabChannel | undefined;

  constructor() {
    const { databaseName, storage, maxAge, transferState } = this.settings;
    const isServer = isPlatformServer(inject(PLATFORM_ID));
    // A server's disk would be shared between requests, whatever the options say.
    const isPersistent = storage === 'indexeddb' && !isServer;
    if (isPersistent) this.status.set({ mode: 'persistent' });
    this.storage = new ListStorage(isPersistent ? databaseName : undefined, {
      runtime: this.runtime,
      openLists: () => this.pagers.openKeys(),
      onFallback: (error) => this.status.set({ mode: 'memory', error }),
      onClearedElsewhere: () => followOtherTab(this, { kind: 'cleared' }),
    });
    if (isPersistent) this.tabs = new TabChannel(databaseName, (it) => followOtherTab(this, it));
    this.views = new OpenViews(isServer ? undefined : (inject(DOCUMENT).defaultView ?? undefined));
    this.housekeeping = new Housekeeping(this, maxAge);
    if (!isServer) this.housekeeping.start();

    const state = transferState ? inject(TransferState) : undefined;
    this.received = new ReceivedState(state, databaseName, this.runtime.stamp());
    if (state && isServer) {
      sendState(state, databaseName, () => ({
        pagers: this.pagers.inMemory(),
        collections: [...this.collections.values()],
      }));
    }
  }

  configOf(...layers: (Partial<ListConfig> | undefined)[]): ListConfig {
    return resolveConfig(this.settings.defaults, ...layers);
  }

  openList(identity: ListIdentity, session: ListConsumer & OpenView): Pager {
    const pager = this.pagers.acquire(identity);
    this.received.seedList(pager);
    this.views.add(session);
    pager.attach(session);
    return pager;
  }

  closeList(pager: Pager, session: ListConsumer & OpenView): void {
    pager.detach(session);
    this.pagers.release(pager);
    this.views.delete(session);
    if (!pager.isOpen) this.housekeeping.noteClosedList();
  }

  /** A type has one set of items, however often it is defined. The latest definition counts. */
  itemsOf(definition: Definition): CollectionItems {
    const config = this.configOf(definition.config);
    const items =
      this.collections.get(definition.typeIdentifier) ??
      new CollectionItems(this, definition, config);
    this.collections.set(items.type, items);
    items.redefine(definition, config);
    this.received.seedItems(items);
    return items;
  }

  gateOf(type: string): RequestGate {
    const wake = () => this.views.all(type).forEach((view) => view.wake(true));
    const gate = this.gates.get(type) ?? new RequestGate(this.runtime, wake);
    this.gates.set(type, gate);
    return gate;
  }

  tellTabs(message: TabMessage): void {
    this.tabs?.post(message);
  }

  onSwept(): void {
    for (const { cache } of this.collections.values()) cache.trim(0);
  }

  async remove(type: string, ids: readonly RemoteId[]): Promise<void> {
    if (ids.length === 0) return;
    this.collections.get(type)?.forget(ids);
    this.tellTabs({ kind: 'ids-removed', type, ids });
    await Promise.all([
      this.storage.cache((items) => items.deleteItems(ids.map((id) => itemKeyOf(type, id)))),
      this.pagers.changeAll(type, () => (pager) => pager.remove(ids)),
    ]);
  }

  refresh(type: string): Promise<void> {
    this.gateOf(type).open();
    for (const view of this.views.all(type)) view.heal();
    return this.pagers.refreshAll(type);
  }

  async dropCache(): Promise<void> {
    const dropped = this.storage.cache((all) => all.dropCache());
    this.forgetCache();
    await dropped;
    this.tellTabs({ kind: 'cache-dropped' });
  }

  async clear(): Promise<void> {
    const cleared = this.storage.clear();
    this.forgetUser();
    await cleared.finally(() => this.tellTabs({ kind: 'cleared' }));
  }

  /** Follows the emptying of the stored cache. Open lists load again. */
  forgetCache(): void {
    for (const items of this.collections.values()) items.dropCache();
    this.restartLists(false);
  }

  /** Follows the emptying of all storage. Open lists idle. */
  forgetUser(): void {
    for (const items of this.collections.values()) items.signOut();
    this.restartLists(true);
    for (const gate of this.gates.values()) gate.open();
  }

  close(): void {
    for (const view of this.views.all()) view.close();
    for (const items of this.collections.values()) items.signOut();
    this.housekeeping.stop();
    this.pagers.close();
    for (const gate of this.gates.values()) gate.open();
    this.tabs?.close();
    this.storage.close();
  }

  private restartLists(isSuspended: boolean): void {
    this.received.discard();
    for (const view of this.views.all()) view.restart?.();
    this.pagers.reset(isSuspended);
  }
}
