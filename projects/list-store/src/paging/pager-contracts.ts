import type { ListContents } from '../model/list-contents';
import type { ListError } from '../model/list-error';
import type { ListState } from '../model/paged-list';
import type { Runtime } from '../model/runtime';
import type { ListStorage } from '../storage/list-storage';
import type { PageSource } from './page-reader';
import type { EntryWindow } from './runs';

export interface PagerStatus {
  readonly contents: ListContents;
  readonly state: ListState;
  readonly error: ListError | null;
  /** False until the list is read and the refresh that opening it called for has ended. */
  readonly isOpened: boolean;
}

export interface ListConsumer {
  readonly source: PageSource;
  window(): EntryWindow;
  onStatus(status: PagerStatus): void;
}

export interface PagerHost {
  readonly storage: ListStorage;
  readonly runtime: Runtime;
  onSaved(): void;
  onNewIdsAtTop(): void;
}
