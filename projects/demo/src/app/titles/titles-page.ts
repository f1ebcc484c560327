import { ChangeDetectionStrategy, Component, inject } from '@angular/core';
import { RouterLink } from '@angular/router';
import { LIST_VIEWPORT, listDescriptor, ListStoreService } from 'ngx-list-store';

import { Posts, POSTS_TYPE } from '../posts/posts';
import { Site } from '../site/site';
import { TitleSource } from './title-source';

@Component({
  selector: 'demo-titles-page',
  imports: [LIST_VIEWPORT, RouterLink],
  template: `
    <header>
      <h1>Titles</h1>
      <p class="hint">
        Built on <code>getList</code>: the store keeps the ids, and a data source finds the titles.
      </p>
    </header>
    <list-viewport [list]="titles" label="Titles" [rowHeight]="44">
      <p *listRow="let row of titles" class="row">
        @if (row === 'end') {
          That is every title.
        } @else if (row.title) {
          <a [routerLink]="['/posts', row.id]">{{ row.title }}</a>
        } @else {
          No longer published
        }
      </p>
    </list-viewport>
  `,
  styles: `
    .row {
      height: 44px;
      padding-inline: var(--gutter);
      overflow: hidden;
      border-bottom: 1px solid var(--line);
      color: var(--muted);
      line-height: 43px;
      text-overflow: ellipsis;
      white-space: nowrap;
    }
    a {
      color: var(--text);
    }
    a:not(:hover) {
      text-decoration: none;
    }
  `,
  host: { class: 'list-page' },
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class TitlesPage {
  private readonly site = inject(Site);

  // Sharing the collection's type makes a post that is trashed there leave this list too.
  protected readonly titles = inject(ListStoreService).getList(
    listDescriptor(POSTS_TYPE, { page: 'titles' }),
    new TitleSource(this.site.api(), inject(Posts).all()),
  );
}
