import type { Observable } from 'rxjs';
import { advised } from './development';
import type { RemoteId } from './remote-id';

/** An observable gives its first value and is unsubscribed on abort, so HttpClient calls cancel. */
export type Async<T> = PromiseLike<T> | Observable<T>;

export type Paging = 'offset' | 'page' | 'cursor';

export interface PageRequest {
  readonly offset: number;
  readonly limit: number;
  /** Counts from 1. For `paging: 'page'`. */
  readonly page: number;
  /** The previous page's `nextCursor`. For `paging: 'cursor'`; undefined on the first page. */
  readonly cursor: string | undefined;
  /** `cursor` is a `previousCursor`. The reply is still in the list's order. Never set without `fetchAround`. */
  readonly isBackwards?: boolean;
  readonly signal: AbortSignal;
}

export interface ItemRequest {
  readonly signal: AbortSignal;
}

export interface ListEntry<Id extends RemoteId = RemoteId, Meta = undefined> {
  readonly id: Id;
  /** Opaque, compared only for equality. A cached item with another version is fetched again, once. */
  readonly version?: string | number;
  /** A few bytes stored with the id, so that sections need no items. Undefined for a bare id. */
  readonly meta?: Meta;
}

export interface ListPage<Id extends RemoteId = RemoteId, Meta = undefined> {
  readonly entries: readonly (Id | ListEntry<Id, Meta>)[];
  /** If absent: follows from `nextCursor` or `total`, else the list goes on until an empty page. */
  readonly canLoadMore?: boolean;
  readonly total?: number;
  readonly nextCursor?: string | null;
  /** Leads to the ids before this page, or is `null` at the top. Needed only with `fetchAround`. */
  readonly previousCursor?: string | null;
}

export function checkPaging(paging: Paging = 'offset'): Paging {
  if (['offset', 'page', 'cursor'].includes(paging)) return paging;
  throw new TypeError(
    advised(
      `paging is ${JSON.stringify(paging)}.`,
      ngDevMode && "Use 'offset', 'page' or 'cursor'.",
    ),
  );
}
