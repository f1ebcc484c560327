import type { ListRow, PagedList, RowKey } from '../../model/paged-list';
import { fieldsOf } from '../../model/plain-value';
import { contains, indicesOf, type Span } from '../../model/span';

export type RowKind = ListRow<unknown>['kind'];

/** One rendered row. */
export interface RowSlot {
  readonly key: RowKey;
  readonly index: number;
  readonly kind: RowKind;
  readonly row: unknown;
  readonly position: number | undefined;
  /** Out of range, and kept out of sight only because it has the focus. */
  readonly isParked: boolean;
}

/** The rows in `range`, the header that sticks and the row with the focus, in the list's order. */
export function slotsOf(
  rows: PagedList<unknown>,
  range: Span,
  header: number,
  focused: number,
  previous: readonly RowSlot[],
): readonly RowSlot[] {
  const extras = [...new Set([header, focused])].filter((it) => it >= 0 && !contains(range, it));
  const known = new Map(previous.map((slot) => [slot.key, slot]));
  const slots = [...extras, ...indicesOf(range)]
    .sort((a, b) => a - b)
    .map((index): RowSlot => {
      const key = rows.keyAt(index);
      const old = known.get(key);
      const position = rows.positionAt(index);
      const fresh = contentAt(rows, index, position);
      // The store unloads rows far from the range, and one that shifted. Their views must live on.
      const isUnloaded = fresh.row === undefined || fresh.kind === 'placeholder';
      const { kind, row } = old && isUnloaded && old.kind !== 'failed' ? old : fresh;
      const isParked = index !== header && !contains(range, index);
      const isSame =
        old?.index === index &&
        old.position === position &&
        old.isParked === isParked &&
        old.row === row;
      return isSame ? old : { key, index, kind, row, position, isParked };
    });
  const isUnchanged =
    slots.length === previous.length && slots.every((slot, at) => slot === previous[at]);
  return isUnchanged ? previous : slots;
}

function contentAt(
  rows: PagedList<unknown>,
  index: number,
  position: number | undefined,
): Pick<RowSlot, 'kind' | 'row'> {
  const row = rows.at(index);
  const { kind } = fieldsOf(row);
  if (!position) return { row, kind: rows.headerIndexAt(index) === index ? 'header' : 'end' };
  if (row === undefined || kind === 'placeholder') return { row, kind: 'placeholder' };
  return { row, kind: kind === 'failed' ? kind : 'item' };
}
