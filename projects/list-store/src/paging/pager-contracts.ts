import type { ListContents } from '../model/list-contents';
import type { ListError } from '../model/list-error';
import type { ListState } from '../model/paged-list';
import type { Runtime } from '../model/runtime';
import type { ListStorage } from '../storage/list-storage';
import type { PageSource } from './page-reader';
import type { RequestGate } from './request-gate';
import type { EntryWindow } from './runs';

export interface PagerStatus {
  readonly contents: ListContents;
  readonly state: ListState;
  readonly error: ListError | null;
}

export interface ListConsumer {
  readonly source: PageSource;
  window(): EntryWindow;
  onStatus(status: PagerStatus): void;
}

export interface PagerHost {
  readonly storage: ListStorage;
  readonly runtime: Runtime;
  readonly gate: RequestGate;
  onSaved(): void;
  onNewIdsAtTop(): void;
}
