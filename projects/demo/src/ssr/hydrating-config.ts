import { mergeApplicationConfig } from '@angular/core';
import { provideClientHydration, withNoHttpTransferCache } from '@angular/platform-browser';

import { appConfig } from '../app/app-config';

export const hydratingConfig = mergeApplicationConfig(appConfig, {
  // The list store hands its rows to the browser, so Angular need not send the replies as well.
  providers: [provideClientHydration(withNoHttpTransferCache())],
});
