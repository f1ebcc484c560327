import { HttpClient } from '@angular/common/http';
import { inject, Injectable } from '@angular/core';
import { ListStoreService } from 'ngx-list-store';
import { map } from 'rxjs';
import type { Book } from './book';

interface Reply {
  results: Book[];
  next: string | null;
  count?: number;
}

@Injectable({ providedIn: 'root' })
export class DjangoBooks {
  private readonly http = inject(HttpClient);
  private readonly store = inject(ListStoreService);

  // PageNumberPagination
  readonly byPage = this.store.collection({
    typeIdentifier: 'books by page',
    paging: 'page',
    idOf: (book: Book) => book.id,
    fetchList: (ordering: string, { page }) => this.get('/by-page/', { ordering, page }),
  });

  // LimitOffsetPagination
  readonly byOffset = this.store.collection({
    typeIdentifier: 'books by offset',
    idOf: (book: Book) => book.id,
    fetchList: (ordering: string, { offset, limit }) =>
      this.get('/by-offset/', { ordering, offset, limit }),
  });

  // CursorPagination. The link to the next page serves as the cursor.
  readonly byCursor = this.store.collection({
    typeIdentifier: 'books by cursor',
    paging: 'cursor',
    idOf: (book: Book) => book.id,
    fetchList: (ordering: string, { cursor }) =>
      cursor ? this.get(cursor) : this.get('/by-cursor/', { ordering }),
  });

  private get(url: string, params?: Record<string, string | number>) {
    return this.http
      .get<Reply>(url, { params })
      .pipe(
        map(({ results, count, next }) => ({ items: results, total: count, nextCursor: next })),
      );
  }
}
