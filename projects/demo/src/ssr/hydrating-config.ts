import { mergeApplicationConfig } from '@angular/core';
import { provideClientHydration } from '@angular/platform-browser';

import { appConfig } from '../app/app-config';

export const hydratingConfig = mergeApplicationConfig(appConfig, {
  providers: [provideClientHydration()],
});
