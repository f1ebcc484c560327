import { DatePipe } from '@angular/common';
import { ChangeDetectionStrategy, Component, computed, effect, inject, input } from '@angular/core';
import { MatPaginatorModule } from '@angular/material/paginator';
import { MatSortModule, type SortDirection } from '@angular/material/sort';
import { MatTableModule } from '@angular/material/table';
import { type Params, Router, RouterLink } from '@angular/router';
import { paginate } from 'ngx-list-store';

import { Posts } from '../posts/posts';
import { type PostQuery, titleOf } from '../wordpress/post';

const PAGE_SIZES = [10, 25, 100];

@Component({
  selector: 'demo-table-page',
  imports: [DatePipe, MatPaginatorModule, MatSortModule, MatTableModule, RouterLink],
  templateUrl: './table-page.html',
  styleUrl: './table-page.css',
  host: { class: 'list-page' },
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class TablePage {
  // The router sets these from the URL, where a user may have typed anything.
  readonly sort = input('date', {
    transform: (text?: string) => (text === 'title' ? text : 'date'),
  });
  readonly direction = input('desc', {
    transform: (text?: string): SortDirection => (text === 'asc' ? text : 'desc'),
  });
  readonly page = input(1, {
    transform: (text?: string) => Number(/^[1-9]\d{0,8}$/.exec(text ?? '')?.[0] ?? 1),
  });
  readonly size = input(25, {
    transform: (text?: string) => PAGE_SIZES.find((size) => size === Number(text)) ?? 25,
  });

  private readonly router = inject(Router);
  protected readonly pageSizes = PAGE_SIZES;
  protected readonly titleOf = titleOf;

  private readonly query = computed((): PostQuery => {
    const [up, down] =
      this.sort() === 'title'
        ? (['title', 'title-reversed'] as const)
        : (['oldest', 'newest'] as const);
    return { status: 'publish', search: '', order: this.direction() === 'asc' ? up : down };
  });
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
