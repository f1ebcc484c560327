import { bootstrapApplication } from '@angular/platform-browser';

import { App } from '../app/app';
import { hydratingConfig } from './hydrating-config';

bootstrapApplication(App, hydratingConfig).catch(console.error);
