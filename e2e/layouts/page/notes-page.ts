import { NgTemplateOutlet } from '@angular/common';
import { ChangeDetectionStrategy, Component, inject, viewChild } from '@angular/core';
import { MatSidenavModule } from '@angular/material/sidenav';
import { ActivatedRoute, RouterLink } from '@angular/router';
import { LIST_VIEWPORT, ListStoreService, ListViewport } from 'ngx-list-store';

declare global {
  interface Window {
    notes: NotesPage;
  }
}

const COUNT = 3000;
const LATENCY_MS = 80;

/** One list in the layout that the URL names, such as `?window&grid`. */
@Component({
  selector: 'layouts-notes',
  imports: [LIST_VIEWPORT, MatSidenavModule, NgTemplateOutlet, RouterLink],
  template: `
    <ng-template #content let-parent>
      <h1 style="position: sticky; top: 0; z-index: 3; height: 50px; margin: 0; background: white">
        Notes
      </h1>
      <p style="height: 100px; margin: 0">Before the list</p>
      <list-viewport
        label="Notes"
        style="--list-sticky-top: 50px"
        [style.height]="parent ? null : 'calc(100vh - 200px)'"
        [list]="notes"
        [scrollParent]="parent"
        [minColumnWidth]="has('grid') ? 170 : undefined"
        [reversed]="has('reversed')"
      >
        <div *listItem="let note of notes" [attr.data-id]="note.id" [style.height.px]="note.height">
          <a [routerLink]="['/notes', note.id]">Note {{ note.id }}</a>
        </div>
      </list-viewport>
      <button type="button" style="height: 40px">After the list</button>
    </ng-template>

    @if (has('sidenav')) {
      <mat-sidenav-container style="height: 100vh">
        <mat-sidenav-content #sidenav>
          <ng-container
            *ngTemplateOutlet="
              content;
              context: { $implicit: sidenav.getElementRef().nativeElement }
            "
          />
        </mat-sidenav-content>
      </mat-sidenav-container>
    } @else {
      <ng-container
        *ngTemplateOutlet="content; context: { $implicit: has('window') ? 'window' : undefined }"
      />
    }
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class NotesPage {
  readonly viewport = viewChild.required(ListViewport);
  private readonly params = inject(ActivatedRoute).snapshot.queryParamMap;

  protected readonly notes = inject(ListStoreService)
    .collection({
      typeIdentifier: 'notes',
      idOf: (note: { id: number; height: number }) => note.id,
      fetchList: async (_: void, { offset, limit }) => {
        await new Promise((resolve) => setTimeout(resolve, LATENCY_MS));
        const length = Math.max(0, Math.min(limit, COUNT - offset));
        return { items: Array.from({ length }, (_, at) => noteOf(offset + at)), total: COUNT };
      },
    })
    .list(undefined, {
      randomAccess: this.has('random'),
      sectionOf: ({ id }) => `Part ${Math.floor(id / 37)}`,
    });

  constructor() {
    window.notes = this;
  }

  protected has(name: string): boolean {
    return this.params.has(name);
  }
}

/** The first rows are the highest, so that an estimate from later ones is well off. */
function noteOf(id: number) {
  return { id, height: (id < 30 ? 70 : 40) + ((id * 7919) % 121) / 2 };
}
