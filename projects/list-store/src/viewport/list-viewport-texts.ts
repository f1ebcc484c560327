import { InjectionToken } from '@angular/core';
import type { ListError, ListErrorType } from '../model/list-error';

/** Every text that `list-viewport` shows or announces. */
export interface ListViewportTexts {
  readonly loading: string;
  readonly loadingMore: string;
  readonly empty: string;
  readonly end: string;
  readonly retry: string;
  readonly rowFailed: string;
  /** In a row that is not stored, while there is no network. By default `rowFailed`, if that is given. */
  readonly rowOffline?: string;
  /** While the ids for a Shift-click are being fetched. */
  readonly selecting?: string;
  /** They could not be. */
  readonly selectingFailed?: string;
  /** Announced when the number of items changes. */
  loaded(count: number): string;
  /** What failed. */
  errorTitle(error: ListError, placement: ListErrorPlacement): string;
  /** Why it failed. */
  errorReason(error: ListError): string;
}

/** In place of the rows, beside stored rows, or after the last row. */
export type ListErrorPlacement = 'full' | 'banner' | 'footer';

/** Replaces some or all of the texts, for an application or below one component. */
export const LIST_VIEWPORT_TEXTS = new InjectionToken<Partial<ListViewportTexts>>(
  'LIST_VIEWPORT_TEXTS',
);

const TITLES = {
  full: 'Couldn’t load this list',
  banner: 'Couldn’t update this list',
  footer: 'Couldn’t load more',
};

const REASONS: Partial<Record<ListErrorType, string>> = {
  network: 'Check your connection.',
  timeout: 'The server took too long.',
  permission: 'You don’t have access.',
  'not-found': 'It wasn’t found.',
};

const ENGLISH_TEXTS: ListViewportTexts = {
  loading: 'Loading…',
  loadingMore: 'Loading more…',
  empty: 'Nothing to show',
  end: 'End of list',
  retry: 'Retry',
  rowFailed: 'Couldn’t load this item',
  rowOffline: 'Not available offline',
  loaded: (count) => (count === 1 ? '1 item' : `${count} items`),
  errorTitle: ({ type }, placement) =>
    type === 'network' && placement === 'banner' ? 'You seem to be offline' : TITLES[placement],
  errorReason: ({ type, status = 0 }) =>
    REASONS[type] ?? (status > 500 ? 'The server isn’t answering.' : 'Something went wrong.'),
};

export function textsWith(given: Partial<ListViewportTexts> | null): ListViewportTexts {
  const rowOffline = given?.rowOffline ?? given?.rowFailed ?? ENGLISH_TEXTS.rowOffline;
  return { ...ENGLISH_TEXTS, ...given, rowOffline };
}
