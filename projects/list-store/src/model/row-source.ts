import type { Signal } from '@angular/core';
import type { ListContents } from './list-contents';
import type { ListError } from './list-error';
import type { PagedList, RowKey } from './paged-list';
import { fieldsOf } from './plain-value';
import type { RemoteId } from './remote-id';
import { clip, indicesOf, type Span } from './span';

/** The rows that a consumer shows, and those to keep loaded around them. May pass the list's end. */
export interface RowWindow {
  readonly visible: Span;
  readonly loaded: Span;
}

/** Which rows a list has, without what they show. */
export interface RowLayout extends Omit<PagedList<never>, 'listKey' | 'at' | 'slice'> {
  /** The place among the server's entries of this row, or of one close to it. */
  entryIndexAt(index: number): number;
  /** -1 if the id has no row. */
  indexOfId(id: RemoteId): number;
  /** The rows that the user's own changes have brought, unconfirmed or just confirmed. */
  ownKeys?(): readonly RowKey[];
}

/** What a row source is given about its list. */
export interface RowInputs {
  readonly contents: Signal<ListContents>;
  readonly window: Signal<RowWindow>;
}

/** Turns one consumer's ids into rows. `getList` and collections differ in nothing else. */
export interface RowSource<T> {
  readonly layout: Signal<RowLayout>;
  readonly rowAt: Signal<(index: number) => T | undefined>;
  /** Why `layout` is out of date. Paging cannot fill a window whose rows do not follow it. */
  readonly layoutError: Signal<ListError | null>;
  readonly itemError: Signal<ListError | null>;
  /** False while rows that do not come from the server are still being read. */
  readonly isReady: Signal<boolean>;
  /** Starts loading what the window lacks. Called after every change, so it must be cheap. */
  load(): void;
  invalidate(): void;
  /** Forgets failures. Resolves when the window's rows have loaded or failed again. */
  retry(): Promise<void>;
  close(): void;
}

export const NO_ROWS: RowLayout = {
  length: 0,
  itemCount: 0,
  keyAt: keyOutside,
  indexOfKey: () => -1,
  headerIndexAt: () => -1,
  positionAt: () => undefined,
  entryIndexAt: () => 0,
  indexOfId: () => -1,
};

/** The rows to keep loaded, most urgent first: the visible ones, their header, below, above. */
export function rowsToLoad(layout: RowLayout, window: RowWindow): number[] {
  const visible = clip(window.visible, layout.length);
  const loaded = clip(window.loaded, layout.length);
  const header = visible.start < layout.length ? layout.headerIndexAt(visible.start) : -1;
  return [
    ...indicesOf(visible),
    ...(header >= 0 && header < loaded.start ? [header] : []),
    ...indicesOf({ start: visible.end, end: loaded.end }),
    ...indicesOf({ start: loaded.start, end: visible.start }).reverse(),
  ];
}

/** A view may ask about a row that has just gone, and must not get another row's key. */
export function keyOutside(index: number): RowKey {
  return `outside:${index}`;
}

/** The key of a row whose id is not known. It goes on naming the row at that position once it is. */
export function positionKey(position: number): RowKey {
  return `position:${position}`;
}

export function positionOfKey(key: RowKey): number | undefined {
  const [, position] = /^position:(\d+)$/.exec(String(key)) ?? [];
  return position === undefined ? undefined : Number(position);
}

/** Whether a row lies in a hole of a `randomAccess` list. */
export function isUnknownAt(
  rows: Pick<PagedList<unknown>, 'keyAt' | 'positionAt'>,
  index: number,
): boolean {
  return rows.keyAt(index) === positionKey(rows.positionAt(index) ?? 0);
}

/** False for a row that waits for its id or its item. */
export function isLoaded(row: unknown): boolean {
  return row !== undefined && fieldsOf(row)['kind'] !== 'placeholder';
}

/** The row of an id, or -1. An application's fake knows only keys. */
export function indexOfId(
  rows: PagedList<unknown> & Partial<Pick<RowLayout, 'indexOfId'>>,
  id: RemoteId,
): number {
  return rows.indexOfId?.(id) ?? rows.indexOfKey(id);
}

/** Undefined for a header, an end marker and a row in a hole. */
export function idOfRow(row: unknown): RemoteId | undefined {
  return fieldsOf(row)['id'] as RemoteId | undefined;
}

/** Another name for another query, and for the same query of another account. */
export function nameOfRows(rows: PagedList<unknown> & { account?: string }): string | undefined {
  return rows.listKey && (rows.account ?? '') + rows.listKey;
}

export function withoutRows<T>(rows: PagedList<T> & { account?: string }): PagedList<T> {
  return pagedListOf<T>(rows.listKey, NO_ROWS, () => undefined, rows.account);
}

export function pagedListOf<T>(
  listKey: string | undefined,
  layout: RowLayout,
  rowAt: (index: number) => T | undefined,
  account = '',
): PagedList<T> & Pick<RowLayout, 'ownKeys' | 'indexOfId'> & { readonly account: string } {
  const { length, itemCount } = layout;
  const at = (index: number) => (index >= 0 && index < length ? rowAt(index) : undefined);
  return {
    listKey,
    account,
    length,
    itemCount,
    at,
    slice: (start, end) => indicesOf(clip({ start, end }, length)).map(at),
    keyAt: (index) => layout.keyAt(index),
    indexOfKey: (key) => layout.indexOfKey(key),
    headerIndexAt: (index) => layout.headerIndexAt(index),
    positionAt: (index) => layout.positionAt(index),
    indexOfId: (id) => layout.indexOfId(id),
    ownKeys: () => layout.ownKeys?.() ?? [],
  };
}
