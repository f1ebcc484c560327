import { provideHttpClient, withFetch } from '@angular/common/http';
import { createApplication } from '@angular/platform-browser';
import { provideListStore } from 'ngx-list-store';
import { Lab } from './lab';

void createApplication({
  providers: [provideHttpClient(withFetch()), provideListStore({ defaults: { retries: 0 } })],
}).then(({ injector }) => (window.lab = injector.get(Lab)));
