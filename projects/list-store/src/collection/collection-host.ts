import type { PagerStatus } from '../paging/pager-contracts';
import type { ListHost, SessionHost } from '../wrapper/list-host';
import type { CollectionItems } from './collection-items';

/** What a collection needs from one account's store. */
export interface ItemsHost extends SessionHost {
  itemsOf(type: string): CollectionItems;
  refresh(type: string): Promise<void>;
}

export interface CollectionHost extends ListHost<ItemsHost> {
  readonly isPersistent: boolean;
  readonly hasAccountOption: boolean;
}

/** Shows lists that the server cannot give, from what has been downloaded. */
export interface StandIns {
  /** What the view is to show in place of its list's status. With no status, it has been closed. */
  statusOf(
    view: { showAgain(): void },
    list: { readonly key: string; readonly params: unknown },
    status: PagerStatus | undefined,
  ): PagerStatus | undefined;
}
