import { ChangeDetectionStrategy, Component } from '@angular/core';
import { bootstrapApplication } from '@angular/platform-browser';
import {
  createDownloads,
  LIST_VIEWPORT,
  loadItem,
  neighbours,
  paginate,
  prefetch,
  readAll,
  toResource,
} from 'ngx-list-store';
import { createOutbox } from 'ngx-list-store/outbox';
import { injectNotes } from './notes';
import { fetchNotes } from './notes-api';

@Component({
  selector: 'app-root',
  imports: [LIST_VIEWPORT],
  template: `
    <list-viewport [list]="notes" label="Notes">
      <button *listItem="let note of notes" (click)="outbox.delete(note.id)">
        {{ note.title }}
      </button>
    </list-viewport>
    {{ pages.length() }}
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
class App {
  private readonly all = injectNotes();
  protected readonly notes = this.all.list(undefined);
  protected readonly pages = paginate(this.all.list(undefined));
  protected readonly outbox = createOutbox(this.all, { delete: (id) => fetchNotes(`trash=${id}`) });
  protected readonly downloads = createDownloads(this.all);
  protected readonly others = [loadItem, neighbours, prefetch, readAll, toResource];
}

void bootstrapApplication(App);
