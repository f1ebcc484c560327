import {
  type EnvironmentProviders,
  inject,
  makeEnvironmentProviders,
  provideEnvironmentInitializer,
} from '@angular/core';
import { Accounts } from './accounts';
import { type ListStoreOptions, settingsOf, STORE_SETTINGS } from './list-store-options';
import { ListStoreService } from './list-store.service';

/** Optional: `inject(ListStoreService)` works without it. */
export function provideListStore(options: ListStoreOptions = {}): EnvironmentProviders {
  return makeEnvironmentProviders([
    { provide: STORE_SETTINGS, useValue: settingsOf(options) },
    // Provided again, so that a route's injector gets a store of its own with these options.
    ListStoreService,
    Accounts,
    // An event that is dispatched before anyone has injected the store must still reach it.
    provideEnvironmentInitializer(() => inject(ListStoreService)),
    provideEnvironmentInitializer(() => inject(Accounts).start()),
  ]);
}
