import { ChangeDetectionStrategy, Component, computed, signal } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { LIST_VIEWPORT, type ListState, type PagedListWrapper } from 'ngx-list-store';
import { Stage } from './stage';

export const numbers = (start: number, end: number) =>
  Array.from({ length: end - start }, (_, at) => start + at);

/** From 24 to 144 pixels, with fractions. */
export const unevenHeight = (id: number) => 24 + ((Math.abs(id) * 7919) % 241) / 2;

/** A list whose rows are their own keys, and which changes exactly when a spec says so. */
export class NumberList implements PagedListWrapper<number> {
  readonly ids = signal<readonly number[]>([]);
  readonly key = signal('numbers');
  readonly isLoaded = signal((id: number) => Number.isFinite(id));
  readonly state = signal<ListState>('fetched');
  readonly isFetchingFirstPage = signal(false);
  readonly isLoadingMore = signal(false);
  readonly canLoadMore = signal(false);
  readonly isEmpty = signal(false);
  readonly listError = signal(null);
  readonly total = signal(undefined);
  readonly setRange = jasmine.createSpy('setRange');
  readonly fetchFirstPage = jasmine.createSpy('fetchFirstPage');
  readonly loadMore = jasmine.createSpy('loadMore');
  readonly retry = jasmine.createSpy('retry');
  readonly invalidateData = jasmine.createSpy('invalidateData');
  /** How many rows and keys have been asked for. */
  reads = 0;

  readonly data = computed(() => {
    const ids = this.ids();
    const isLoaded = this.isLoaded();
    const keyAt = (index: number) => (this.reads++, ids[index]!);
    const at = (index: number) => (isLoaded(keyAt(index)) ? ids[index] : undefined);
    return {
      listKey: this.key(),
      length: ids.length,
      itemCount: ids.length,
      at,
      keyAt,
      slice: (start: number, end: number) => numbers(start, end).map(at),
      indexOfKey: (key) => ids.indexOf(key),
      headerIndexAt: () => -1,
      positionAt: (index: number) => index + 1,
    };
  });
}

@Component({
  imports: [LIST_VIEWPORT],
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: `
    <div class="box" style="height: 400px; width: 500px">
      <list-viewport [list]="list" label="Numbers" [rowHeight]="rowHeight()">
        <div *listRow="let id of list" [style.height.px]="heightOf()(id)">{{ id }}</div>
      </list-viewport>
    </div>
  `,
})
export class NumbersPage {
  readonly list = new NumberList();
  readonly heightOf = signal(unevenHeight);
  readonly rowHeight = signal<number | undefined>(undefined);
}

export function showNumbers(count: number, prepare?: (page: NumbersPage) => void) {
  const fixture = TestBed.createComponent(NumbersPage);
  fixture.componentInstance.list.ids.set(numbers(0, count));
  prepare?.(fixture.componentInstance);
  return new Stage(fixture).settle();
}
