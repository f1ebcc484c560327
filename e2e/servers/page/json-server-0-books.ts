import { HttpClient } from '@angular/common/http';
import { inject, Injectable } from '@angular/core';
import { ListStoreService } from 'ngx-list-store';
import { map } from 'rxjs';
import type { Book } from './book';

@Injectable({ providedIn: 'root' })
export class JsonServer0Books {
  private readonly http = inject(HttpClient);

  readonly all = inject(ListStoreService).collection({
    typeIdentifier: 'books',
    idOf: (book: Book) => book.id,
    fetchList: (sort: string, { offset, limit }) =>
      this.http
        .get<Book[]>('/books', {
          params: { _sort: `${sort},id`, _start: offset, _limit: limit },
          observe: 'response',
        })
        .pipe(
          map(({ body, headers }) => ({
            items: body ?? [],
            total: Number(headers.get('X-Total-Count')),
          })),
        ),
    fetchItems: (ids) => this.http.get<Book[]>('/books', { params: { id: ids } }),
  });
}
