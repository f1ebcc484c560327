import { DatePipe, DecimalPipe } from '@angular/common';
import { HttpClient } from '@angular/common/http';
import { ChangeDetectionStrategy, Component, inject } from '@angular/core';
import { LIST_VIEWPORT, ListStoreService } from 'ngx-list-store';

import { RetriedImage } from './retried-image';

interface Picture {
  readonly id: number;
  readonly title: string;
  readonly date: string;
}

const PICTURES = '/wp-json/demo/v1/pictures';

@Component({
  selector: 'demo-gallery-page',
  imports: [DatePipe, DecimalPipe, LIST_VIEWPORT, RetriedImage],
  template: `
    <header>
      <h1>Gallery</h1>
      <p class="hint">
        A grid that scrolls with the window. The embedded server draws the pictures.
      </p>
    </header>
    <list-viewport [list]="pictures" label="Pictures" scrollParent="window" [minColumnWidth]="150">
      <h2 *listHeader="let month">{{ month | date: 'MMMM y' }}</h2>
      <figure *listItem="let picture of pictures">
        <img demoRetried [src]="urlOf(picture)" alt="" width="400" height="300" />
        <figcaption>{{ picture.title }}</figcaption>
      </figure>
    </list-viewport>
    @if (pictures.total(); as total) {
      <p class="hint last">That is all {{ total | number }} pictures.</p>
    }
  `,
  styleUrl: './gallery-page.css',
  host: { class: 'long-page' },
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class GalleryPage {
  private readonly http = inject(HttpClient);

  protected readonly pictures = inject(ListStoreService)
    .collection({
      typeIdentifier: 'pictures',
      idOf: (picture: Picture) => picture.id,
      metaOf: (picture) => picture.date.slice(0, 7),
      fetchList: (_: void, { offset, limit }) =>
        this.http.get<{ items: Picture[]; total: number }>(PICTURES, {
          params: { offset, per_page: limit },
        }),
    })
    .list(undefined, { randomAccess: true, sectionOf: ({ meta: month }) => month });

  protected urlOf({ id }: Picture): string {
    return `${PICTURES}/${id}.svg`;
  }
}
