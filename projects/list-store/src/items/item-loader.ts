import type { Copy } from '../model/change';
import type { Entry } from '../model/entry-chunk';
import { mayPass } from '../model/failure';
import { during, ListError } from '../model/list-error';
import { checkedAt, isOutdated } from '../model/overlay';
import { type IdKey, idKey, type RemoteId } from '../model/remote-id';
import { confirmIds } from '../paging/errands';
import type { Mark } from '../storage/change-log';
import { batchesOf, batchReason, type Due } from './batches';
import type { Needs } from './collection-context';
import { hasItemFetcher, itemNameOf } from './collection-definition';
import type { ItemCache } from './item-cache';
import { ItemDemand, type Want, type Wanted } from './item-demand';
import { ItemFetcher, type Miss } from './item-fetcher';
import { ItemReader } from './item-reader';
import type { Batch, RequestContext } from './item-request';
import { Pause } from './pause';
import { Sightings } from './sightings';

export interface LoaderHost {
  /** Whether the id's item is the application's for now: local, or in the middle of an update. */
  isOwned(key: IdKey, sighting: Entry | undefined): boolean;
  /** Until then, a wanted id may be a local one, which the server must not be asked for. */
  knowsLocals(): boolean;
  onFetched(copies: readonly Copy[], mark: Mark): void;
  /** The server says that the item does not exist. */
  onGone(id: RemoteId): void;
  /** The server has answered a request for these ids with the error. */
  onFailed(ids: readonly RemoteId[], error: ListError): void;
}

/** Where a wanted id stands. An id with no step is in memory, or has yet to be looked for on disk. */
type Step =
  | { readonly is: 'not-stored' | 'forced' | 'doubted' }
  | { readonly is: 'fetching'; readonly request: AbortController }
  | { readonly is: 'failed'; readonly error: ListError; readonly removedAt?: number };

const HEAD_START_MS = 250;

/**
 * Gets the wanted items into the cache: from disk, or else from the server. All decisions are made
 * in `pump`, from the present state, so the order in which things happened does not matter.
 */
export class ItemLoader {
  readonly demand = new ItemDemand();
  readonly #steps = new Map<IdKey, Step>();
  /** The ids that are being fetched only because their copies are old. No one waits for those. */
  readonly #checks = new Set<IdKey>();
  readonly #requests = new Map<AbortController, readonly RemoteId[]>();
  readonly #sightings: Sightings;
  #waiters: { ids: readonly RemoteId[]; resolve: () => void }[] = [];
  #isPumpDue = false;
  readonly #fetchPause: Pause;
  readonly #headStart: Pause;
  readonly #reader: ItemReader;
  readonly #fetcher: ItemFetcher;
  #release: (() => void) | undefined;

  constructor(
    private readonly context: RequestContext & Needs<'pagers' | 'changes'>,
    private readonly cache: ItemCache,
    private readonly host: LoaderHost,
  ) {
    this.#sightings = new Sightings(context);
    this.#fetcher = new ItemFetcher(context, (copies, mark) => host.onFetched(copies, mark));
    this.#fetchPause = new Pause(context.runtime, () => this.schedule());
    this.#headStart = new Pause(context.runtime, () => this.schedule());
    this.#reader = new ItemReader(context.runtime, cache, (missing) => {
      this.#mark(
        missing.filter((id) => !this.#stepOf(id)),
        { is: 'not-stored' },
      );
    });
  }

  want(consumer: object, want: Want | undefined): void {
    const unwanted = this.demand.set(consumer, want);
    this.cache.release(unwanted);
    for (const key of unwanted) {
      this.#sightings.forget(key);
      if (this.#steps.get(key)?.is !== 'fetching') this.#mark([key], undefined);
    }
    this.schedule();
  }

  /** The id's copy or intents have changed. */
  review(key: IdKey): void {
    if (this.demand.reopen(key)) this.schedule();
  }

  errorOf(key: IdKey): ListError | undefined {
    const step = this.#steps.get(key);
    return step?.is === 'failed' ? step.error : undefined;
  }

  isLoading(key: IdKey): boolean {
    if (!this.demand.all.has(key) || this.host.isOwned(key, undefined) || this.errorOf(key))
      return false;
    const copy = this.cache.get(key);
    return !copy || this.#isPartial(key, copy) || (this.#steps.has(key) && !this.#checks.has(key));
  }

  /** Resolves when each id has loaded, has failed or is no longer wanted. */
  settled(ids: readonly RemoteId[]): Promise<void> {
    this.schedule();
    return new Promise((resolve) => this.#waiters.push({ ids, resolve }));
  }

  /** Fetches the item whatever its version. A request under way may be too old to count. */
  force(id: RemoteId): void {
    this.#mark([id], { is: 'forced' });
  }

  retry(ids: readonly RemoteId[]): void {
    this.#fetcher.forgive();
    for (const id of ids.filter((it) => this.errorOf(idKey(it)))) {
      // A copy that is left is no answer, however young it is.
      this.#mark([id], this.cache.get(idKey(id)) && { is: 'forced' });
    }
  }

  /** These ids are in the cache or on disk now, whatever was known about them. */
  supplied(ids: readonly RemoteId[]): void {
    const isOver = (id: RemoteId) => !['fetching', 'forced'].includes(this.#stepOf(id) ?? '');
    this.#mark(ids.filter(isOver), undefined);
  }

  fail(ids: readonly RemoteId[], error: ListError): void {
    this.#mark(ids, { is: 'failed', error: during('items', error) });
  }

  /** A removed item is not fetched again until a list or the application asks anew. */
  removed(id: RemoteId, error?: ListError): void {
    const { definition, runtime } = this.context;
    error ??= new ListError('not-found', `${itemNameOf(definition, id)} has been removed.`);
    this.#mark([id], {
      is: 'failed',
      error: during('items', error),
      removedAt: runtime.clock.stamp(),
    });
  }

  /** For this long, it starts no request and reads only what is on screen. */
  pause(ms: number): void {
    this.#fetchPause.start(ms);
  }

  /** Lets another tab fetch the items of its page, which this one can then read. */
  giveHeadStart(): void {
    if (!this.#headStart.isOn) this.#headStart.start(HEAD_START_MS);
  }

  /** Drops all work under way. What is still wanted is then loaded afresh. */
  reset(): void {
    for (const request of this.#requests.keys()) request.abort();
    this.#requests.clear();
    this.#mark([...this.#steps.keys(), ...this.demand.all.keys()], undefined);
    for (const key of this.demand.all.keys()) this.#sightings.forget(key);
    this.#reader.reset();
    this.schedule();
  }

  schedule(): void {
    if (this.#isPumpDue) return;
    this.#isPumpDue = true;
    queueMicrotask(() => {
      this.#isPumpDue = false;
      this.#pump();
    });
  }

  #pump(): void {
    const { demand } = this;
    const sightings = this.#sightings;
    sightings.update((key) => demand.reopen(key));
    this.#dropUnwanted();
    const toShow: RemoteId[] = [];
    const toRead: RemoteId[] = [];
    const toFetch: Due[] = [];
    for (const key of demand.open) {
      const wanted = demand.all.get(key) as Wanted;
      const sighting = sightings.of(key);
      const need = this.#needOf(key, sighting);
      if (!need) demand.open.delete(key);
      else if (need === 'read') (wanted.visibleCount > 0 ? toShow : toRead).push(wanted.id);
      else toFetch.push({ wanted, sighting, isCheck: need === 'check' });
    }
    this.#reader.offer(toShow, toRead, this.#fetchPause.isOn);
    // The disk is quick, and what it lacks may join the same request.
    const isPaused = this.#fetchPause.isOn || this.#headStart.isOn;
    const mayFetch = !this.#reader.isBusy && !isPaused && this.host.knowsLocals();
    if (mayFetch) this.#startRequests(toFetch);

    const isBusy = demand.open.size + this.#requests.size > 0;
    if (isBusy) this.#release ??= this.context.runtime.hold();
    else {
      this.#release?.();
      this.#release = undefined;
    }
    this.#waiters = this.#waiters.filter(({ ids, resolve }) => {
      const isWaiting = ids
        .map(idKey)
        .some((key) => this.isLoading(key) || demand.open.has(key) || this.#checks.has(key));
      if (!isWaiting) resolve();
      return isWaiting;
    });
  }

  #needOf(key: IdKey, sighting: Entry | undefined) {
    if (this.host.isOwned(key, sighting)) return undefined;
    const step = this.#steps.get(key);
    const copy = this.cache.get(key);
    if (!step) return copy ? this.#needOfCopy(key, copy, sighting) : 'read';
    if (step.is !== 'failed') return (step.is === 'not-stored' || step.is === 'forced') && 'fetch';
    return (sighting?.seenAt ?? 0) > (step.removedAt ?? Infinity) && 'fetch';
  }

  #needOfCopy(key: IdKey, copy: Copy, sighting: Entry | undefined) {
    if (isOutdated(copy, sighting) || this.#isPartial(key, copy)) return 'fetch';
    const isOld = checkedAt(copy, sighting) < Number(this.demand.all.get(key)?.freshSince);
    return isOld && hasItemFetcher(this.context.definition) && 'check';
  }

  #isPartial(key: IdKey, copy: Copy): boolean {
    return copy.wholeAt === 0 && Boolean(this.demand.all.get(key)?.wholeCount);
  }

  #dropUnwanted(): void {
    const { all } = this.demand;
    for (const [request, ids] of this.#requests) {
      if (ids.some((id) => all.has(idKey(id)))) continue;
      request.abort();
      this.#requests.delete(request);
      this.#mark(ids, undefined);
    }
    if (all.size > 0) return;
    this.#fetchPause.end();
    this.#headStart.end();
    this.#reader.endPause();
  }

  #startRequests(due: readonly Due[]): void {
    const { definition } = this.context;
    for (const batch of batchesOf(due, definition, () => this.#requests.size)) {
      for (const { wanted, isCheck } of batch.due) {
        wanted.freshSince = 0;
        if (isCheck) this.#checks.add(idKey(wanted.id));
      }
      const reason =
        ngDevMode && batchReason(batch.due, this.cache, (id) => this.#stepOf(id) === 'forced');
      void this.#fetch({ ...batch, reason });
    }
  }

  async #fetch(batch: Omit<Batch, 'signal'>): Promise<void> {
    const { ids } = batch;
    const request = new AbortController();
    const step: Step = { is: 'fetching', request };
    this.#requests.set(request, ids);
    this.#mark(ids, step);
    const before = new Map(ids.map((id) => [id, this.cache.get(idKey(id))]));
    const misses = await this.#fetcher.fetch({ ...batch, signal: request.signal });
    if (request.signal.aborted) return;

    // An item that has come or was put meanwhile no longer depends on this request.
    const hasCome = (id: RemoteId) =>
      (this.cache.get(idKey(id)) ?? before.get(id)) !== before.get(id);
    const leftOut: Miss[] = [];
    for (const miss of misses) {
      const unanswered = this.#withStep(miss.ids, step).filter((id) => !hasCome(id));
      if (miss.is === 'left-out') leftOut.push({ ...miss, ids: unanswered });
      else this.#settleMiss(unanswered, miss);
    }
    if (leftOut.length > 0) void this.#doubt(leftOut).finally(this.context.runtime.hold());
    this.#requests.delete(request);
    this.#mark(this.#withStep(ids, step), undefined);
  }

  #settleMiss(ids: readonly RemoteId[], miss: Miss): void {
    for (const id of ids) {
      if (miss.is === 'gone') {
        this.host.onGone(id);
        this.removed(id, miss.errorOf(id));
      } else if (this.#checks.has(idKey(id)) && mayPass(miss.errorOf(id)))
        this.#mark([id], undefined);
      else this.fail([id], miss.errorOf(id));
    }
    const [first] = ids;
    if (first !== undefined && miss.is !== 'gone') this.host.onFailed(ids, miss.errorOf(first));
  }

  /** Left out does not mean deleted, so the lists are asked. Ids that they still have, fail. */
  async #doubt(misses: readonly Miss[]): Promise<void> {
    const step: Step = { is: 'doubted' };
    const ids = misses.flatMap((miss) => miss.ids);
    this.#mark(ids, step);
    const isListed = (id: RemoteId) => this.#fetcher.holdersOf([id]).length > 0;
    const listed = ids.filter(isListed);
    await Promise.all(this.#fetcher.holdersOf(ids).map((pager) => confirmIds(pager, ids)));
    // Ids that were refused together may have been so for the sake of those that have now left.
    const hasGained = !listed.every(isListed);
    for (const miss of misses) {
      const remaining = this.#withStep(miss.ids, step);
      if (hasGained && miss.ids.length > 1) this.#mark(remaining, undefined);
      else this.#settleMiss(remaining, miss);
    }
  }

  #withStep(ids: readonly RemoteId[], step: Step): RemoteId[] {
    return ids.filter((id) => this.#steps.get(idKey(id)) === step);
  }

  #stepOf(id: RemoteId): Step['is'] | undefined {
    return this.#steps.get(idKey(id))?.is;
  }

  #mark(ids: readonly RemoteId[], step: Step | undefined): void {
    for (const key of ids.map(idKey)) {
      if (this.demand.reopen(key) && step) this.#steps.set(key, step);
      else this.#steps.delete(key);
      if (!['fetching', 'doubted'].includes(this.#stepOf(key) ?? '')) this.#checks.delete(key);
      this.context.changes.fire(key);
    }
    this.schedule();
  }
}
