import { type Definition, hasItemFetcher } from '../items/collection-definition';
import type { Copy } from '../model/change';
import type { Entry } from '../model/entry-chunk';
import type { ListContents } from '../model/list-contents';
import { idKey } from '../model/remote-id';
import { indicesOf } from '../model/span';
import { topOf } from '../paging/join/holes';
import type { Pager } from '../paging/pager';
import type { ListConsumer } from '../paging/pager-contracts';
import { type EntryWindow, isMet, widened } from '../paging/plan/list-needs';
import type { PageSource } from '../paging/read/page-reader';
import type { OpenView } from '../wrapper/open-views';
import type { Lease } from './lease';

/** So many of the last ids that were read mark the place. */
const STAND_BYS = 5;

/** Reads a list with no view. It shares the list's pager, and so its requests, with the views. */
export class ListReader implements ListConsumer, OpenView {
  readonly type: string;
  readonly source: PageSource;
  readonly pager: Pager;
  readonly refreshInterval = undefined;
  #wanted: (() => EntryWindow | undefined) | undefined;
  #onChange: (() => void) | undefined;

  /** With `staleTime`, that decides in place of the list's own whether it refreshes by itself. */
  constructor(
    private readonly lease: Lease,
    params: unknown,
    private readonly options: {
      readonly staleTime?: number;
      onStatus?(): void;
      onWake?(): void;
    } = {},
  ) {
    const { host, items, socket, signal } = lease;
    signal.throwIfAborted();
    const { source, identity } = socket.queryOf(params, items.definition).planIn(host);
    const { staleTime = source.config.staleTime } = options;
    this.type = identity.type;
    this.source = { ...source, config: { ...source.config, staleTime } };
    this.pager = host.openList(identity, this, false);
    signal.addEventListener('abort', () => host.closeList(this.pager, this));
  }

  /** Resolves once the list has been read from disk, and any refresh has its first page. */
  async opened(): Promise<void> {
    const { pager } = this;
    await this.lease.wait(pager.list.ready);
    if (pager.error) void pager.retry();
    await this.#until(() => !['due', 'sent'].includes(pager.work?.refresh ?? ''));
  }

  async refresh(): Promise<void> {
    void this.pager.refresh(ngDevMode && 'The list is about to be read to its end.');
    await this.opened();
  }

  /** The next `count` entries after these, checked and with no gap before them. None at the end. */
  async entriesAfter(after: readonly Entry[], count: number): Promise<Entry[]> {
    const { pager } = this;
    const wanted = () => windowAfter(pager.contents, after, count);
    await this.cover(wanted);
    return indicesOf(wanted()).flatMap((at) => pager.contents.entries.at(at) ?? []);
  }

  /** Resolves once one run covers the window, which may follow the list, or there is no window. */
  async cover(wanted: () => EntryWindow | undefined): Promise<void> {
    const { pager } = this;
    this.#wanted = wanted;
    try {
      void pager.resume();
      await this.#until(() => {
        const window = wanted();
        return !window || isMet(pager.contents, widened(window));
      });
    } finally {
      this.#wanted = undefined;
    }
  }

  /** The entries' items, but for those that have left the list meanwhile. `since` is as for `isUnchecked`. */
  async itemsOf(entries: readonly Entry[], since = 0): Promise<unknown[]> {
    const { loader, cache, definition } = this.lease.items;
    const ids = entries.map(({ id }) => id);
    try {
      loader.want(this, { ids, visible: 0, isBackground: true });
      loader.retry(ids);
      await this.lease.wait(loader.settled(ids));
      const isDoubtful = (entry: Entry) =>
        isUnchecked(definition, cache.get(idKey(entry.id)), entry, since);
      if (!definition.summaries) for (const { id } of entries.filter(isDoubtful)) loader.force(id);
      await this.lease.wait(loader.settled(ids));
      const listed = ids.filter((id) => this.pager.contents.entries.find(id)).map(idKey);
      for (const error of listed.map((key) => loader.errorOf(key))) if (error) throw error;
      return listed.map((key) => cache.get(key)?.item).filter((item) => item !== undefined);
    } finally {
      loader.want(this, undefined);
    }
  }

  window(): EntryWindow | undefined {
    return this.#wanted?.();
  }

  onStatus(): void {
    this.#onChange?.();
    this.options.onStatus?.();
  }

  isOnScreen(): boolean {
    return false;
  }

  wake(isReconnect: boolean): void {
    this.pager.wake(isReconnect);
    this.options.onWake?.();
  }

  /** Rejects with the list's error, if it has one by then. */
  async #until(isDone: () => boolean): Promise<void> {
    const { pager } = this;
    const done = new Promise<void>((resolve) => {
      this.#onChange = () => (isDone() || pager.error) && resolve();
    });
    this.#onChange?.();
    await this.lease.wait(done).finally(() => (this.#onChange = undefined));
    if (pager.error) throw pager.error;
  }
}

/** So many entries after the last of these that is still listed. */
function windowAfter(list: ListContents, after: readonly Entry[], count: number): EntryWindow {
  const { entries } = topOf(list);
  const placeOf = ({ id, placedAt }: Entry) => {
    const at = entries.indexOf(id);
    return at >= 0 && entries.at(at)?.placedAt === placedAt ? at : [];
  };
  // An id that a change has moved marks no place. Against those that a page has moved, the middle one counts.
  const known = after
    .flatMap(placeOf)
    .slice(-STAND_BYS)
    .sort((a, b) => a - b);
  const start = (known[known.length >> 1] ?? -1) + 1;
  const view = { start, end: start + count + (known.length >> 1) };
  const { length } = entries;
  return { ...view, view, length, wantsMore: view.end > length, isBackground: true };
}

/** With no version in its entry, only a request can tell whether an item has changed `since` that stamp. */
export function isUnchecked(
  definition: Definition,
  copy: Copy | undefined,
  entry: Entry,
  since: number,
): boolean {
  const isOld = copy !== undefined && (copy.wholeAt ?? copy.asOf) < since;
  return isOld && entry.version === undefined && hasItemFetcher(definition);
}

export function* inBatches(entries: Iterable<Entry>, size: number): Generator<Entry[]> {
  let batch: Entry[] = [];
  for (const entry of entries) {
    if (batch.push(entry) < size) continue;
    yield batch;
    batch = [];
  }
  yield batch;
}

/** A list's entries in batches, to its end. Those that move meanwhile may come twice, or not at all. */
export async function* walk(reader: ListReader): AsyncGenerator<Entry[]> {
  const size = reader.source.config.networkPageSize;
  for (let last: Entry[] = [], isEnd = false; !isEnd;) {
    const before = new Set(last.map(({ id }) => idKey(id)));
    const entries = await reader.entriesAfter(last, size);
    [last, isEnd] = [entries, entries.length < size];
    yield entries.filter(({ id }) => !before.has(idKey(id)));
  }
}
