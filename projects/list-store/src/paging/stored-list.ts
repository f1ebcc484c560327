import { type ChunkColumns, EntryChunk } from '../model/entry-chunk';
import { EntryList } from '../model/entry-list';
import { EMPTY_HEAD, isLater, type ListContents, NO_CONTENTS } from '../model/list-contents';
import type { Runtime } from '../model/runtime';
import type { ListStorage } from '../storage/list-storage';
import type { ListIdentity, ListRecord } from '../storage/records';

export type ListEdit = (contents: ListContents) => ListContents;

export interface StoredListOwner {
  /** `contents` has changed by itself: more was read, or another tab's copy has won. */
  onLoaded(): void;
  onSaved(): void;
  onSaveFailed(error: unknown): void;
}

/** Small enough that reading a step never makes a long task. */
const CHUNKS_PER_STEP = 16;
/** Another tab may replace chunks between two steps. A chunk that stays away is damaged. */
const MAX_READS = 3;
/** The items of the first rows are read and shown before the remaining ids. */
const HEAD_START_MS = 16;

/** A list's contents in memory, kept in step with its copy in storage. */
export class StoredList {
  contents = NO_CONTENTS;
  /** 'opening' until the first chunk is in, 'reading' until the last is. */
  phase: 'opening' | 'reading' | 'ready' = 'opening';
  readonly ready: Promise<void>;

  /** Edits made before the list is read whole. Each step of the reading applies them anew. */
  private earlyEdits: ListEdit[] = [];
  private lastSaved = NO_CONTENTS;
  private saving = Promise.resolve();
  private pendingSaves = 0;
  /** A refresh that began before this does not make the list fresh. */
  private staleAt = 0;
  private isClosed = false;

  constructor(
    private readonly identity: ListIdentity,
    private readonly storage: ListStorage,
    private readonly runtime: Runtime,
    private readonly owner: StoredListOwner,
  ) {
    this.ready = this.restore();
  }

  get isStale(): boolean {
    return this.staleAt > this.contents.refreshedAt;
  }

  get isBusy(): boolean {
    return this.phase !== 'ready' || this.pendingSaves > 0;
  }

  markStale(at: number): void {
    this.staleAt = Math.max(this.staleAt, at);
  }

  /** True if the edit changed anything. Nothing is written until `save`. */
  edit(edit: ListEdit): boolean {
    if (this.phase !== 'ready') this.earlyEdits.push(edit);
    const before = this.contents;
    this.contents = revise(before, edit);
    return this.contents !== before;
  }

  /** Resolves once the present contents are stored. Calls made meanwhile share one write. */
  save(): Promise<void> {
    this.pendingSaves++;
    return (this.saving = Promise.all([this.saving, this.ready])
      .then(() => this.write())
      .finally(() => this.pendingSaves--));
  }

  /** Takes over the stored copy if another tab has written a later one. */
  async pull(): Promise<void> {
    await this.ready;
    const found = await this.read();
    if (!found || this.isClosed || !isLater(found, this.lastSaved)) return;
    // Of two copies with the same number, the one that reached the disk first wins.
    if (isLater(this.contents, found)) return;
    this.contents = this.lastSaved = found;
    this.owner.onLoaded();
  }

  /** Marks the list as used, so that it does not expire. */
  touch(): void {
    if (this.isClosed || this.lastSaved === NO_CONTENTS) return;
    const { key } = this.identity;
    this.storage.cache((lists) => lists.touchList(key, Date.now())).catch(() => undefined);
  }

  /** Nothing is read or written from now on. */
  close(): void {
    this.isClosed = true;
  }

  private async restore(): Promise<void> {
    const openedAt = this.runtime.stamp();
    const show = (contents: ListContents) => {
      this.contents = this.earlyEdits.reduce(revise, contents);
    };
    const found = await this.read((part, record) => {
      if (record.isStale) this.markStale(openedAt);
      this.phase = 'reading';
      show(part);
      this.owner.onLoaded();
    });
    if (this.isClosed) return;
    this.lastSaved = found ?? NO_CONTENTS;
    show(this.lastSaved);
    this.earlyEdits = [];
    this.phase = 'ready';
    this.owner.onLoaded();
  }

  private async read(
    onPart?: (part: ListContents, record: ListRecord) => void,
  ): Promise<ListContents | undefined> {
    const { key, cacheVersion } = this.identity;
    const chunks = new Map(this.contents.entries.chunks.map((it) => [it.columns.key, it]));
    const add = (columns: ChunkColumns | undefined) =>
      columns && chunks.set(columns.key, chunks.get(columns.key) ?? new EntryChunk(columns));
    try {
      for (let reads = 1; !this.isClosed; reads++) {
        const opening = await this.storage.cache((lists) => lists.readList(key));
        if (!opening || opening.record.cacheVersion !== cacheVersion) return undefined;
        const { record } = opening;
        add(opening.firstChunk);
        const missing = record.chunks.filter((chunk) => !chunks.has(chunk));
        // Rows show after the first chunk, and the list then grows at each doubling.
        for (let at = 0, showAt = 0; this.isOpen(); at += CHUNKS_PER_STEP) {
          if (at >= showAt) {
            onPart?.(assemble(record, chunks), record);
            showAt = at * 2 + CHUNKS_PER_STEP;
          }
          if (at >= missing.length) break;
          if (at === 0 && onPart) await this.giveWay();
          const step = missing.slice(at, at + CHUNKS_PER_STEP);
          (await this.storage.cache((lists) => lists.readChunks(key, step))).forEach(add);
        }
        const contents = assemble(record, chunks);
        if (isWhole(record, contents.entries)) return contents;
        if (reads === MAX_READS) return { ...contents, refreshedAt: 0 };
      }
    } catch {
      // The store was cleared meanwhile.
    }
    return undefined;
  }

  private giveWay(): Promise<void> {
    return new Promise((resolve) => this.runtime.after(HEAD_START_MS, resolve));
  }

  private isOpen(): boolean {
    return !this.isClosed;
  }

  private async write(): Promise<void> {
    const { contents } = this;
    const wasFetched = contents.generation > 0;
    if (this.isClosed || contents === this.lastSaved || !wasFetched) return;
    const { entries, ...facts } = contents;
    const chunks = entries.chunks.map((chunk) => chunk.columns);
    const record: ListRecord = {
      ...this.identity,
      facts,
      chunks: chunks.map((chunk) => chunk.key),
      isStale: this.isStale,
      usedAt: Date.now(),
    };
    try {
      if (!(await this.storage.cache((lists) => lists.writeList(record, chunks)))) {
        await this.pull();
        return;
      }
      this.lastSaved = contents;
      if (this.isOpen()) this.owner.onSaved();
    } catch (error) {
      if (this.isOpen()) this.owner.onSaveFailed(error);
    }
  }
}

function revise(contents: ListContents, edit: ListEdit): ListContents {
  const next = edit(contents);
  return next === contents ? contents : { ...next, revision: contents.revision + 1 };
}

/** The stored list, or as much of its beginning as `chunks` has, with all of that unchecked. */
function assemble(record: ListRecord, chunks: ReadonlyMap<number, EntryChunk>): ListContents {
  const leading: EntryChunk[] = [];
  for (const key of record.chunks) {
    const chunk = chunks.get(key);
    if (!chunk) break;
    leading.push(chunk);
  }
  const entries = new EntryList(leading);
  if (isWhole(record, entries)) return { ...record.facts, entries };
  return { ...record.facts, entries, runs: [EMPTY_HEAD], isComplete: false };
}

function isWhole({ chunks, facts }: ListRecord, entries: EntryList): boolean {
  return (
    entries.chunks.length === chunks.length && facts.runs.every((run) => run.end <= entries.length)
  );
}
