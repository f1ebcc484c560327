import { type CollectionViewer, DataSource, type ListRange } from '@angular/cdk/collections';
import { type DestroyRef, untracked } from '@angular/core';
import { distinctUntilChanged, Observable, startWith, Subject } from 'rxjs';
import type { PagedList, PagedListWrapper, RowKey } from '../model/paged-list';
import { nameOfRows } from '../model/row-source';
import { watchWrapper } from '../model/wrapper-extras';

/**
 * Plugs a wrapper into `*cdkVirtualFor`, `cdk-table` or `mat-table`. A table outside a viewport asks
 * for an unbounded range: it gets the ids already loaded, and pages only on `loadMore()`.
 */
export class PagedListDataSource<T> extends DataSource<T | undefined> {
  /** Gives a row the same key before and after it loads. */
  readonly trackBy = (index: number): RowKey => (this.#shown ?? this.list.data()).keyAt(index);

  readonly #changes = new Subject<PagedList<T>>();
  readonly #endings = new Map<CollectionViewer, () => void>();
  /** What the viewers were last given, which their indices refer to. */
  #shown: PagedList<T> | undefined;

  constructor(
    private readonly list: PagedListWrapper<T>,
    destroyRef?: DestroyRef,
  ) {
    super();
    const owner = watchWrapper(list, { caller: 'PagedListDataSource', destroyRef }, () => {
      const rows = list.data();
      untracked(() => this.#changes.next(rows));
    });
    owner.onDestroy(() => this.#changes.complete());
  }

  connect(viewer: CollectionViewer): Observable<readonly (T | undefined)[]> {
    return new Observable((subscriber) => {
      let range: ListRange | undefined;
      let name: string | undefined;
      const report = () => {
        if (range && range.end > range.start) this.list.setRange(range);
      };
      const show = (rows: PagedList<T>) => {
        const isNewQuery = nameOfRows(rows) !== name;
        name = nameOfRows(rows);
        this.#shown = rows;
        subscriber.next(arrayOf(rows));
        // A viewer that stays where it is says nothing, and the new list would load only its top.
        if (isNewQuery && range && range.start < rows.length) report();
      };
      this.#endings.set(viewer, () => subscriber.complete());
      subscriber.add(() => this.#endings.delete(viewer));
      subscriber.add(
        viewer.viewChange.subscribe((next) => {
          range = next;
          report();
        }),
      );
      return this.#changes
        .pipe(startWith(untracked(this.list.data)), distinctUntilChanged())
        .subscribe({ next: show, complete: () => subscriber.complete() });
    });
  }

  disconnect(viewer: CollectionViewer): void {
    this.#endings.get(viewer)?.();
  }
}

/** The CDK wants a real array of the full length. This one is made in constant time. */
function arrayOf<T>(rows: PagedList<T>): readonly (T | undefined)[] {
  const indexOf = (name: string | symbol) =>
    typeof name === 'string' && /^\d+$/.test(name) ? Number(name) : Infinity;
  return new Proxy<(T | undefined)[]>([], {
    has: (array, name) => indexOf(name) < rows.length || name in array,
    get(array, name): unknown {
      if (name === 'length') return rows.length;
      return indexOf(name) < rows.length ? rows.at(indexOf(name)) : Reflect.get(array, name);
    },
  });
}
