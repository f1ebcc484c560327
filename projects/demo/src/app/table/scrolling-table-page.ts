import { DatePipe, DecimalPipe } from '@angular/common';
import { ChangeDetectionStrategy, Component, inject, input } from '@angular/core';
import { MatSortModule, type Sort } from '@angular/material/sort';
import { Router, RouterLink } from '@angular/router';
import {
  LIST_VIEWPORT,
  ListColumnHeadersTemplate,
  ListSelectable,
  ListTable,
  selection,
} from 'ngx-list-store';

import { Posts } from '../posts/posts';
import { Site } from '../site/site';
import { titleOf } from '../wordpress/post';
import { BulkTrash } from './bulk-trash';
import { TableForms } from './table-forms';
import { queryOf, toDirection, toSort } from './table-order';

@Component({
  selector: 'demo-scrolling-table-page',
  imports: [
    DatePipe,
    DecimalPipe,
    LIST_VIEWPORT,
    ListColumnHeadersTemplate,
    ListSelectable,
    ListTable,
    MatSortModule,
    RouterLink,
    TableForms,
  ],
  templateUrl: './scrolling-table-page.html',
  styleUrl: './scrolling-table-page.css',
  host: { class: 'list-page' },
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class ScrollingTablePage {
  readonly sort = input('date', { transform: toSort });
  readonly direction = input('desc', { transform: toDirection });

  private readonly router = inject(Router);
  protected readonly bulk = inject(BulkTrash);
  protected readonly isDemo = inject(Site).isDemo;
  protected readonly titleOf = titleOf;
  protected readonly posts = inject(Posts)
    .all()
    .list(() => queryOf(this.sort(), this.direction()), { randomAccess: true, keepPrevious: true });
  protected readonly selected = selection(this.posts);

  protected sortBy({ active, direction }: Sort): void {
    void this.router.navigate([], { queryParams: { sort: active, direction } });
  }
}
