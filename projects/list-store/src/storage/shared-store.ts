import type { Change } from '../model/change';
import type { ListError } from '../model/list-error';
import type { Runtime } from '../model/runtime';
import { ChangeLog } from './change-log';
import { ListStorage } from './list-storage';
import type { StoreContext } from './store-context';
import { type Notice, type SignedOut, TabChannel, type TabEvent } from './tab-channel';

export interface SharedStoreOptions {
  readonly databaseName: string;
  readonly isPersistent: boolean;
  /** False on a server. */
  readonly hasTabs: boolean;
}

export interface SharedStoreHost {
  openLists(): string[];
  onChange(change: Change, given: Change | undefined): void;
  /** Another tab has stored a list or items. With no notice, this one may have missed any. */
  onFetchedElsewhere(notice: Notice | undefined): void;
  onFallback(reason: ListError): void;
  onReturn(): void;
}

/** Joins storage, its log and the channel between tabs. */
export class SharedStore {
  readonly context: StoreContext;
  private readonly tabs: TabChannel | undefined;

  constructor(
    { databaseName, isPersistent, hasTabs }: SharedStoreOptions,
    runtime: Runtime,
    private readonly host: SharedStoreHost,
  ) {
    const storage = new ListStorage(isPersistent ? databaseName : undefined, runtime, {
      openLists: () => host.openLists(),
      onNews: (news) => log.hear(news),
      onFallback: (reason) => host.onFallback(reason),
      onRecovered: () => log.returnToDisk(() => host.onReturn()),
    });
    const log: ChangeLog = new ChangeLog(storage, runtime.clock, {
      onChange: (change, given) => {
        if (change.kind === 'clear') this.signOut(undefined);
        else host.onChange(change, given);
      },
      onStored: () => isPersistent && this.tabs?.post({ kind: 'stored' }),
    });
    const tellTabs = (notice: Notice) => storage.isShared && this.tabs?.post(notice);
    this.context = { storage, log, runtime, tellTabs };
    // A test's imitation of a browser may lack both.
    if (hasTabs && 'BroadcastChannel' in globalThis && 'addEventListener' in globalThis) {
      this.tabs = new TabChannel(databaseName, runtime.clock, (it) => this.hear(it));
    }
  }

  async clear(): Promise<void> {
    let position: number | undefined;
    try {
      position = await this.clearHere();
    } finally {
      this.tabs?.post({ kind: 'cleared', position });
    }
  }

  /** The changes that have been made are still stored. */
  close(): void {
    const { storage, log } = this.context;
    this.tabs?.close();
    if (log.isBusy) void log.settled()?.then(() => storage.close());
    else storage.close();
  }

  private hear(event: TabEvent): void {
    const { storage, log } = this.context;
    if (event.kind === 'cleared') {
      this.hearSignOut(event);
      return;
    }
    // The changes go first, since what was fetched may be later than they are.
    void log.catchUp().then(() => {
      if (storage.isShared)
        this.host.onFetchedElsewhere(event.kind === 'stored' ? event : undefined);
    });
  }

  private hearSignOut({ position }: SignedOut): void {
    // The sender could not reach the disk, or uses none. This tab may.
    if (position === undefined) this.clearHere().catch(() => undefined);
    else if (position > (this.context.storage.position ?? 0)) this.signOut(position);
  }

  private clearHere(): Promise<number | undefined> {
    const cleared = this.context.storage.clear();
    this.signOut(undefined);
    return cleared;
  }

  private signOut(position: number | undefined): void {
    this.context.storage.forgetUser(position);
    this.context.log.forgetUser();
    this.host.onChange({ kind: 'clear' }, undefined);
  }
}
