import type { EntryList } from '../model/entry-list';
import type { ListRow, RowKey } from '../model/paged-list';
import { keyOutside, positionKey, positionOfKey, type RowLayout } from '../model/row-source';
import { countBelow } from '../model/sorted';
import type { Promotions } from '../model/promotions';
import type { RemoteId } from '../model/remote-id';
import { END_KEY, headerOfRowKey, headerRowKey, idOfRowKey, itemRowKey } from './row-keys';
import type { SectionIndex } from './sections';

/** A row before its item is known. */
export type BareRow = Extract<ListRow<never>, { kind: 'placeholder' | 'header' | 'end' }>;

export interface LayoutParts {
  /** The place among the server's entries of one of those shown. */
  listedIndexAt(index: number): number;
  ownIds(): readonly RemoteId[];
  /** The entries that have a row, in the order shown. */
  readonly shown: EntryList;
  readonly sections: SectionIndex | undefined;
  readonly hasEndMarker: boolean;
  readonly promotions: Promotions;
}

/** The rows of a collection's list. Nothing in it takes time in proportion to the entries. */
export class CollectionLayout implements RowLayout {
  readonly length: number;
  readonly itemCount: number;
  /** The row of the end marker, if there is one. */
  readonly #end: number;
  readonly #headerRows = new Map<string, readonly number[]>();

  constructor(private readonly parts: LayoutParts) {
    this.itemCount = parts.shown.length;
    this.#end = parts.sections?.rowCount ?? this.itemCount;
    this.length = this.#end + (parts.hasEndMarker && this.itemCount > 0 ? 1 : 0);
  }

  /** Undefined in a hole. */
  rowAt(index: number): BareRow | undefined {
    if (!this.#has(index)) return undefined;
    if (index === this.#end) return { kind: 'end' };
    const { entry = index, section } = this.parts.sections?.locate(index) ?? {};
    if (section !== undefined) return { kind: 'header', section };
    const id = this.parts.shown.at(entry)?.id;
    return id === undefined ? undefined : { kind: 'placeholder', id };
  }

  keyAt(index: number): RowKey {
    const row = this.rowAt(index);
    if (!row) return this.#has(index) ? positionKey(this.#entryAt(index) + 1) : keyOutside(index);
    if (row.kind === 'end') return END_KEY;
    if (row.kind === 'placeholder') return itemRowKey(row.id, this.parts.promotions);
    return headerRowKey(row.section, countBelow(index, this.#headersOf(row.section)));
  }

  indexOfKey(key: RowKey): number {
    const { shown, sections, promotions } = this.parts;
    if (key === END_KEY) return this.length > this.#end ? this.#end : -1;
    const header = headerOfRowKey(key);
    if (header) return this.#headersOf(header.section)[header.occurrence] ?? -1;
    const id = idOfRowKey(key, promotions);
    const entry = id === undefined ? (positionOfKey(key) ?? 0) - 1 : shown.indexOf(id);
    return entry < 0 || entry >= shown.length ? -1 : (sections?.rowOfEntry(entry) ?? entry);
  }

  indexOfId(id: RemoteId): number {
    return this.indexOfKey(itemRowKey(id, this.parts.promotions));
  }

  headerIndexAt(index: number): number {
    if (!this.#has(index)) return -1;
    return this.parts.sections?.locate(Math.min(index, this.#end - 1)).header ?? -1;
  }

  positionAt(index: number): number | undefined {
    if (!this.#has(index) || index === this.#end) return undefined;
    const { entry = index, section } = this.parts.sections?.locate(index) ?? {};
    return section === undefined ? entry + 1 : undefined;
  }

  entryIndexAt(index: number): number {
    return Math.max(0, this.parts.listedIndexAt(this.#entryAt(Math.min(index, this.#end - 1))));
  }

  ownKeys(): RowKey[] {
    return this.parts.ownIds().map((id) => itemRowKey(id, this.parts.promotions));
  }

  #has(index: number): boolean {
    return index >= 0 && index < this.length;
  }

  #entryAt(index: number): number {
    return this.parts.sections?.locate(index).entry ?? index;
  }

  #headersOf(section: string): readonly number[] {
    const rows = this.#headerRows.get(section) ?? this.parts.sections?.headersOf(section) ?? [];
    this.#headerRows.set(section, rows);
    return rows;
  }
}
