import { fetchLimitsOf, hasItemFetcher, itemNameOf } from '../items/collection-definition';
import { ItemFetcher, type Miss } from '../items/item-fetcher';
import type { Entry } from '../model/entry-chunk';
import { EntryList } from '../model/entry-list';
import { isOutage } from '../model/failure';
import { ListError } from '../model/list-error';
import { isOutdated } from '../model/overlay';
import { isPlaced } from '../model/placing';
import { byId, idKey, type RemoteId } from '../model/remote-id';
import { reread } from '../paging/errands';
import type { Pager } from '../paging/pager';
import type { Lease } from '../reading/lease';
import { isUnchecked } from '../reading/list-reader';
import { readItems } from '../storage/item-operations';

/** How often an item is fetched before the disk's lack of it counts as a failure. */
const MAX_FETCHES = 3;

/** Sees to it that a list's items are on disk, and remembers for which entries they are. */
export class Stock {
  /** Entries whose items are on disk, whole and in those versions. */
  verified = EntryList.EMPTY;
  readonly #fetcher: ItemFetcher;
  #writes: Promise<void>[] = [];
  /** Counts the times that items may have left the disk. */
  #doubts = 0;
  #renewedAt = 0;

  constructor(
    private readonly lease: Lease,
    private readonly pager: Pager,
  ) {
    const { items } = lease;
    this.#fetcher = new ItemFetcher(items.context, (copies, mark) => {
      this.#writes.push(items.receive(copies, true, mark));
    });
  }

  /** Those of the entries that may have no item on disk. It looks only at the chunks that are new. */
  *unverified(entries: EntryList): Generator<Entry> {
    const { verified } = this;
    const known = new Set(verified.chunks);
    for (const chunk of entries.chunks) {
      if (known.has(chunk)) continue;
      for (const entry of chunk.entries()) if (!this.#has(entry)) yield entry;
    }
  }

  /** With no ids, any item may have left the disk. */
  doubt(ids?: readonly RemoteId[]): void {
    const { verified } = this;
    this.verified = ids ? verified.without(verified.placesOf(ids)) : EntryList.EMPTY;
    this.#doubts++;
  }

  /** Has the items that no version vouches for fetched again, if they are older than that stamp. */
  renew(stamp: number): void {
    this.#renewedAt = stamp;
    if (this.verified.at(this.verified.length - 1)?.version === undefined) this.doubt();
  }

  /** Fetches what the disk lacks. Gives the error of an item that the server lists and will not give. */
  async supply(given: readonly Entry[]): Promise<ListError | undefined> {
    const doubts = this.#doubts;
    const entries = given.filter((it) => !this.#has(it));
    const refusal = entries.length > 0 ? await this.#fetchLacking(entries) : undefined;
    if (refusal || doubts !== this.#doubts) return refusal;
    const rest = this.verified.updated(entries);
    this.verified = rest.splice(
      rest.length,
      rest.length,
      entries.filter(({ id }) => !rest.find(id)),
    );
    return undefined;
  }

  #has(entry: Entry): boolean {
    // A put stores its item and its place in one transaction.
    if (isPlaced(entry) && !this.lease.items.definition.summaries) return true;
    const old = this.verified.find(entry.id);
    return old !== undefined && old.version === entry.version;
  }

  async #fetchLacking(entries: readonly Entry[]): Promise<ListError | undefined> {
    const { pager } = this;
    const { wait, signal, items } = this.lease;
    let [lacking, refusal]: [readonly Entry[], ListError | undefined] = [entries, undefined];
    for (let fetches = 0; ; fetches++) {
      lacking = await this.lacking(
        lacking.flatMap(({ id }) => pager.contents.entries.find(id) ?? []),
      );
      const [first] = lacking;
      if (!first) return undefined;
      if (fetches === MAX_FETCHES || (refusal && fetches > 1)) {
        return (
          refusal ??
          new ListError('storage', `${itemNameOf(items.definition, first.id)} cannot be stored.`)
        );
      }
      const misses = await this.#fetch(lacking);
      const missed = misses.filter(({ ids }) => ids.length > 0);
      for (const miss of missed) refusal = miss.errorOf(miss.ids[0] ?? '');
      if (refusal && isOutage(refusal)) throw refusal;
      // Left out does not mean deleted, so the list is asked.
      const gone = missed.filter(({ is }) => is !== 'failed').flatMap(({ ids }) => ids);
      if (gone.length > 0) await wait(reread(pager, gone, signal));
      if (!hasItemFetcher(items.definition)) refusal = pager.error ?? undefined;
    }
  }

  async #fetch(entries: readonly Entry[]): Promise<Miss[]> {
    const { wait, signal, items } = this.lease;
    const { batchSize, concurrency } = fetchLimitsOf(items.definition);
    const expected = new Map(entries.map(({ id, version }) => [idKey(id), version]));
    const queue = entries.map(({ id }) => id);
    const misses: Miss[] = [];
    const hasOutage = () =>
      misses.some(({ ids: [id], errorOf }) => id !== undefined && isOutage(errorOf(id)));
    const work = async () => {
      while (queue.length > 0 && !signal.aborted && !hasOutage()) {
        const ids = queue.splice(0, batchSize);
        const reason = ngDevMode && `A download lacks ${ids.length} of its items.`;
        const batch = { ids, expected, signal, isBackground: true, reason };
        misses.push(...(await this.#fetcher.fetch(batch)));
      }
    };
    // Half of the connections stay free for what is on screen.
    await wait(Promise.all(Array.from({ length: Math.ceil(Math.min(concurrency, 6) / 2) }, work)));
    await wait(Promise.all(this.#writes.splice(0)));
    return misses;
  }

  private async lacking(entries: readonly Entry[]): Promise<Entry[]> {
    const { wait, items } = this.lease;
    const { storage, log, type, definition } = items.context;
    const ids = entries.map(({ id }) => id);
    await wait(Promise.resolve(log.settled()));
    const { found } = await wait(
      storage.read(readItems({ type, cacheVersion: definition.cacheVersion }, ids)),
    );
    if (storage.failure) throw storage.failure;
    const copies = byId(found);
    return entries.filter((entry) => {
      const copy = copies.get(idKey(entry.id));
      return (
        !copy ||
        copy.wholeAt === 0 ||
        isOutdated(copy, entry) ||
        isUnchecked(definition, copy, entry, this.#renewedAt)
      );
    });
  }
}
