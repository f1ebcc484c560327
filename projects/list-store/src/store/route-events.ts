import { DestroyRef, ErrorHandler, inject } from '@angular/core';
import { type EventCreator, Events } from '@ngrx/signals/events';
import { listStoreEvents as all } from './list-store-events';
import type { ListStoreService } from './list-store.service';

/** Turns each of `listStoreEvents` into a call. A dispatch has no caller to reject to. */
export function routeEvents(store: ListStoreService): void {
  const errors = inject(ErrorHandler, { optional: true }) ?? new ErrorHandler();
  const events = inject(Events);
  const destroyRef = inject(DestroyRef);
  const on = <P>(event: EventCreator<string, P>, action: (payload: P) => unknown) => {
    const act = async (payload: P) => await action(payload);
    const subscription = events.on(event).subscribe(({ payload }) => {
      act(payload).catch((error: unknown) => errors.handleError(error));
    });
    destroyRef.onDestroy(() => subscription.unsubscribe());
  };
  on(all.fetchedListItems, (it) => store.fetchedListItems(it));
  on(all.listItemsRemoved, (it) => store.listItemsRemoved(it.typeIdentifier, it.remoteItemIds));
  on(all.listRequiresRefresh, (it) => store.listRequiresRefresh(it.typeIdentifier));
  on(all.listDataInvalidated, (it) => store.listDataInvalidated(it.typeIdentifier));
  on(all.listDataFailure, (it) => store.listDataFailure(it.typeIdentifier, it.error));
  on(all.removeExpiredLists, (it) => store.removeExpiredLists(it?.maxAge));
  on(all.removeAllLists, () => store.removeAllLists());
}
