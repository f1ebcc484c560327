import type { Change } from '../model/change';
import type { ListContents } from '../model/list-contents';
import type { ListError } from '../model/list-error';
import type { ListState } from '../model/paged-list';
import type { StoreContext } from '../storage/store-context';
import type { PageSource } from './read/page-reader';
import type { RequestGate } from '../requests/request-gate';
import type { EntryWindow } from './plan/list-needs';

export interface PagerStatus {
  readonly contents: ListContents;
  readonly state: ListState;
  /** It may be so while the state is 'loading-more'. */
  readonly isRefreshing: boolean;
  readonly error: ListError | null;
}

export interface ListConsumer {
  readonly source: PageSource;
  /** How often it wants the list polled (ms). */
  readonly refreshInterval: number | undefined;
  /** A poll has succeeded. */
  onPolled?(): void;
  /** A view has said which of its rows it shows. */
  isOnScreen(): boolean;
  /** Its view has jumped, and has yet to rest. */
  isMoving?(): boolean;
  /** Undefined while it needs nothing, as when it is moving. */
  window(): EntryWindow | undefined;
  onStatus(status: PagerStatus): void;
}

export interface PagerHost {
  readonly context: StoreContext;
  readonly gate: RequestGate;
  apply(list: ListContents, change: Change): ListContents;
  onPagedElsewhere(): void;
  onNewIdsAtTop(): void;
}
