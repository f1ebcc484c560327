import type { CollectionSocket } from '../collection/collection-socket';
import type { ItemsHost } from '../collection/collection-host';
import { ShownEntries } from '../collection/shown-entries';
import type { EntryList } from '../model/entry-list';
import { ListError } from '../model/list-error';
import type { RemoteId } from '../model/remote-id';
import { indicesOf, overlaps, type Span } from '../model/span';
import { findPlace } from '../paging/errands';
import { runHolding } from '../paging/join/runs';
import { type EntryWindow, isMet } from '../paging/plan/list-needs';
import { type Lease, leaseIn } from '../reading/lease';
import { ListReader } from '../reading/list-reader';
import { Bookmark } from './bookmark';

/** One account's list of a collection. */
export interface ListAddress {
  readonly host: ItemsHost;
  readonly socket: CollectionSocket;
  readonly key: string;
  readonly params: unknown;
}

/** Reads a list's ids as its rows would show them, and no items. Each answer is whole, or rejects. */
export class IdReader {
  readonly #reader: ListReader;
  readonly #entries: ShownEntries;

  static async use<T>(
    address: ListAddress,
    signal: AbortSignal,
    read: (reader: IdReader) => Promise<T>,
  ): Promise<T> {
    const lease = leaseIn(address.host, address.socket, signal);
    try {
      const ids = new IdReader(lease, address);
      await lease.wait(ids.#reader.pager.list.ready);
      return await read(ids);
    } finally {
      lease.end();
    }
  }

  private constructor(
    private readonly lease: Lease,
    { key, params }: ListAddress,
  ) {
    const { items } = lease;
    const { pager } = (this.#reader = new ListReader(lease, params, { staleTime: Infinity }));
    const query = { key, params, definition: items.definition };
    this.#entries = new ShownEntries(items, query, () => pager.contents);
  }

  async all(): Promise<RemoteId[]> {
    await this.#check(() => ({ start: 0, end: Infinity }));
    return this.#idsIn({ start: 0, end: this.#entries.now().length });
  }

  /** From one id to another, both included, in the list's order. */
  async between(one: RemoteId, other: RemoteId): Promise<RemoteId[]> {
    const entries = this.#entries;
    const reader = this.#reader;
    await this.#find([one, other]);
    const shown = entries.now();
    const [first = -1, last = -1] = [shown.indexOf(one), shown.indexOf(other)].sort(
      (a, b) => a - b,
    );
    if (first < 0) {
      const id = shown.indexOf(one) < 0 ? one : other;
      throw new ListError('not-found', `${reader.source.subject} has no row with the id ${id}.`);
    }
    const ends = [new Bookmark(shown, first, 1), new Bookmark(shown, last, -1)];
    const placesIn = (now: EntryList) => ends.map((it) => it.indexIn(now)).sort((a, b) => a - b);
    await this.#check(() => {
      const now = entries.now();
      const places = placesIn(now);
      const [start = 0, end = 0] = places.map((at) =>
        entries.listedIndexAt(reader.pager.contents, now, at),
      );
      return places.includes(-1) ? undefined : { start: Math.max(0, start), end: end + 1 };
    });
    const now = entries.now();
    const [start = -1, end = -1] = placesIn(now);
    const passed = ends.flatMap((it) => it.passed).flatMap((id) => now.find(id)?.id ?? []);
    return [...new Set([...this.#idsIn({ start, end: end + 1 }), ...passed])];
  }

  /** Those that the list lacks come last. */
  async inOrder(ids: readonly RemoteId[]): Promise<RemoteId[]> {
    await this.#find(ids);
    const shown = this.#entries.now();
    const places = new Map(ids.map((id) => [id, shown.indexOf(id) + 1 || shown.length + 1]));
    return [...ids].sort((a, b) => Number(places.get(a)) - Number(places.get(b)));
  }

  /** Loads the places of those ids that the server's list has. */
  async #find(ids: readonly RemoteId[]): Promise<void> {
    const { lease } = this;
    const reader = this.#reader;
    const { pager, source } = reader;
    const isMissing = (id: RemoteId) =>
      this.#entries.now().indexOf(id) < 0 && !pager.contents.entries.find(id);
    const missing = ids.filter(isMissing);
    // A request for each of many ids would cost more than the list's pages.
    if ((source.positionOf ?? source.fetchAround) && missing.length <= 2) {
      for (const id of missing) await lease.wait(findPlace(pager, id, lease.signal));
    } else {
      await this.#check(() => (missing.some(isMissing) ? { start: 0, end: Infinity } : undefined));
    }
  }

  /** Has the server confirm a span of its entries, which may follow the list or be given up. */
  async #check(span: () => Span | undefined): Promise<void> {
    const reader = this.#reader;
    /** How far it has come, so that a refresh on the way does not start it over. */
    let progress: Bookmark | undefined;
    const wanted = (): EntryWindow | undefined => {
      const { contents } = reader.pager;
      const { entries } = contents;
      const { start, end } = span() ?? {};
      if (start === undefined || end === undefined) return undefined;
      const reached = progress?.indexIn(entries) ?? -1;
      const isOnTheWay =
        reached > start && reached < end && !hasHole(entries, { start, end: reached });
      const from = isOnTheWay ? reached : start;
      const run = runHolding(contents, from);
      const isFromTop = from > 0 || run?.before.is === 'end';
      if (run && isFromTop) progress = new Bookmark(entries, Math.min(run.end, end) - 1, -1);
      const { length } = entries;
      // The pager gives up on entries in a `view` that it does not meet within some pages.
      const view = { start: from, end: from + 1 };
      return {
        start: from,
        end: Math.min(end, length),
        view,
        length,
        wantsMore: end === Infinity,
        isBackground: true,
      };
    };
    // What is checked already needs no network, whatever has failed.
    const first = wanted();
    if (!first || isMet(reader.pager.contents, first)) return;
    await reader.opened();
    await reader.cover(wanted);
  }

  #idsIn(span: Span): RemoteId[] {
    const shown = this.#entries.now();
    if (span.start < 0 || hasHole(shown, span)) {
      const { subject } = this.#reader.source;
      throw new ListError('generic', `${subject} changed too much while it was read. Try again.`);
    }
    return indicesOf(span).flatMap((index) => shown.at(index)?.id ?? []);
  }
}

function hasHole({ holes }: EntryList, span: Span): boolean {
  return holes.some((hole) => overlaps(hole, span));
}
