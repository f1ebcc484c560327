import type { Runtime } from '../model/runtime';
import type { ServerLine } from '../model/server-line';
import type { ChangeLog } from './change-log';
import type { ListStorage } from './list-storage';
import type { Notice } from './tab-channel';

/** What it takes to keep something in step with storage and with other tabs. */
export interface StoreContext {
  readonly storage: ListStorage;
  readonly log: ChangeLog;
  readonly runtime: Runtime;
  readonly line: ServerLine;
  /** Aborted when the account is no longer in force, at `clear()`, and when the store is destroyed. */
  readonly lifetime: AbortSignal;
  tellTabs(notice: Notice): void;
}
