import { HttpClient } from '@angular/common/http';
import { inject, Injectable } from '@angular/core';
import { ListStoreService } from 'ngx-list-store';
import { map } from 'rxjs';
import type { Book } from './book';

interface Connection {
  edges: { node: Book }[];
  pageInfo: { endCursor: string | null; hasNextPage: boolean };
}

interface Reply {
  data?: { books: Connection | null };
  errors?: { message: string }[];
}

const QUERY = `query ($sort: String!, $first: Int!, $after: String) {
  books(sort: $sort, first: $first, after: $after) {
    edges { node { id title shelf } }
    pageInfo { endCursor hasNextPage }
  }
}`;

@Injectable({ providedIn: 'root' })
export class RelayBooks {
  private readonly http = inject(HttpClient);
  private readonly store = inject(ListStoreService);

  readonly byCursor = this.store.collection({
    typeIdentifier: 'books by cursor',
    paging: 'cursor',
    idOf: (book: Book) => book.id,
    fetchList: (sort: string, { cursor, limit }) => this.get(sort, limit, cursor),
  });

  // For a server that uses connectionFromArray, whose cursors are offsets in disguise.
  readonly byOffset = this.store.collection({
    typeIdentifier: 'books by offset',
    idOf: (book: Book) => book.id,
    fetchList: (sort: string, { offset, limit }) =>
      this.get(sort, limit, offset > 0 ? btoa(`arrayconnection:${offset - 1}`) : undefined),
  });

  private get(sort: string, first: number, after?: string) {
    const variables = { sort, first, after };
    return this.http.post<Reply>('/graphql', { query: QUERY, variables }).pipe(
      map(({ data, errors }) => {
        // GraphQL reports a failure with status 200.
        if (!data?.books) throw new Error(errors?.[0]?.message);
        const { edges, pageInfo } = data.books;
        const items = edges.map(({ node }) => node);
        return { items, nextCursor: pageInfo.endCursor, canLoadMore: pageInfo.hasNextPage };
      }),
    );
  }
}
