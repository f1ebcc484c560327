import { ChangeDetectionStrategy, Component } from '@angular/core';
import { bootstrapApplication } from '@angular/platform-browser';
import { LIST_VIEWPORT } from 'ngx-list-store';
import { injectNotes } from './notes';

@Component({
  selector: 'app-root',
  imports: [LIST_VIEWPORT],
  template: `
    <list-viewport [list]="notes" label="Notes">
      <p *listItem="let note of notes">{{ note.title }}</p>
    </list-viewport>
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
class App {
  protected readonly notes = injectNotes().list(undefined);
}

void bootstrapApplication(App);
