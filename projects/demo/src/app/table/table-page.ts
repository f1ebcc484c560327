import { DatePipe } from '@angular/common';
import { ChangeDetectionStrategy, Component, computed, effect, inject, input } from '@angular/core';
import { MatPaginatorModule } from '@angular/material/paginator';
import { MatSortModule } from '@angular/material/sort';
import { MatTableModule } from '@angular/material/table';
import { type Params, Router, RouterLink } from '@angular/router';
import { paginate } from 'ngx-list-store';

import { Posts } from '../posts/posts';
import { titleOf } from '../wordpress/post';
import { TableForms } from './table-forms';
import { queryOf, toDirection, toSort } from './table-order';

const PAGE_SIZES = [10, 25, 100];

@Component({
  selector: 'demo-table-page',
  imports: [DatePipe, MatPaginatorModule, MatSortModule, MatTableModule, RouterLink, TableForms],
  templateUrl: './table-page.html',
  styleUrl: './table-page.css',
  host: { class: 'list-page' },
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class TablePage {
  readonly sort = input('date', { transform: toSort });
  readonly direction = input('desc', { transform: toDirection });
  readonly page = input(1, {
    transform: (text?: string) => Number(/^[1-9]\d{0,8}$/.exec(text ?? '')?.[0] ?? 1),
  });
  readonly size = input(25, {
    transform: (text?: string) => PAGE_SIZES.find((size) => size === Number(text)) ?? 25,
  });

  private readonly router = inject(Router);
  protected readonly pageSizes = PAGE_SIZES;
  protected readonly titleOf = titleOf;

  private readonly query = computed(() => queryOf(this.sort(), this.direction()));
  protected readonly posts = inject(Posts)
    .all()
    .list(this.query, { randomAccess: true, keepPrevious: true });
  protected readonly pages = paginate(this.posts);

  constructor() {
    effect(() => {
      this.query(); // A new query goes to the first page, but Back may bring another with it.
      this.pages.goTo({ pageIndex: this.page() - 1, pageSize: this.size() });
    });
  }

  protected show(queryParams: Params): void {
    void this.router.navigate([], { queryParams, queryParamsHandling: 'merge' });
  }
}
