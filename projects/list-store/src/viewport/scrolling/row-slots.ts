import type { ListRow, RowKey } from '../../model/paged-list';
import { fieldsOf } from '../../model/plain-value';
import { contains, indicesOf, type Span } from '../../model/span';
import type { ScreenRows } from './screen-rows';

export type RowKind = ListRow<unknown>['kind'];

/** One rendered row. */
export interface RowSlot {
  readonly key: RowKey;
  /** From the top of the screen. */
  readonly index: number;
  readonly listIndex: number;
  readonly kind: RowKind;
  readonly row: unknown;
  readonly position: number | undefined;
  /** For the last row of a line: how many cells are left after it. */
  readonly spareCells: number | undefined;
  /** Out of range, and kept out of sight only because it has the focus, or a directive needs it. */
  readonly isParked: boolean;
}

/** What is rendered though it is out of range. */
interface Extras {
  /** The index of the header that sticks, or -1. */
  readonly header: number;
  readonly focusedKey: RowKey | undefined;
  /** These stay even if they have left the list. */
  readonly kept: readonly (RowKey | undefined)[];
}

/** The rows in `range` and the extras, from the top down. */
export function slotsOf(
  rows: ScreenRows,
  range: Span,
  { header, focusedKey, kept }: Extras,
  previous: readonly RowSlot[],
): readonly RowSlot[] {
  const named = [focusedKey, ...kept].map((key) => (key === undefined ? -1 : rows.indexOfKey(key)));
  const extras = [...new Set([header, ...named])].filter((it) => it >= 0 && !contains(range, it));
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
      const listIndex = rows.toList(index);
      const line = rows.lineAt(index);
      const cells = position ? rows.columns - (line.end - line.start) : 0;
      const spareCells = index === line.end - 1 ? cells : undefined;
      const isSame =
        old?.index === index &&
        old.listIndex === listIndex &&
        old.spareCells === spareCells &&
        old.position === position &&
        old.isParked === isParked &&
        old.row === row;
      return isSame ? old : { key, index, listIndex, kind, row, position, spareCells, isParked };
    });
  const gone = previous.filter(({ key }) => kept.includes(key) && rows.indexOfKey(key) < 0);
  slots.unshift(
    ...gone.map((it) => (it.index < 0 ? it : { ...it, index: -Infinity, isParked: true })),
  );
  const isUnchanged =
    slots.length === previous.length && slots.every((slot, at) => slot === previous[at]);
  return isUnchanged ? previous : slots;
}

function contentAt(
  rows: ScreenRows,
  index: number,
  position: number | undefined,
): Pick<RowSlot, 'kind' | 'row'> {
  const row = rows.at(index);
  const { kind } = fieldsOf(row);
  if (!position) return { row, kind: rows.headerIndexAt(index) === index ? 'header' : 'end' };
  if (row === undefined || kind === 'placeholder') return { row, kind: 'placeholder' };
  return { row, kind: kind === 'failed' ? kind : 'item' };
}
