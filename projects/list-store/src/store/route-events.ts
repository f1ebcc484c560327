import { DestroyRef, inject } from '@angular/core';
import { type EventCreator, Events } from '@ngrx/signals/events';
import type { FetchedListItems } from '../data-source/list-item-data-source';
import type { ListError } from '../model/list-error';
import type { RemoteId } from '../model/remote-id';
import { injectRuntime } from './angular-runtime';
import { listStoreEvents as all } from './list-store-events';

/** The methods of `ListStoreService` that have an event. */
interface ListActions {
  fetchedListItems(payload: FetchedListItems): unknown;
  listItemsRemoved(typeIdentifier: string, remoteItemIds: readonly RemoteId[]): unknown;
  listRequiresRefresh(typeIdentifier: string): unknown;
  listDataInvalidated(typeIdentifier: string): unknown;
  listDataFailure(typeIdentifier: string, error: ListError): unknown;
  removeExpiredLists(maxAge?: number): unknown;
  removeAllLists(): unknown;
}

/** Turns each of `listStoreEvents` into a call. A dispatch has no caller to reject to. */
export function routeEvents(store: ListActions): void {
  const runtime = injectRuntime();
  const events = inject(Events);
  const destroyRef = inject(DestroyRef);
  const on = <P>(event: EventCreator<string, P>, action: (payload: P) => unknown) => {
    const act = async (payload: P) => await action(payload);
    const subscription = events.on(event).subscribe(({ payload }) => {
      act(payload).catch((error: unknown) => runtime.report(error));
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
