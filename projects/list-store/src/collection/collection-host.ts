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
