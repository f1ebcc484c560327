import { signal } from '@angular/core';
import type { ListState, PagedList } from '../../model/paged-list';
import { isUnknownAt, positionKey } from '../../model/row-source';
import type { Anchor } from './list-geometry';
import type { Place } from './saved-places';

/** Finds the row that was asked for. `isFinal` says that waiting will bring no more rows. */
export type Finder = (rows: PagedList<unknown>, isFinal: boolean) => number;

/** Finds the row at `index`, or the last row of a list that turns out to be shorter. */
export function rowNumber(index: number): Finder {
  return ({ length }, isFinal) => (index < length ? index : isFinal ? length - 1 : -1);
}

/** A row to go to, which waits until the list has it or is known not to. The latest one wins. */
export class ListSeeker {
  /** The saved place that is being waited for. */
  readonly restoring = signal<Place | undefined>(undefined);

  private request: { readonly find: Finder; readonly resolve: () => void } | undefined;
  private hasLooked = false;

  seek(find: Finder): Promise<void> {
    this.end();
    return new Promise((resolve) => (this.request = { find, resolve }));
  }

  restore(place: Place | undefined): void {
    this.hasLooked = false;
    if (!this.request) this.restoring.set(place);
  }

  /** Whether a saved place may still turn up in what is stored. */
  isReturning(state: ListState): boolean {
    return this.restoring() !== undefined && (state === 'restoring' || !this.hasLooked);
  }

  /** The anchor to go to, as soon as its row is there. */
  take(rows: PagedList<unknown>, state: ListState): Anchor | undefined {
    const place = this.restoring();
    if ((!place && !this.request) || rows.isPrevious) return undefined;
    this.hasLooked = true;
    const isFinal = !['idle', 'restoring', 'needs-refresh', 'fetching-first-page'].includes(state);
    const index = place ? rows.indexOfKey(place[0]) : (this.request?.find(rows, isFinal) ?? -1);
    if (place && index < 0) {
      // The row may lie in a hole. The view goes there, and to the row itself once it is known.
      const near = rows.indexOfKey(positionKey(place[2] ?? 0));
      if (state !== 'restoring' && isUnknownAt(rows, near))
        return { index: near, offset: place[1] };
    }
    if (index >= 0 || isFinal) this.end();
    return index < 0 ? undefined : { index, offset: place?.[1] ?? 'top' };
  }

  end(): void {
    this.request?.resolve();
    this.request = undefined;
    this.restoring.set(undefined);
  }
}
