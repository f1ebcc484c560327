import { IdIndex } from './id-index';
import type { ListEntry } from './list-page';
import type { RemoteId } from './remote-id';

export interface Entry extends ListEntry<RemoteId, unknown> {
  /** When the request that brought this entry began. 0 if none did. */
  readonly seenAt: number;
  /** When the client gave it its place. No page has confirmed that yet. */
  readonly placedAt?: number | undefined;
}

/** Entries as parallel arrays, which take far less memory and clone far faster than objects. */
export interface ChunkColumns {
  /**
   * Random, and never reused for other contents: a stored chunk is either current or unused. A hole
   * has its length here, negated, and is not stored.
   */
  readonly key: number;
  readonly ids: readonly RemoteId[];
  readonly versions: readonly Entry['version'][];
  readonly metas: readonly unknown[];
  readonly seenAt: readonly number[];
  readonly placedAt?: readonly Entry['placedAt'][];
}

/** An immutable stretch of a list: the unit that is copied, stored and read. */
export class EntryChunk {
  static readonly CAPACITY = 1000;

  readonly index: IdIndex;

  constructor(readonly columns: ChunkColumns) {
    this.index = new IdIndex(columns.ids);
  }

  static of(entries: readonly Entry[]): EntryChunk {
    return new EntryChunk({
      key: Math.floor(Math.random() * Number.MAX_SAFE_INTEGER),
      ids: entries.map((entry) => entry.id),
      versions: sparing(entries.map((entry) => entry.version)),
      metas: sparing(entries.map((entry) => entry.meta)),
      seenAt: entries.map((entry) => entry.seenAt),
      placedAt: sparing(entries.map((entry) => entry.placedAt)),
    });
  }

  /** Stands for so many entries whose ids are not known. */
  static hole(length: number): EntryChunk {
    return new EntryChunk({ key: -length, ids: [], versions: [], metas: [], seenAt: [] });
  }

  get isHole(): boolean {
    return this.columns.key < 0;
  }

  get length(): number {
    return this.isHole ? -this.columns.key : this.columns.ids.length;
  }

  at(index: number): Entry | undefined {
    const id = this.columns.ids[index];
    return id === undefined ? undefined : this.#entryOf(id, index);
  }

  entries(): Entry[] {
    return this.columns.ids.map((id, index) => this.#entryOf(id, index));
  }

  #entryOf(id: RemoteId, index: number): Entry {
    const { versions, metas, seenAt, placedAt } = this.columns;
    return {
      id,
      version: versions[index],
      meta: metas[index],
      seenAt: seenAt[index] ?? 0,
      placedAt: placedAt?.[index],
    };
  }
}

/** A column that no entry uses is left empty. */
function sparing<T>(column: T[]): T[] {
  return column.some((value) => value !== undefined) ? column : [];
}
