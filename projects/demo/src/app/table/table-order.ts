import type { SortDirection } from '@angular/material/sort';

import type { PostQuery } from '../wordpress/post';

// The router sets these from the URL, where a user may have typed anything.

export const toSort = (text?: string) => (text === 'title' ? text : 'date');

export const toDirection = (text?: string): SortDirection => (text === 'asc' ? text : 'desc');

export function queryOf(sort: string, direction: SortDirection): PostQuery {
  const [up, down] =
    sort === 'title' ? (['title', 'title-reversed'] as const) : (['oldest', 'newest'] as const);
  return { status: 'publish', search: '', order: direction === 'asc' ? up : down };
}
