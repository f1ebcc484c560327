import { provideHttpClient, withFetch } from '@angular/common/http';
import { inject } from '@angular/core';
import { createApplication } from '@angular/platform-browser';
import { provideServiceWorker } from '@angular/service-worker';
import { provideListStore } from 'ngx-list-store';
import { Desk } from './desk';
import { Lab } from './lab';

const storage = 'keepsRowsInMemory' in window ? 'memory' : 'indexeddb';
const hasAccounts = 'hasAccounts' in window;
const account = hasAccounts ? () => inject(Desk).user() : undefined;

void createApplication({
  providers: [
    // XHR, which is Angular 21's default, hides a redirect.
    hasAccounts ? provideHttpClient() : provideHttpClient(withFetch()),
    provideListStore({ account, storage, defaults: { retries: 0 } }),
    'hasServiceWorker' in window ? provideServiceWorker('ngsw-worker.js') : [],
  ],
}).then(({ injector }) => {
  if (hasAccounts) window.desk = injector.get(Desk);
  window.lab = injector.get(Lab);
});
