import { ChangeDetectionStrategy, Component } from '@angular/core';
import { bootstrapApplication } from '@angular/platform-browser';
import { provideRouter, RouterOutlet, withInMemoryScrolling } from '@angular/router';

import { NotesPage } from './notes-page';

@Component({
  selector: 'layouts-note',
  template: '<h1 style="height: 200vh">A note</h1>',
  changeDetection: ChangeDetectionStrategy.OnPush,
})
class NotePage {}

@Component({
  selector: 'layouts-app',
  imports: [RouterOutlet],
  template: '<main><router-outlet /></main>',
  changeDetection: ChangeDetectionStrategy.OnPush,
})
class App {}

const routes = [
  { path: '', component: NotesPage },
  { path: 'notes/:id', component: NotePage },
];
const isRestoring = new URLSearchParams(location.search).has('restoring');
const scrolling = withInMemoryScrolling({
  scrollPositionRestoration: isRestoring ? 'enabled' : 'disabled',
});

void bootstrapApplication(App, { providers: [provideRouter(routes, scrolling)] });
