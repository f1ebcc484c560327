import { ChangeDetectionStrategy, Component, signal } from '@angular/core';
import { bootstrapApplication } from '@angular/platform-browser';
import { fetchNotes, type Note } from './notes-api';

@Component({
  selector: 'app-root',
  template: `
    @for (note of notes(); track note.id) {
      <p>{{ note.title }}</p>
    }
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
class App {
  protected readonly notes = signal<Note[]>([]);

  constructor() {
    void fetchNotes('offset=0').then((notes) => this.notes.set(notes));
  }
}

void bootstrapApplication(App);
