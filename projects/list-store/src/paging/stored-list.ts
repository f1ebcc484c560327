import type { Change } from '../model/change';
import { type ChunkColumns, EntryChunk } from '../model/entry-chunk';
import { EntryList } from '../model/entry-list';
import { isLater, type ListContents, type ListVersion, NO_CONTENTS } from '../model/list-contents';
import type { Mark } from '../storage/change-log';
import { readChunks, readList, writeList } from '../storage/list-operations';
import { readLog, sizeOf } from '../storage/log-table';
import type { ListIdentity, ListRecord } from '../storage/records';
import { isCloneError } from '../storage/storage-errors';
import type { StoreContext } from '../storage/store-context';
import { tidied } from './join/runs';

/** What a page does to a list. Unlike a change, it has to be saved with the list. */
export type ListEdit = (contents: ListContents) => ListContents;

export interface StoredListOwner {
  apply(contents: ListContents, change: Change): ListContents;
  /** `contents` has changed by itself: more was read, or another tab's copy has won. */
  onLoaded(): void;
  /** Another tab has fetched a page, and is about to fetch its items. */
  onPagedElsewhere(): void;
  onCannotClone(error: unknown): void;
}

/** Small enough that reading a step never makes a long task. */
const CHUNKS_PER_STEP = 16;
/** Another tab may replace chunks between two steps. A chunk that stays away is damaged. */
const MAX_READS = 3;
/** The items of the first rows are read and shown before the remaining ids. */
const HEAD_START_MS = 16;
/** An open list that has changed is saved after changes of this size, long before it would fall behind the log. */
const CHANGES_PER_SAVE = 200;

/** A list's contents in memory, kept in step with its copy in storage. */
export class StoredList {
  contents = NO_CONTENTS;
  /** 'opening' until the first chunk is in, 'reading' until the last is. */
  phase: 'opening' | 'reading' | 'ready' = 'opening';
  readonly ready: Promise<void>;

  /** Edits made before the list is read whole. Each step of the reading applies them anew. */
  #earlyEdits: { edit: ListEdit; at: number }[] = [];
  #lastSaved = { refreshedAt: 0, revision: 0 };
  #unsavedChanges = 0;
  #isTouched = false;
  /** Writes and pulls take turns, so that a pull sees this tab's own last write. */
  #turn: Promise<void>;
  #waiting = 0;
  #isClosed = false;

  constructor(
    private readonly identity: ListIdentity,
    private readonly context: StoreContext,
    private readonly owner: StoredListOwner,
  ) {
    this.ready = this.#turn = this.#restore();
  }

  get isBusy(): boolean {
    return this.phase !== 'ready' || this.#waiting > 0;
  }

  get isFallingBehind(): boolean {
    return this.#unsavedChanges >= CHANGES_PER_SAVE;
  }

  /** True if the edit changed anything. Nothing is written until `save`. */
  edit(edit: ListEdit): boolean {
    const before = this.contents;
    this.contents = revise(before, edit);
    if (this.phase !== 'ready')
      this.#earlyEdits.push({ edit, at: this.context.runtime.clock.stamp() });
    return this.contents !== before;
  }

  /** True if the list is another now. It needs no saving, as the log has the change. */
  follow(change: Change): boolean {
    const before = this.contents;
    this.contents = this.owner.apply(before, change);
    const hasChanged = this.contents !== before;
    if (hasChanged || this.#unsavedChanges > 0) this.#unsavedChanges += sizeOf(change);
    return hasChanged;
  }

  after(changes: readonly Change[], contents: ListContents): ListContents {
    return changes.reduce((list, change) => this.owner.apply(list, change), contents);
  }

  /** For a first page from before this tab existed: applies what any tab has done since. */
  replayAfter(stamp: number, refreshTime: number): Promise<void> {
    const mark = this.context.log.mark();
    return this.#inTurn(async () => {
      const { storage } = this.context;
      const { found, position } = await storage.read((it) =>
        readLog(it, this.identity.type, stamp),
      );
      const changes = [...found.map(({ change }) => change), ...mark.beyond(position)];
      if (this.contents.refreshTime !== refreshTime || changes.length === 0) return;
      this.edit((contents) => this.after(changes, contents));
      this.owner.onLoaded();
    });
  }

  /** Resolves once the present contents are stored. Calls made meanwhile share one write. */
  save(): Promise<void> {
    return this.#inTurn(() => this.#write());
  }

  /** Saves the list even if no page has come, so that it neither expires nor falls behind. */
  touch(): Promise<void> {
    this.#isTouched = true;
    this.#unsavedChanges = 0;
    return this.save();
  }

  /** Takes over the stored copy, unless this one is later. */
  pull(): Promise<void> {
    return this.#inTurn(() => this.#adopt());
  }

  /** Nothing is read or written from now on. */
  close(): void {
    this.#isClosed = true;
  }

  /** If storage fails, the list stays as it is in memory, and the next save tries again. */
  #inTurn(work: () => Promise<void>): Promise<void> {
    this.#waiting++;
    return (this.#turn = this.#turn
      .then(() => (this.#isClosed ? undefined : work()))
      .catch((error: unknown) => {
        if (isCloneError(error) && this.#isOpen()) this.owner.onCannotClone(error);
      })
      .finally(() => this.#waiting--));
  }

  async #restore(): Promise<void> {
    const mark = this.context.log.mark();
    const show = (contents: ListContents) => {
      this.contents = this.#earlyEdits.reduce(
        (list, { edit, at }) => this.after(mark.since(at), revise(list, edit)),
        contents,
      );
    };
    const onPart = (part: ListContents) => {
      this.phase = 'reading';
      show(part);
      this.owner.onLoaded();
    };
    const stored = await this.#read(mark, onPart).catch(() => undefined);
    if (this.#isClosed) return;
    const found = stored?.() ?? NO_CONTENTS;
    this.#noteSaved(found);
    show(found);
    this.#earlyEdits = [];
    this.phase = 'ready';
    this.owner.onLoaded();
  }

  async #adopt(): Promise<void> {
    const found = (await this.#read(this.context.log.mark()))?.();
    // Of two copies with the same number, all tabs take the one that reached the disk last.
    if (!found || this.#isClosed || isLater(this.contents, found)) return;
    if (isLater(found, this.contents)) this.owner.onPagedElsewhere();
    this.contents = found;
    this.#noteSaved(found);
    this.owner.onLoaded();
  }

  /** Gives a function, so that the list has every change up to the moment at which it is used. */
  async #read(
    mark: Mark,
    onPart?: (part: ListContents) => void,
  ): Promise<(() => ListContents) | undefined> {
    const { storage } = this.context;
    const chunks = new Map(this.contents.entries.chunks.map((it) => [it.columns.key, it]));
    const add = (columns: ChunkColumns | undefined) =>
      columns && chunks.set(columns.key, chunks.get(columns.key) ?? new EntryChunk(columns));
    for (let reads = 1; this.#isOpen(); reads++) {
      const { found: opening, position } = await storage.read(readList(this.identity));
      if (!opening) return undefined;
      const { record, missed } = opening;
      const caughtUp = (list: ListContents) =>
        this.after([...missed, ...mark.beyond(position)], list);
      add(opening.firstChunk);
      const missing = record.chunks.filter((key) => key >= 0 && !chunks.has(key));
      // Rows show after the first chunk, and the list then grows at each doubling.
      for (let at = 0, showAt = 0; this.#isOpen(); at += CHUNKS_PER_STEP) {
        if (at >= showAt) {
          onPart?.(caughtUp(assemble(record, chunks)));
          showAt = at * 2 + CHUNKS_PER_STEP;
        }
        if (at >= missing.length) break;
        if (at === 0 && onPart) await this.#giveWay();
        const step = readChunks(this.identity.key, missing.slice(at, at + CHUNKS_PER_STEP));
        (await storage.read(step)).found.forEach(add);
      }
      const contents = assemble(record, chunks);
      if (isWhole(record, contents.entries)) return () => caughtUp(contents);
      if (reads === MAX_READS) return () => caughtUp({ ...contents, refreshedAt: 0 });
    }
    return undefined;
  }

  #giveWay(): Promise<void> {
    return new Promise((resolve) => this.context.runtime.after(HEAD_START_MS, resolve));
  }

  #isOpen(): boolean {
    return !this.#isClosed;
  }

  async #write(): Promise<void> {
    const { storage, log } = this.context;
    if (!this.#isTouched && !isLater(this.contents, this.#lastSaved)) return;
    // A change that is older than the list's last page must not be applied to it again.
    await log.settled();
    const { entries, ...facts } = this.contents;
    if (this.#isClosed || facts.refreshedAt === 0) return;
    this.#isTouched = false;
    const chunks = entries.chunks.map((chunk) => chunk.columns);
    if (!(await storage.write(writeList(this.identity, facts, chunks)))) return this.#adopt();
    this.#noteSaved(facts);
    this.context.tellTabs({ kind: 'stored', list: this.identity.key });
  }

  #noteSaved({ refreshedAt, revision }: ListVersion): void {
    this.#lastSaved = { refreshedAt, revision };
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
    const chunk = key < 0 ? EntryChunk.hole(-key) : chunks.get(key);
    if (!chunk) break;
    leading.push(chunk);
  }
  const entries = new EntryList(leading);
  if (isWhole(record, entries)) return tidied({ ...record.facts, entries });
  return { ...record.facts, entries, runs: [], isComplete: false, tailCursor: undefined };
}

function isWhole({ chunks, facts }: ListRecord, entries: EntryList): boolean {
  return (
    entries.chunks.length === chunks.length && facts.runs.every((run) => run.end <= entries.length)
  );
}
