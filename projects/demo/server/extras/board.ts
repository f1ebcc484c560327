import { HttpError, invalidParam } from '../http-error';
import { toChoice } from '../rest/query-params';
import { seedTitle } from '../seed/seed-title';

export const COLUMNS = ['ideas', 'writing', 'done'] as const;

export interface Card {
  readonly id: number;
  readonly title: string;
  readonly column: (typeof COLUMNS)[number];
  /** A column is in the order of its cards' ranks. */
  readonly rank: number;
  readonly version: number;
}

const CARDS_A_COLUMN = 1000;

/** Cards in three columns. Their ids count up from 1. */
export class Board {
  private readonly cards = COLUMNS.flatMap((column, place) =>
    Array.from({ length: CARDS_A_COLUMN }, (_, rank): Card => {
      const id = place * CARDS_A_COLUMN + rank + 1;
      return { id, title: seedTitle(id), column, rank, version: 1 };
    }),
  );

  inColumn(column: Card['column'] | undefined): Card[] {
    return this.cards.filter((it) => it.column === column).sort((a, b) => a.rank - b.rank);
  }

  byIds(ids: readonly number[]): Card[] {
    return ids.flatMap((id) => this.cards[id - 1] ?? []);
  }

  move(id: number, changes: Record<string, unknown>): Card {
    const [card] = this.byIds([id]);
    if (!card) throw new HttpError(404, 'rest_card_invalid_id', 'There is no such card.');
    const { rank, column } = { ...card, ...changes } as Record<string, unknown>;
    if (typeof rank !== 'number') throw invalidParam('rank', 'rank must be a number.');
    const moved = { ...card, rank, column: toChoice('column', column, COLUMNS) };
    return (this.cards[id - 1] = { ...moved, version: card.version + 1 });
  }
}
