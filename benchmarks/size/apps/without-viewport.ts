import { ChangeDetectionStrategy, Component } from '@angular/core';
import { bootstrapApplication } from '@angular/platform-browser';
import { injectNotes } from './notes';

@Component({
  selector: 'app-root',
  template: `
    @for (row of notes.data().slice(0, 20); track $index) {
      @if (row && row.kind === 'item') {
        <p>{{ row.item.title }}</p>
      }
    }
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
class App {
  protected readonly notes = injectNotes().list(undefined);
}

void bootstrapApplication(App);
