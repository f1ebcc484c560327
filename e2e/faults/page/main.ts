import { provideHttpClient, withFetch } from '@angular/common/http';
import { createApplication } from '@angular/platform-browser';
import { provideListStore } from 'ngx-list-store';
import { Lab } from './lab';

const storage = 'keepsRowsInMemory' in window ? 'memory' : 'indexeddb';

void createApplication({
  providers: [
    provideHttpClient(withFetch()),
    provideListStore({ storage, defaults: { retries: 0 } }),
  ],
}).then(({ injector }) => (window.lab = injector.get(Lab)));
