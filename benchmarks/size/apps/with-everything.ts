import { DragDropModule } from '@angular/cdk/drag-drop';
import { ChangeDetectionStrategy, Component } from '@angular/core';
import { bootstrapApplication } from '@angular/platform-browser';
import {
  createDownloads,
  LIST_VIEWPORT,
  ListColumnHeadersTemplate,
  ListSelectable,
  ListTable,
  loadItem,
  neighbours,
  paginate,
  prefetch,
  readAll,
  selection,
  toResource,
} from 'ngx-list-store';
import { provideListDevtools } from 'ngx-list-store/devtools';
import { createOutbox } from 'ngx-list-store/outbox';
import { injectNotes } from './notes';
import { fetchNotes } from './notes-api';

@Component({
  selector: 'app-root',
  imports: [DragDropModule, LIST_VIEWPORT, ListColumnHeadersTemplate, ListSelectable, ListTable],
  template: `
    <list-viewport
      [list]="notes"
      label="Notes"
      listColumns="1fr"
      [listSelection]="selected"
      cdkDropList
    >
      <b *listColumnHeaders>Title</b>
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
  protected readonly selected = selection(this.notes);
  protected readonly pages = paginate(this.all.list(undefined));
  protected readonly outbox = createOutbox(this.all, { delete: (id) => fetchNotes(`trash=${id}`) });
  protected readonly downloads = createDownloads(this.all);
  protected readonly others = [loadItem, neighbours, prefetch, readAll, toResource];
}

void bootstrapApplication(App, { providers: [provideListDevtools()] });
