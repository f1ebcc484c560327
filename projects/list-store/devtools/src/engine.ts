import type { ListStoreService } from 'ngx-list-store';
import type { Accounts } from '../../src/store/accounts';
import type { StoreEngine } from '../../src/store/store-engine';

/** The store of the account in force. Tracked. */
export function engineOf(store: ListStoreService): StoreEngine | undefined {
  const { accounts } = Object(store) as { accounts?: Accounts };
  if (accounts) return accounts.current();
  throw new TypeError('inspect was given no store. Pass what inject(ListStoreService) returns.');
}
