import { signal } from '@angular/core';
import type { ListState, PagedList, RowKey } from '../../model/paged-list';
import { isUnknownAt, positionKey } from '../../model/row-source';
import { type Anchor, LIST_BOTTOM, LIST_TOP, type ListGeometry } from './list-geometry';
import type { Place } from './saved-places';

export type Align = 'top' | 'center' | 'bottom' | 'nearest';

/** Finds the row that was asked for. `isFinal` says that waiting will bring no more rows. */
export type Finder = (rows: PagedList<unknown>, isFinal: boolean) => number;

/** Finds the row at `index`, or the last row of a list that turns out to be shorter. */
export function rowNumber(index: number): Finder {
  return ({ length }, isFinal) => (index < length ? index : isFinal ? length - 1 : -1);
}

interface Request {
  readonly find: Finder;
  readonly align: Align;
  readonly resolve: () => void;
}

/** A row to go to, which waits until the list has it or is known not to. The latest one wins. */
export class ListSeeker {
  /** The saved place that is being waited for. */
  readonly restoring = signal<Place | undefined>(undefined);

  /** A row is being located for a list that has shown none yet. */
  readonly isOpeningAtRow = signal(false);

  #request: Request | undefined;
  /** Set while a row's place is being loaded, which it starts. */
  #onOpen: (() => void) | undefined;
  #hasLooked = false;

  seek(find: Finder, align: Align): Promise<void> {
    this.end();
    return new Promise((resolve) => (this.#request = { find, align, resolve }));
  }

  /**
   * Goes to the row that `locate` gives, unless the user or another call has moved the view by then.
   * `locate` is called once the list is open.
   */
  async seekLocated(
    locate: () => Promise<RowKey | undefined>,
    go: (key: RowKey) => Promise<void>,
    isOpening: boolean,
  ): Promise<boolean> {
    this.end();
    this.isOpeningAtRow.set(isOpening);
    let own: (() => void) | undefined;
    await new Promise<void>((resolve) => (this.#onOpen = own = resolve));
    try {
      const key = await locate();
      if (key !== undefined && this.#onOpen === own) await go(key);
      return key !== undefined;
    } finally {
      if (this.#onOpen === own) this.end();
    }
  }

  restore(place: Place | undefined): void {
    this.#hasLooked = false;
    if (!this.#request && !this.#onOpen) this.restoring.set(place);
  }

  /** Whether a saved place may still turn up in what is stored. */
  isReturning(state: ListState): boolean {
    if (this.isOpeningAtRow()) return true;
    return this.restoring() !== undefined && (state === 'restoring' || !this.#hasLooked);
  }

  /** The anchor to go to, as soon as its row is there. */
  take(geometry: ListGeometry, state: ListState): Anchor | undefined {
    const { rows } = geometry;
    const request = this.#request;
    const place = this.restoring();
    if (state !== 'idle') this.#onOpen?.();
    if ((!place && !request) || rows.list.isPrevious) return undefined;
    this.#hasLooked = true;
    const isFinal = !['idle', 'restoring', 'needs-refresh', 'fetching-first-page'].includes(state);
    const found = place
      ? rows.list.indexOfKey(place[0])
      : (request?.find(rows.list, isFinal) ?? -1);
    if (place && found < 0 && state !== 'restoring') {
      // The row may lie in a hole. The view goes there, and to the row itself once it is known.
      const near = rows.indexOfKey(positionKey(place[2] ?? 0));
      if (isUnknownAt(rows, near)) return { index: near, offset: place[1] };
    }
    if (found >= 0 || isFinal) this.end();
    if (found < 0) return undefined;
    const index = rows.fromList(found);
    if (!request) return { index, offset: place?.[1] ?? 'top' };
    // Row 0 stands for the bottom of a reversed list, also if it is a header and so shows higher up.
    if (rows.isReversed && found === 0 && (index < rows.length - 1 || request.align === 'bottom'))
      return LIST_BOTTOM;
    // The edge, so that rows which arrive while these are loading show too.
    if (!rows.isReversed && found === 0 && request.align === 'top') return LIST_TOP;
    return request.align === 'nearest'
      ? geometry.revealing(index)
      : { index, offset: request.align };
  }

  end(): void {
    this.#request?.resolve();
    this.#onOpen?.();
    this.#request = this.#onOpen = undefined;
    this.isOpeningAtRow.set(false);
    this.restoring.set(undefined);
  }
}
