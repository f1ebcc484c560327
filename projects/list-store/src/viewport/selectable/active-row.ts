import { computed, linkedSignal, type Signal, type WritableSignal } from '@angular/core';
import type { PagedList, RowKey } from '../../model/paged-list';
import { idOfRow, nameOfRows } from '../../model/row-source';
import { indicesOf } from '../../model/span';

/** Bounds the search for the row that follows one which has gone. */
const MAX_GONE_ROWS = 100;

type Rows = PagedList<unknown>;

/** The row that the keys act on. It is held by its key, so pages that arrive do not move it. */
export class ActiveRow {
  readonly key: WritableSignal<RowKey | undefined>;
  /** In the list, or -1. */
  readonly index = computed(() => {
    const key = this.key();
    return key === undefined ? -1 : this.rows().indexOfKey(key);
  });
  /** Undefined while it lies in a hole. */
  readonly id = computed(() => idOfRow(this.rows().at(this.index())));

  constructor(private readonly rows: Signal<Rows>) {
    this.key = linkedSignal<Rows, RowKey | undefined>({
      source: rows,
      computation: (now, { source: before, value: key } = { source: now, value: undefined }) =>
        key === undefined || nameOfRows(before) !== nameOfRows(now)
          ? undefined
          : heirOf(key, before, now),
    });
  }
}

/** The row itself, under its id once that is known. Else the next item that has stayed, or the nearest. */
function heirOf(key: RowKey, before: Rows, now: Rows): RowKey | undefined {
  const own = now.indexOfKey(key);
  if (own >= 0) return now.keyAt(own);
  const start = before.indexOfKey(key);
  const later = indicesOf({ start, end: start + MAX_GONE_ROWS });
  const place = Math.min(start, now.length - 1);
  const heir = [...later.map((it) => now.indexOfKey(before.keyAt(it))), place, place - 1].find(
    (index) => now.positionAt(index),
  );
  return heir === undefined ? undefined : now.keyAt(heir);
}
