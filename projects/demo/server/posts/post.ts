export const STATUSES = ['publish', 'draft', 'trash'] as const;
export type Status = (typeof STATUSES)[number];

export const ORDER_KEYS = ['date', 'id', 'modified', 'title'] as const;
export type OrderKey = (typeof ORDER_KEYS)[number];

/** Text is raw, as an author typed it. Times are whole seconds since 1970. */
export interface Post {
  readonly id: number;
  readonly status: Status;
  readonly date: number;
  readonly modified: number;
  readonly title: string;
  readonly excerpt: string;
  readonly content: string;
  /** Another post's id. */
  readonly related?: number | null;
}

export interface PostChanges {
  status?: Status;
  date?: number;
  title?: string;
  excerpt?: string;
  content?: string;
  related?: number | null;
}

export interface PostQuery {
  readonly statuses: readonly Status[];
  /** Empty means no restriction, as in WordPress. */
  readonly include: readonly number[];
  readonly search: string;
  readonly orderBy: OrderKey;
  readonly descending: boolean;
}
