import type { Runtime } from '../model/runtime';
import type { ChangeLog } from './change-log';
import type { ListStorage } from './list-storage';
import type { Notice } from './tab-channel';

/** What it takes to keep something in step with storage and with other tabs. */
export interface StoreContext {
  readonly storage: ListStorage;
  readonly log: ChangeLog;
  readonly runtime: Runtime;
  tellTabs(notice: Notice): void;
}
