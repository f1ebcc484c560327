import type { ListContents } from '../model/list-contents';
import type { Purpose } from '../model/recording';
import type { IdKey, RemoteId } from '../model/remote-id';
import type { Span } from '../model/span';
import type { Urgency } from '../requests/request-queue';
import type { ChangeLog, Mark } from '../storage/change-log';
import { withViewUnchecked } from './join/polling';
import type { Patience } from './patience';
import type { Habits } from './read/habits';
import type { Asker, PageReader, PageSource } from './read/page-reader';
import { checkLength, type Reply, type Slot, topSlot } from './read/reply';
import type { ListEdit, StoredList } from './stored-list';

/** What a list's jobs have learned. It is not stored, as it is quickly learned again. */
export interface Memory {
  learned?: { readonly habits: Habits; readonly refreshedAt: number };
  drift: number;
  /** The cursor that leads on from each page's last id. */
  readonly cursors: Map<IdKey, string>;
}

/** What a job works with. All of it outlives the job. */
export interface JobContext {
  readonly list: StoredList;
  readonly log: Pick<ChangeLog, 'mark'>;
  readonly reader: PageReader;
  readonly memory: Memory;
  source(): PageSource;
}

/** A first page, and how things stood when it was asked for. */
export interface Top {
  readonly reply: Reply;
  readonly before: ListContents;
  readonly mark: Mark;
  readonly time: number;
}

/**
 * One spell of requests for a list. It is the only way from a reply to the list, and once it is
 * aborted every read and edit throws, so a reply that has lost a race has nowhere to go.
 */
export class PagingJob {
  urgency: Urgency = 'further page';
  purpose: Purpose | null = null;
  readonly #controller = new AbortController();

  constructor(
    readonly context: JobContext,
    readonly isRetry: boolean,
    readonly patience: Patience,
  ) {}

  get isAborted(): boolean {
    return this.#controller.signal.aborted;
  }

  abort(): void {
    this.#controller.abort();
  }

  async readTop(): Promise<Top> {
    const { list, log } = this.context;
    const start = { before: list.contents, mark: log.mark(), time: Date.now() };
    const slot = topSlot(this.context.source().config.networkPageSize);
    return { ...start, reply: await this.read(slot) };
  }

  read(slot: Slot): Promise<Reply> {
    return this.context.reader.read(this.#asker, slot);
  }

  positionOf(id: RemoteId): Promise<number | undefined> {
    return this.context.reader.positionOf(this.#asker, id);
  }

  load<T>(loadCode: () => Promise<T>): Promise<T> {
    return this.context.reader.load(this.#asker, loadCode);
  }

  edit(edit: ListEdit): void {
    this.#controller.signal.throwIfAborted();
    this.context.list.edit(withinLimit(edit, this.context.source().subject));
  }

  withViewsUnchecked(list: ListContents, views: readonly Span[]): ListContents {
    const { paging, fetchAround } = this.context.source();
    const { cursors } = this.context.memory;
    const means = { cursors, mayLand: paging !== 'cursor' || Boolean(fetchAround) };
    return views.reduce((next, view) => withViewUnchecked(next, view, means), list);
  }

  get #asker(): Asker {
    const { urgency, purpose } = this;
    return { source: this.context.source(), signal: this.#controller.signal, urgency, purpose };
  }
}

export function withinLimit(edit: ListEdit, subject: string): ListEdit {
  return (contents) => {
    const next = edit(contents);
    checkLength(next.entries.idCount, subject);
    return next;
  };
}
