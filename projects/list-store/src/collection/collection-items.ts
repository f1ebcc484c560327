import { Acknowledged } from '../changes/acknowledged';
import { ChangeMaker } from '../changes/change-maker';
import { Echoes } from '../changes/echoes';
import { Hides } from '../changes/hides';
import { Intents } from '../changes/intents';
import { ItemUpdates } from '../changes/item-updates';
import { LocalItems } from '../changes/local-items';
import type { Needs } from '../items/collection-context';
import { type Definition, itemNameOf } from '../items/collection-definition';
import { ItemCache } from '../items/item-cache';
import { ItemLoader } from '../items/item-loader';
import { type Change, type Copy, type Put, touchedBy } from '../model/change';
import { isDenial } from '../model/failure';
import type { ListConfig } from '../model/list-config';
import { ListError } from '../model/list-error';
import type { Async } from '../model/list-page';
import { type IdKey, idKey, isSameId, type RemoteId } from '../model/remote-id';
import { indicesOf } from '../model/span';
import { IdTicks } from '../model/tick';
import type { Mark } from '../storage/change-log';
import type { StoreContext } from '../storage/store-context';
import type { StandIns } from './stand-ins';

/** What a collection tells its outbox and its downloads. */
export interface ItemsListener {
  follow(change: Change): void;
  /** The disk may have records that the log has not told of. */
  reload?(): void;
  /** The server has sent the item that this create makes. */
  echo?(localId: RemoteId, item: unknown): Promise<void>;
  close?(): void;
}

/** The first rows of a list in memory keep their items, so that it reopens with no placeholder. */
const OPENING_ROWS = 50;

/** Everything that is known about one type's items, kept in step with replies and changes. */
export class CollectionItems {
  readonly type: string;
  readonly changes = new IdTicks();
  readonly intents = new Intents(
    (key) => this.cache.get(key)?.item,
    (id, wasLocal) => this.#followIntents(id, wasLocal),
  );
  readonly hides = new Hides(this.intents, (id) => this.locals.resolve(id));
  readonly acknowledged: Acknowledged;
  readonly listeners = new Set<ItemsListener>();
  /** Set by `createDownloads`. */
  standIns: StandIns | undefined;
  readonly locals: LocalItems;
  readonly cache: ItemCache;
  readonly loader: ItemLoader;
  readonly maker: ChangeMaker;
  readonly context: { -readonly [Name in keyof Needs]: Needs[Name] };
  readonly #updates: ItemUpdates;
  readonly #echoes: Echoes;
  #rereading = Promise.resolve();

  constructor(
    surroundings: StoreContext & Needs<'pagers' | 'gate'>,
    definition: Definition,
    config: ListConfig,
  ) {
    const type = (this.type = definition.typeIdentifier);
    const context = { ...surroundings, type, definition, config, changes: this.changes };
    this.context = context;
    const { intents, hides } = this;
    this.acknowledged = new Acknowledged(context);
    this.#echoes = new Echoes(context, intents, hides, {
      confirm: (...echo) => this.#confirmEcho(...echo),
    });
    this.locals = new LocalItems(context, intents, {
      onLoaded: (changed, recent) => {
        for (const id of changed) this.#followLocal(id, undefined);
        for (const change of recent) this.acknowledged.follow(change);
        this.loader.schedule();
      },
    });
    this.cache = new ItemCache(context, {
      isInUse: (key) => this.loader.demand.all.has(key) || intents.of(key) !== undefined,
      openingKeys: () => this.#openingKeys(),
      onChanged: (id, copy) => {
        intents.rebase(idKey(id));
        this.#announce(idKey(id));
        if (copy) this.#echoes.hear(copy);
      },
    });
    const { cache, locals } = this;
    const echoes = this.#echoes;
    this.maker = new ChangeMaker(context, { cache, locals, intents, echoes });
    this.#updates = new ItemUpdates(context, intents, {
      isLocal: (id) => this.#isLocal(id),
      whenRead: (id) => (this.#isLocal(id) ? locals.load() : this.#rereading),
      changesOf: (outcome) => this.maker.changesOf(outcome),
    });
    this.loader = new ItemLoader(context, cache, {
      isOwned: (key, sighting) => {
        // A page that lists a create's own id shows that the server has kept it.
        const isEchoed = sighting?.seenAt && intents.find(key, (it) => it.isNew && it.isSent);
        return this.#updates.has(key) || (intents.isLocal(key) && !isEchoed);
      },
      knowsLocals: () => this.locals.isReady(),
      onFetched: (copies, mark) => void this.receive(copies, true, mark),
      onGone: (id) => {
        const refreshes = context.pagers.open(type).map(({ contents }) => contents.refreshedAt);
        hides.markGone(id, context.runtime.clock.stamp(), Math.min(...refreshes));
        this.remove([id]).catch(() => undefined);
      },
      onFailed: (ids, error) => this.#heed(ids, error),
    });
    this.locals.start();
  }

  get definition(): Definition {
    return this.context.definition;
  }

  redefine(definition: Definition, config: ListConfig): void {
    const isOtherShape = definition.cacheVersion !== this.definition.cacheVersion;
    Object.assign(this.context, { definition, config });
    if (!isOtherShape) return;
    this.#dropCache();
    this.#reloadUsersData();
  }

  /** Takes the items of one reply. A page brings many that are stored already. */
  async receive(copies: readonly Copy[], isAskedFor: boolean, mark: Mark): Promise<void> {
    const isChanged = touchedBy(mark.since(copies[0]?.asOf ?? Infinity), this.type);
    const offered = copies.filter(({ id }) => !isChanged(id) && !this.#updates.has(idKey(id)));
    const before = new Map(offered.map(({ id }) => [id, this.cache.get(idKey(id))]));
    const isNews = ({ id, item, version }: Copy) =>
      isAskedFor || before.get(id)?.item !== item || before.get(id)?.version !== version;
    const accepted = this.cache.accept(offered, !isAskedFor);
    this.loader.supplied(accepted.map(({ id }) => id));
    const refusals = await this.cache.write(accepted.filter(isNews), !isAskedFor);
    refusals.forEach((error, key) => this.loader.fail([key], error));
  }

  /** Takes items that a server rendered at that stamp, before this tab could hear of changes. */
  async seed(copies: readonly Copy[], stamp: number): Promise<void> {
    const isChanged = touchedBy(this.context.log.mark().since(stamp), this.type);
    const shown = this.cache.accept(copies.filter(({ id }) => !isChanged(id)));
    await this.cache.storeFromBefore(shown, stamp);
    this.loader.schedule();
  }

  async update(
    givenId: RemoteId,
    change: (item: unknown) => unknown,
    save: (item: unknown) => Async<unknown>,
  ): Promise<unknown> {
    const id = this.locals.resolve(givenId);
    this.maker.checkNotInOutbox(id);
    const current = this.intents.unwritten(idKey(id)) ?? (await this.load(id));
    return this.#updates.update(id, current, change, save);
  }

  async remove(ids: readonly RemoteId[]): Promise<void> {
    if (ids.length > 0) await this.context.log.make({ kind: 'remove', type: this.type, ids });
  }

  /** A removal with the items that it takes away, which tell the lists whether to count it. */
  withCopies(change: Change): Change {
    if (change.kind !== 'remove') return change;
    const keys = change.ids.map(idKey);
    return { ...change, copies: new Map(keys.map((key) => [key, this.cache.get(key)])) };
  }

  /** What a change does to items, whichever tab made it. */
  follow(change: Change, given: Change | undefined): void {
    const wasLocal = change.kind === 'local' && this.#isLocal(change.id);
    this.acknowledged.follow(change);
    this.locals.follow(change);
    if (change.kind === 'put') this.#followPut(change, given);
    if (change.kind === 'remove') this.#forget(change.ids);
    if (change.kind === 'denied') this.cache.delete(change.ids);
    if (change.kind === 'local' && (wasLocal || change.item !== undefined)) {
      this.#followLocal(change.id, given);
    }
    if (change.kind === 'gap') this.#readAgain();
    if (change.kind === 'drop-cache') this.#dropCache();
    // A damaged change reads as the second.
    if (change.kind === 'gap' || change.kind === 'drop-cache') this.#reloadUsersData();
    for (const listener of this.listeners) listener.follow(change);
  }

  /** Another tab has stored these items, or else any. */
  async pull(ids: readonly RemoteId[] | undefined): Promise<void> {
    const { all } = this.loader.demand;
    const relevant = ids
      ? ids.filter((id) => this.cache.get(idKey(id)) ?? all.has(idKey(id)))
      : [...new Set([...this.cache.all(), ...all.values()].map(({ id }) => id))];
    if (relevant.length === 0) return;
    this.loader.supplied((await this.cache.restore(relevant)).map(({ id }) => id));
  }

  /** The disk works again. It lacks what was fetched meanwhile, and may have new local items. */
  returnToDisk(): void {
    this.#reloadUsersData();
    // The changes go first, as one of them may empty the cache.
    void Promise.resolve(this.context.log.settled()).then(() =>
      this.cache.write(this.cache.all(), true),
    );
  }

  close(): void {
    for (const listener of this.listeners) listener.close?.();
    this.loader.reset();
  }

  /** Resolves with the item, below the outbox's writes. `isFresh` asks the server in any case. */
  async load(id: RemoteId, isFresh = false): Promise<unknown> {
    const { loader } = this;
    const { lifetime, log } = this.context;
    const consumer = {};
    await log.settled();
    lifetime.throwIfAborted();
    loader.want(consumer, { ids: [id], visible: 1, freshSince: 0 });
    if (isFresh) loader.force(id);
    await loader.settled([id]);
    const error = loader.errorOf(idKey(id));
    loader.want(consumer, undefined);
    lifetime.throwIfAborted();
    const item = this.intents.unwritten(idKey(id));
    if (item !== undefined && !(isFresh && error)) return item;
    throw error ?? new ListError('not-found', `${itemNameOf(this.definition, id)} is not known.`);
  }

  #reloadUsersData(): void {
    this.locals.reload();
    for (const listener of this.listeners) listener.reload?.();
  }

  /** Respects the server's refusal of these items. */
  #heed(ids: readonly RemoteId[], error: ListError): void {
    const { log, line } = this.context;
    if (isDenial(error)) log.make({ kind: 'denied', type: this.type, ids }).catch(() => undefined);
    if (error.status === 401 && ids.some((id) => this.cache.get(idKey(id)))) line.noteSessionEnd();
  }

  #followPut({ items, cacheVersion, promotion }: Put, given: Change | undefined): void {
    if (promotion) {
      this.#updates.drop([promotion.localId]);
      this.hides.follow(promotion);
    }
    if (cacheVersion !== this.definition.cacheVersion) return;
    const ids = items.map(({ id }) => id);
    this.cache.set(items);
    this.hides.unmarkGone(ids);
    this.loader.supplied(ids);
    for (const { id, item, asOf } of items) this.#updates.follow(id, item, given, asOf);
  }

  #followLocal(id: RemoteId, given: Change | undefined): void {
    const record = this.locals.get(id);
    if (record) this.#updates.follow(id, record.item, given);
    else this.#forget([id]);
  }

  #followIntents(id: RemoteId, wasLocal: boolean): void {
    const key = idKey(id);
    this.#announce(key);
    if (wasLocal === this.#isLocal(id)) return;
    if (!wasLocal) this.loader.supplied([id]);
    else {
      this.#echoes.end(key);
      if (!this.cache.get(key)) this.#stopLoading(id);
    }
  }

  #announce(key: IdKey): void {
    this.changes.fire(key);
    this.loader.review(key);
  }

  async #confirmEcho(localId: RemoteId, item: unknown): Promise<void> {
    const isWrite = this.intents.createOf(idKey(localId));
    if (isWrite) await Promise.all([...this.listeners].map(async (it) => it.echo?.(localId, item)));
    else if (this.#isLocal(localId)) await this.maker.promote(localId, item);
  }

  #forget(ids: readonly RemoteId[]): void {
    const remote = ids.filter((id) => !this.#isLocal(id));
    this.cache.delete(remote);
    this.#updates.drop(remote);
    this.hides.release(ids);
    for (const id of remote) this.#stopLoading(id);
  }

  #stopLoading(id: RemoteId): void {
    if (this.loader.demand.all.has(idKey(id))) this.loader.removed(id);
  }

  /** The log no longer says what has changed, but the tables have the outcome. */
  #readAgain(): void {
    // They show until then, and lose to whatever is found.
    const outdated = this.cache.set(this.cache.all().map((copy) => ({ ...copy, asOf: 0 })));
    const updating = this.#updates.all().filter(({ id }) => !this.#isLocal(id));
    const ids = [...outdated, ...updating].map(({ id }) => id);
    this.#rereading = this.cache.restore([...new Set(ids)]).then((found) => {
      for (const { id, stored } of updating) {
        // One that is not found may have been put at any time.
        const { item = stored, asOf } = found.find((it) => isSameId(it.id, id)) ?? {};
        this.#updates.rebase(id, item, asOf);
      }
      const gone = outdated.filter((copy) => this.cache.get(idKey(copy.id)) === copy);
      this.cache.delete(gone.map(({ id }) => id));
      this.loader.schedule();
    });
  }

  #dropCache(): void {
    this.cache.reset();
    this.loader.reset();
  }

  #isLocal(id: RemoteId): boolean {
    return this.intents.isLocal(idKey(id));
  }

  #openingKeys(): Set<IdKey> {
    const lists = this.context.pagers.inMemory(this.type).map(({ contents }) => contents.entries);
    const first = indicesOf({ start: 0, end: OPENING_ROWS });
    const opening = lists.flatMap((entries) => first.flatMap((index) => entries.at(index) ?? []));
    return new Set(opening.map(({ id }) => idKey(id)));
  }
}
