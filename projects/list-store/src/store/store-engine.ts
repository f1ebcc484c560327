import { isPlatformServer } from '@angular/common';
import { DOCUMENT, inject, Injector, PLATFORM_ID, signal, TransferState } from '@angular/core';
import { applyToList } from '../changes/apply-to-list';
import { CollectionItems } from '../collection/collection-items';
import { checkDefinition, type Definition } from '../items/collection-definition';
import { type Change, concerns } from '../model/change';
import { type ListConfig, resolveConfig } from '../model/list-config';
import type { ListContents } from '../model/list-contents';
import type { ListError } from '../model/list-error';
import type { RemoteId } from '../model/remote-id';
import type { Pager } from '../paging/pager';
import type { ListConsumer } from '../paging/pager-contracts';
import { PagerRegistry } from '../paging/pager-registry';
import { RequestGate } from '../paging/request-gate';
import type { ListIdentity } from '../storage/records';
import { SharedStore } from '../storage/shared-store';
import type { Notice } from '../storage/tab-channel';
import type { ListHost } from '../wrapper/list-host';
import { type OpenView, OpenViews } from '../wrapper/open-views';
import { injectRuntime } from './angular-runtime';
import { Housekeeping } from './housekeeping';
import { STORE_SETTINGS } from './list-store-options';
import { ReceivedState, sendState } from './transfer';

export interface StorageStatus {
  readonly mode: 'persistent' | 'memory';
  readonly error?: ListError;
}

/** Wires the parts of one store together. Create it in an injection context. */
export class StoreEngine implements ListHost {
  readonly injector = inject(Injector);
  readonly runtime = injectRuntime();
  readonly status = signal<StorageStatus>({ mode: 'memory' });
  readonly signOuts = signal(0);
  readonly pagers: PagerRegistry;
  readonly views: OpenViews;
  readonly housekeeping: Housekeeping;
  private readonly settings = inject(STORE_SETTINGS);
  private readonly shared: SharedStore;
  private readonly collections = new Map<string, CollectionItems>();
  private readonly gates = new Map<string, RequestGate>();
  private readonly received: ReceivedState;

  constructor() {
    const { databaseName, storage, maxAge, transferState } = this.settings;
    const isServer = isPlatformServer(inject(PLATFORM_ID));
    // A server's disk would be shared between requests, whatever the options say.
    const isPersistent = storage === 'indexeddb' && !isServer;
    if (isPersistent) this.status.set({ mode: 'persistent' });
    this.shared = new SharedStore(
      { databaseName, isPersistent, hasTabs: !isServer },
      this.runtime,
      {
        openLists: () => this.pagers.openRecordKeys(),
        onChange: (change, given) => this.follow(change, given),
        onFetchedElsewhere: (notice) => this.pull(notice),
        onFallback: (error) => this.status.set({ mode: 'memory', error }),
        onReturn: () => this.returnToDisk(),
      },
    );
    const { context } = this.shared;
    this.pagers = new PagerRegistry(context, {
      gateOf: (type) => this.gateOf(type),
      apply: (identity, list, change) =>
        applyToList(list, change, identity, this.collections.get(identity.type)?.definition),
      onPagedElsewhere: (type) => this.collections.get(type)?.loader.giveHeadStart(),
    });
    const page = isServer ? undefined : (inject(DOCUMENT).defaultView ?? undefined);
    this.views = new OpenViews(page, () => void context.log.catchUp());
    this.housekeeping = new Housekeeping(context, this.pagers, maxAge, () => {
      for (const { cache } of this.collections.values()) cache.trim(0);
    });
    if (!isServer) this.housekeeping.start();

    const state = transferState ? inject(TransferState) : undefined;
    this.received = new ReceivedState(state, databaseName, this.runtime.clock);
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

  contentsOf(identity: ListIdentity): ListContents | undefined {
    return this.pagers.contentsOf(identity);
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
    checkDefinition(definition);
    const type = definition.typeIdentifier;
    const config = this.configOf(definition.config);
    const surroundings = { ...this.shared.context, pagers: this.pagers, gate: this.gateOf(type) };
    const items =
      this.collections.get(type) ?? new CollectionItems(surroundings, definition, config);
    this.collections.set(type, items);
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

  async remove(type: string, ids: readonly RemoteId[]): Promise<void> {
    if (ids.length > 0) await this.shared.context.log.make({ kind: 'remove', type, ids });
  }

  refresh(type: string): Promise<void> {
    this.gateOf(type).open();
    for (const view of this.views.all(type)) view.heal();
    return this.pagers.refreshAll(type);
  }

  dropCache(): Promise<void> {
    return this.shared.context.log.make({ kind: 'drop-cache' });
  }

  clear(): Promise<void> {
    return this.shared.clear();
  }

  close(): void {
    for (const view of this.views.all()) view.close();
    for (const items of this.collections.values()) items.close();
    this.housekeeping.stop();
    this.pagers.close();
    for (const gate of this.gates.values()) gate.open();
    this.shared.close();
  }

  /** Every change comes through here, whichever tab made it. */
  private follow(change: Change, given: Change | undefined): void {
    for (const items of this.collections.values()) {
      if (change.kind === 'clear') items.signOut();
      else if (concerns(change, items.type)) items.follow(change, given);
    }
    if (change.type !== undefined) {
      this.pagers.follow(change);
      return;
    }
    this.received.discard();
    for (const view of this.views.all()) view.restart?.();
    // After a sign-out, open lists idle. Otherwise they load again.
    this.pagers.reset(change.kind === 'clear');
    if (change.kind !== 'clear') return;
    this.signOuts.update((count) => count + 1);
    for (const gate of this.gates.values()) gate.open();
  }

  /** With no notice, anything may have been fetched. */
  private pull(notice: Notice | undefined): void {
    for (const pager of this.pagers.inMemory()) {
      if (!notice || notice.list === pager.identity.key) pager.pull();
    }
    for (const items of this.collections.values()) {
      if (!notice || notice.items?.type === items.type) void items.pull(notice?.items?.ids);
    }
  }

  private returnToDisk(): void {
    this.status.set({ mode: 'persistent' });
    this.pull(undefined);
    for (const pager of this.pagers.inMemory()) pager.touch();
    for (const items of this.collections.values()) items.returnToDisk();
  }
}
