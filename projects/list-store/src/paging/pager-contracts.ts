import type { Change } from '../model/change';
import type { ListContents } from '../model/list-contents';
import type { ListError } from '../model/list-error';
import type { ListState } from '../model/paged-list';
import type { StoreContext } from '../storage/store-context';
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
  readonly context: StoreContext;
  readonly gate: RequestGate;
  apply(list: ListContents, change: Change): ListContents;
  onPagedElsewhere(): void;
  onNewIdsAtTop(): void;
}
