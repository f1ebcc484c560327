import { type } from '@ngrx/signals';
import { eventGroup } from '@ngrx/signals/events';
import type { ListError } from '../model/list-error';
import type { RemoteId } from '../model/remote-id';
import type { FetchedListItems } from '../data-source/list-item-data-source';

/** The list actions as events. Dispatching one calls the `ListStoreService` method of its name. */
export const listStoreEvents = /* @__PURE__ */ (() =>
  eventGroup({
    source: 'List Store',
    events: {
      fetchedListItems: type<FetchedListItems>(),
      listItemsRemoved: type<{ typeIdentifier: string; remoteItemIds: readonly RemoteId[] }>(),
      listRequiresRefresh: type<{ typeIdentifier: string }>(),
      listDataInvalidated: type<{ typeIdentifier: string }>(),
      listDataFailure: type<{ typeIdentifier: string; error: ListError }>(),
      removeExpiredLists: type<{ maxAge?: number } | void>(),
      // eslint-disable-next-line @typescript-eslint/no-confusing-void-expression -- no payload
      removeAllLists: type<void>(),
    },
  }))();
