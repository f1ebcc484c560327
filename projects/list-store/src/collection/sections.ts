import type { Entry, EntryChunk } from '../model/entry-chunk';
import { countUpTo } from '../model/sorted';

/** Where a chunk's headers go, were it alone. Worked out once for each chunk. */
export interface ChunkSections {
  readonly size: number;
  readonly isHole: boolean;
  /** Each header's section, and its row within the chunk. */
  readonly headers: readonly { readonly section: string; readonly row: number }[];
  readonly rowsBySection: ReadonlyMap<string, readonly number[]>;
  readonly last: string | undefined;
}

export function sectionsOf(
  chunk: EntryChunk,
  sectionOf: (entry: Entry) => string | undefined,
): ChunkSections {
  const headers: { section: string; row: number }[] = [];
  const rowsBySection = new Map<string, number[]>();
  let last: string | undefined;
  chunk.entries().forEach((entry, index) => {
    const section = sectionOf(entry) ?? undefined;
    if (section !== undefined && section !== last) {
      const row = index + headers.length;
      const rows = rowsBySection.get(section) ?? [];
      headers.push({ section, row });
      rows.push(row);
      rowsBySection.set(section, rows);
    }
    last = section;
  });
  return { size: chunk.length, isHole: chunk.isHole, headers, rowsBySection, last };
}

interface Part {
  readonly chunk: ChunkSections;
  readonly firstRow: number;
  readonly firstEntry: number;
  /** 1 if the chunk goes on with the section before it, and so loses its first header. */
  readonly skip: number;
  /** The row of the last header in earlier chunks, or -1. */
  readonly headerBefore: number;
}

/** Maps between entries and rows with headers among them. Built in one step a chunk. */
export class SectionIndex {
  readonly rowCount: number = 0;
  readonly #parts: Part[] = [];

  constructor(chunks: readonly ChunkSections[]) {
    let firstEntry = 0;
    let headerBefore = -1;
    let section: string | undefined;
    for (const chunk of chunks) {
      // No one knows the section of a row in a hole.
      if (chunk.isHole) headerBefore = -1;
      const [first] = chunk.headers;
      const skip = first?.row === 0 && first.section === section ? 1 : 0;
      this.#parts.push({ chunk, firstRow: this.rowCount, firstEntry, skip, headerBefore });
      const lastHeader = chunk.headers.length > skip ? chunk.headers.at(-1) : undefined;
      if (lastHeader) headerBefore = this.rowCount + lastHeader.row - skip;
      this.rowCount += chunk.size + chunk.headers.length - skip;
      firstEntry += chunk.size;
      section = chunk.last;
    }
  }

  /** For a header, `entry` is the one below it and `header` is its own row. */
  locate(row: number): { entry: number; header: number; section?: string } {
    const part = this.#partWhere('firstRow', row);
    if (!part) return { entry: row, header: -1 };
    const { chunk, firstRow, firstEntry, skip, headerBefore } = part;
    const local = row - firstRow + skip;
    const count = countUpTo(local, chunk.headers.length, (at) => chunk.headers[at]?.row);
    const above = count > skip ? chunk.headers[count - 1] : undefined;
    const entry = firstEntry + local - count;
    if (above?.row === local) return { entry: entry + 1, header: row, section: above.section };
    return { entry, header: above ? firstRow + above.row - skip : headerBefore };
  }

  rowOfEntry(entry: number): number {
    const part = this.#partWhere('firstEntry', entry);
    if (!part) return entry;
    const { headers } = part.chunk;
    const local = entry - part.firstEntry;
    const count = countUpTo(local, headers.length, (at) => (headers[at]?.row ?? 0) - at);
    return part.firstRow + local + count - part.skip;
  }

  /** The rows of a section's headers. It has several if other sections come between its entries. */
  headersOf(section: string): number[] {
    const found: number[] = [];
    for (const { chunk, firstRow, skip } of this.#parts) {
      for (const row of chunk.rowsBySection.get(section) ?? []) {
        if (row >= skip) found.push(firstRow + row - skip);
      }
    }
    return found;
  }

  #partWhere(field: 'firstRow' | 'firstEntry', index: number): Part | undefined {
    const parts = this.#parts;
    return parts[countUpTo(index, parts.length, (at) => parts[at]?.[field]) - 1];
  }
}
