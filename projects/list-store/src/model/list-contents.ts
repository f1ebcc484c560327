import { EntryList } from './entry-list';
import type { ErrorFacts } from './list-error';
import type { IdKey } from './remote-id';
import type { Span } from './span';

/** What lies beyond one end of a run. An offset is only a hint, as the server's list shifts. */
export type Edge =
  | { readonly is: 'end' }
  | { readonly is: 'offset'; readonly at: number }
  | { readonly is: 'cursor'; readonly token: string }
  /** The page gave no cursor that leads this way. */
  | { readonly is: 'unknown' };

export const END: Edge = { is: 'end' };
export const UNKNOWN: Edge = { is: 'unknown' };

/**
 * Entries that the server has sent without a gap since the last refresh, and those placed among them.
 * Entries outside every run are unchecked: good enough to show, and checked as they come into view.
 */
export interface Run extends Span {
  readonly before: Edge;
  readonly after: Edge;
}

/** All that is known about a list, apart from its entries. Never any loading state. */
export interface ListFacts {
  /** In order. */
  readonly runs: readonly Run[];
  /** The last entry is the server's last. */
  readonly isComplete: boolean;
  readonly total: number | undefined;
  /** Ids with no entry whose coming (true) or going `total` has counted, so that none counts twice. */
  readonly moved?: readonly (readonly [IdKey, boolean])[];
  /** A page has changed `total` since the refresh. It may include changes that are yet to be pushed. */
  readonly hasShifted?: boolean;
  /** A change has had an effect that cannot be known. The next focus or opening refreshes the list. */
  readonly isUnsure?: boolean;
  /** A page since the refresh was not in the order of `compare`, which is therefore not used. */
  readonly isUnsorted?: boolean;
  /** Leads on from the last entry, once a refresh has left that unchecked. */
  readonly tailCursor?: string | undefined;
  /** The most ids that the server has sent at once since the last refresh. */
  readonly pageSize: number;
  /** The server numbers its pages by its own size, whatever limit is asked for. */
  readonly ignoresLimit: boolean;
  /** The stamp of the last refresh's request. 0 if the list was never fetched. */
  readonly refreshedAt: number;
  /** The wall time of the last refresh, which gives the list's age. */
  readonly refreshTime: number;
  /** The list must refresh when it is next opened, however young it is. */
  readonly isStale: boolean;
  /** Counts what pages have done to it. With `refreshedAt`, it orders two tabs' copies. */
  readonly revision: number;
  /** The server has refused the last refresh to this user. The list then has no entries. */
  readonly denial?: ErrorFacts;
}

export interface ListContents extends ListFacts {
  readonly entries: EntryList;
}

export const NO_CONTENTS: ListContents = {
  entries: EntryList.EMPTY,
  runs: [],
  isComplete: false,
  total: undefined,
  pageSize: 0,
  ignoresLimit: false,
  refreshedAt: 0,
  refreshTime: 0,
  isStale: false,
  revision: 0,
};

/** Whether the server has sent its first page, so that there is something to go on from. */
export function hasFirstPage({ refreshedAt, denial }: ListFacts): boolean {
  return refreshedAt > 0 && !denial;
}

/** What orders two copies of a list. */
export type ListVersion = Pick<ListFacts, 'refreshedAt' | 'revision'>;

export function isLater(a: ListVersion, b: ListVersion): boolean {
  return a.refreshedAt === b.refreshedAt ? a.revision > b.revision : a.refreshedAt > b.refreshedAt;
}
