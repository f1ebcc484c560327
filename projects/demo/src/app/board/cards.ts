import { HttpClient } from '@angular/common/http';
import { inject, Injectable } from '@angular/core';
import { type ListRow, ListStoreService, loadItem, type PagedList } from 'ngx-list-store';
import { createOutbox } from 'ngx-list-store/outbox';
import { map } from 'rxjs';

export interface Card {
  readonly id: number;
  readonly title: string;
  readonly column: string;
  /** A column is in the order of its cards' ranks. */
  readonly rank: number;
  readonly version: number;
}

const CARDS = '/wp-json/demo/v1/cards';

@Injectable({ providedIn: 'root' })
export class Cards {
  private readonly http = inject(HttpClient);

  readonly all = inject(ListStoreService).collection({
    typeIdentifier: 'cards',
    idOf: (card: Card) => card.id,
    versionOf: (card) => card.version,
    metaOf: (card) => card.rank,
    belongsTo: (card, column: string) => card.column === column,
    compare: (a, b) => (a.meta ?? 0) - (b.meta ?? 0),
    fetchList: (column, { offset, limit }) => this.get({ column, offset, per_page: limit }),
    fetchItems: (ids) =>
      this.get({ include: ids.join(), per_page: ids.length }).pipe(map(({ items }) => items)),
  });

  readonly outbox = createOutbox(this.all, {
    update: (id, changes, { key }) =>
      this.http.post<Card>(`${CARDS}/${id}`, changes, { headers: { 'Idempotency-Key': key } }),
  });

  /** Puts a card before the row at `index` of a column. It is an ordinary update, so it works offline. */
  async move(
    id: number,
    column: string,
    rows: PagedList<ListRow<Card, number>>,
    index: number,
  ): Promise<void> {
    const ids = [rows.at(index - 1), rows.at(index)].map((row) =>
      row && 'id' in row ? row.id : undefined,
    );
    if (ids.includes(id)) return;
    const [above, below] = await Promise.all(
      ids.map(async (it) => (it === undefined ? it : (await loadItem(this.all, it)).rank)),
    );
    const low = above ?? (below ?? 1) - 2;
    await this.outbox.update(id, { column, rank: (low + (below ?? low + 2)) / 2 });
  }

  private get(params: Record<string, string | number>) {
    return this.http.get<{ items: Card[]; total: number }>(CARDS, { params });
  }
}
