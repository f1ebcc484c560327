import { untracked } from '@angular/core';
import { applyToList } from '../changes/apply-to-list';
import type { ItemsListener } from '../collection/collection-items';
import type { StandIns, StandInView, WantedList } from '../collection/stand-ins';
import { orderOf } from '../items/collection-definition';
import type { Change } from '../model/change';
import type { Entry } from '../model/entry-chunk';
import { EntryList } from '../model/entry-list';
import { mayPass } from '../model/failure';
import { END, type ListContents, NO_CONTENTS } from '../model/list-contents';
import { indicesOf } from '../model/span';
import { topOf } from '../paging/join/holes';
import type { PagerStatus } from '../paging/pager-contracts';
import { type Lease, leaseIn } from '../reading/lease';
import { ListReader } from '../reading/list-reader';
import { readItems } from '../storage/item-operations';
import type { AccountDownloads } from './account-downloads';
import type { ListDownload } from './list-download';

/** Each is a transaction, and so a short task. */
const BATCH = 250;

/** A view's list, as it is picked from a download. */
interface Picked {
  readonly wanted: WantedList;
  /** Undefined until it has been picked, and null if no download covers it. */
  contents: ListContents | null | undefined;
  /** How many downloads could serve when it was picked. */
  usable?: number;
  /** While the server's list is being read as far as the view. */
  catchUp?: Lease | undefined;
}

/** Shows the lists that a download covers while the server cannot be reached. */
export class PickedLists implements StandIns, ItemsListener {
  readonly #picks = new Map<StandInView, Picked>();

  constructor(
    private readonly downloads: AccountDownloads,
    private readonly covers: (downloaded: unknown, wanted: unknown) => boolean,
  ) {
    const { items, signal } = downloads.lease;
    items.standIns = this;
    items.listeners.add(this);
    signal.addEventListener('abort', () => {
      items.standIns = undefined;
      items.listeners.delete(this);
      if (!items.context.lifetime.aborted) this.reload();
    });
  }

  statusOf(
    view: StandInView,
    wanted: WantedList,
    status: PagerStatus | undefined,
  ): PagerStatus | undefined {
    const { line } = this.downloads.lease.items.context;
    const isAsking = status?.state === 'fetching-first-page' || status?.state === 'loading-more';
    // It stays while the server is asked again, and need not wait for a request that is bound to fail.
    const isCutOff = status?.error
      ? mayPass(status.error)
      : isAsking && (this.#picks.has(view) || line.isOffline());
    const old = this.#picks.get(view);
    const isKept = status && (isCutOff || (old && this.#isAwaited(view, old, status)));
    const mayBeCovered = old?.contents === null && old.usable !== this.#usable().length;
    if (!isKept || mayBeCovered) this.#drop(view);
    if (!isKept) return status;
    const { contents } = this.#picks.get(view) ?? this.#start(view, wanted);
    if (contents === null) return status;
    const state = contents ? 'fetched' : 'fetching-first-page';
    return { contents: contents ?? status.contents, state, isRefreshing: !contents, error: null };
  }

  follow(change: Change): void {
    const { type, definition } = this.downloads.lease.items;
    for (const [view, pick] of [...this.#picks]) {
      const { wanted, contents } = pick;
      if (!contents) continue;
      const identity = { ...wanted, type, cacheVersion: definition.cacheVersion, query: wanted };
      pick.contents = applyToList(contents, change, identity, definition);
      if (pick.contents !== contents) view.showAgain();
    }
  }

  reload(): void {
    const views = [...this.#picks.keys()];
    for (const view of views) this.#drop(view);
    queueMicrotask(() => views.forEach((view) => view.showAgain()));
  }

  #drop(view: StandInView): void {
    const { catchUp } = this.#picks.get(view) ?? {};
    this.#picks.delete(view);
    // By then the view has its own window on the list, so the request under way goes on.
    if (catchUp) queueMicrotask(() => catchUp.end());
  }

  #usable(): ListDownload[] {
    return [...untracked(this.downloads.all).values()].filter(({ isUsable }) => isUsable);
  }

  /** The server answers again. The picked rows stay until its own reach the view, and this sees that they do. */
  #isAwaited(view: StandInView, pick: Picked, { contents, error }: PagerStatus): boolean {
    const reach = Math.min(view.reach(), pick.contents?.entries.length ?? 0);
    const { entries, isComplete } = topOf(contents);
    if (error || isComplete || entries.length >= reach) return false;
    if (pick.catchUp) return true;
    const { host, socket, signal } = this.downloads.lease;
    const lease = (pick.catchUp = leaseIn(host, socket, signal));
    const read = () =>
      new ListReader(lease, pick.wanted.params, { staleTime: Infinity }).entriesAfter([], reach);
    void Promise.resolve()
      .then(read)
      .catch(() => undefined)
      .then(() => {
        lease.end();
        pick.catchUp = undefined;
        if (this.#picks.get(view) === pick) view.showAgain();
      });
    return true;
  }

  #start(view: StandInView, wanted: WantedList): Picked {
    const { runtime } = this.downloads.lease.items.context;
    const pick: Picked = { wanted, contents: undefined };
    const isWanted = () => this.#picks.get(view) === pick;
    this.#picks.set(view, pick);
    void this.#pick(wanted, isWanted)
      .catch((error: unknown) => (isWanted() && runtime.report(error), null))
      .then((contents) => {
        pick.contents = contents;
        pick.usable = this.#usable().length;
        if (isWanted()) view.showAgain();
      })
      .finally(runtime.hold());
    return pick;
  }

  async #pick(wanted: WantedList, isWanted: () => boolean): Promise<ListContents | null> {
    const { downloads } = this;
    const { storage, log, type, definition, runtime } = downloads.lease.items.context;
    const { cacheVersion } = definition;
    await downloads.loaded;
    const covering = [...downloads.all().values()].filter(
      ({ reader, status }) =>
        reader.pager.identity.key !== wanted.key && this.covers(status().params, wanted.params),
    );
    await Promise.all(covering.map(({ ready }) => ready));
    const source = covering.find(({ isUsable }) => isUsable)?.reader.pager.contents.entries;
    if (!source) return null;
    const mark = log.mark();
    const picked: Entry[] = [];
    for (let start = 0; start < source.length && isWanted(); start += BATCH) {
      const entries = indicesOf({ start, end: start + BATCH }).flatMap((at) => source.at(at) ?? []);
      const { found } = await storage.read(
        readItems(
          { type, cacheVersion },
          entries.map(({ id }) => id),
        ),
      );
      const ids = new Set(
        found.filter(({ item }) => definition.belongsTo?.(item, wanted.params)).map(({ id }) => id),
      );
      picked.push(...entries.filter(({ id }) => ids.has(id)));
    }
    const order = orderOf(definition, wanted.params);
    const entries = EntryList.EMPTY.splice(0, 0, order ? picked.sort(order) : picked);
    const { length } = entries;
    const runs = [{ start: 0, end: length, before: END, after: END }];
    const contents = {
      ...NO_CONTENTS,
      entries,
      runs,
      isComplete: true,
      total: length,
      refreshedAt: runtime.clock.stamp(),
    };
    const identity = { ...wanted, type, cacheVersion, query: wanted };
    return mark
      .since(0)
      .reduce((list: ListContents, it) => applyToList(list, it, identity, definition), contents);
  }
}
