import type { EntryList } from '../model/entry-list';
import type { RowKey } from '../model/paged-list';
import { canonicalText, fieldsOf, isArray } from '../model/plain-value';
import { isRemoteId, isSameId, type RemoteId } from '../model/remote-id';
import { keyOutside, type RowLayout } from '../model/row-source';
import { countBelow } from '../model/sorted';
import { contains } from '../model/span';
import type { ItemSource } from './list-item-data-source';

/** A key is sought this far around the view before all keys are worked out. */
const NEARBY_ROWS = 200;
/** So many rows are searched for an id before their place among the ids is estimated. */
const ROWS_TO_AN_ID = 10;

/** The rows that `getItemIdentifiers` gave. Keys are worked out only when they are asked for. */
export class IdentifierLayout implements RowLayout {
  readonly length: number;
  readonly itemCount: number;
  readonly #headers: number[] = [];
  readonly #nonItems: number[] = [];
  #indices: Map<RowKey, number> | undefined;

  constructor(
    readonly identifiers: readonly unknown[],
    private readonly entries: EntryList,
    private readonly source: Pick<ItemSource<unknown>, 'keyOf' | 'kindOf'>,
    private readonly firstVisible: () => number,
  ) {
    for (let index = 0; source.kindOf && index < identifiers.length; index++) {
      const kind = source.kindOf(identifiers[index]);
      if (kind === 'header') this.#headers.push(index);
      if (kind === 'header' || kind === 'end') this.#nonItems.push(index);
    }
    this.length = identifiers.length;
    this.itemCount = this.length - this.#nonItems.length;
  }

  /** Throws what `keyOf` throws. */
  checkedKeyAt(index: number): RowKey {
    const identifier = this.identifiers[index];
    return this.source.keyOf ? this.source.keyOf(identifier) : keyOfValue(identifier);
  }

  keyAt(index: number): RowKey {
    try {
      if (this.#has(index)) return this.checkedKeyAt(index);
    } catch {
      // It shows in `listError` once the row is near the range.
    }
    return keyOutside(index);
  }

  indexOfKey(key: RowKey): number {
    const first = this.firstVisible();
    for (let distance = 0; !this.#indices && distance < NEARBY_ROWS; distance++) {
      for (const index of [first + distance, first - distance - 1]) {
        if (this.#has(index) && this.keyAt(index) === key) return index;
      }
    }
    this.#indices ??= new Map(this.identifiers.map((_, index) => [this.keyAt(index), index]));
    return this.#indices.get(key) ?? -1;
  }

  indexOfId(id: RemoteId): number {
    const isIt = (value: unknown) => isRemoteId(value) && isSameId(value, id);
    return this.identifiers.findIndex(
      (it, index) => this.positionAt(index) && [it, ...Object.values(fieldsOf(it))].some(isIt),
    );
  }

  headerIndexAt(index: number): number {
    return this.#has(index) ? (this.#headers[countBelow(index + 1, this.#headers) - 1] ?? -1) : -1;
  }

  positionAt(index: number): number | undefined {
    const above = countBelow(index, this.#nonItems);
    return this.#has(index) && this.#nonItems[above] !== index ? index - above + 1 : undefined;
  }

  /** An identifier is usually an id or holds one. Of several candidates, the likeliest counts. */
  entryIndexAt(index: number): number {
    const estimate = Math.floor((index * this.entries.length) / this.length);
    for (const identifier of this.identifiers.slice(index, index + ROWS_TO_AN_ID)) {
      const ids = [identifier, ...Object.values(fieldsOf(identifier))].filter(isRemoteId);
      const [place] = this.entries
        .placesOf(ids)
        .sort((a, b) => Math.abs(a - estimate) - Math.abs(b - estimate));
      if (place !== undefined) return place;
    }
    return estimate;
  }

  #has(index: number): boolean {
    return contains({ start: 0, end: this.length }, index);
  }
}

function keyOfValue(value: unknown): RowKey {
  if (typeof value === 'string' || typeof value === 'number') return value;
  if (typeof value !== 'object' || value === null) return String(value);
  const path = 'The data source needs a keyOf: identifier';
  if (isArray(value) || value instanceof Date) return canonicalText(value, path);
  const kind = 'constructor' in value ? value.constructor.name : 'Object';
  return kind + canonicalText({ ...value }, path);
}
