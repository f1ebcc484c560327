import { HttpClient } from '@angular/common/http';
import { inject, Injectable } from '@angular/core';
import { ListStoreService } from 'ngx-list-store';
import { map } from 'rxjs';
import type { Book } from './book';

interface Reply {
  data: Book[];
  items: number;
  next: number | null;
}

@Injectable({ providedIn: 'root' })
export class JsonServer1Books {
  private readonly http = inject(HttpClient);

  readonly all = inject(ListStoreService).collection({
    typeIdentifier: 'books',
    paging: 'page',
    idOf: (book: Book) => book.id,
    fetchList: (sort: string, { page, limit }) =>
      this.http
        .get<Reply>('/books', { params: { _sort: `${sort},id`, _page: page, _per_page: limit } })
        .pipe(map(({ data, items, next }) => ({ items: data, total: items, canLoadMore: !!next }))),
    fetchItem: (id) => this.http.get<Book>(`/books/${encodeURIComponent(id)}`),
  });
}
