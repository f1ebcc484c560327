import type { EnvironmentProviders } from '@angular/core';
import { type ListStoreOptions, provideListStore } from 'ngx-list-store';

/** A store in memory that ends with its test. A failed request is not repeated, so it shows at once. */
export function provideTestListStore(
  options: Pick<ListStoreOptions, 'account' | 'defaults' | 'maxAge'> = {},
): EnvironmentProviders {
  return provideListStore({
    account: 'test',
    ...options,
    storage: 'memory',
    // Otherwise its `clear()` would reach the tests that run beside it.
    databaseName: `test-${Math.random()}`,
    transferState: false,
    defaults: { retries: 0, ...options.defaults },
  });
}
