import type { ListConfig } from '../model/list-config';
import { ListError } from '../model/list-error';
import type { Async } from '../model/list-page';
import { isArray } from '../model/plain-value';
import { type IdKey, idKey, type RemoteId } from '../model/remote-id';
import { indicesOf } from '../model/span';
import { Tick } from '../model/tick';
import { findEntry } from '../paging/list-edits';
import type { PagerRegistry, StoreContext } from '../paging/pager-registry';
import type { CollectionContext } from '../items/collection-context';
import { checkedIdOf, type Definition, itemNameOf } from '../items/collection-definition';
import { HiddenIds } from '../changes/hidden-ids';
import { type Copy, ItemCache } from '../items/item-cache';
import { ItemLoader } from '../items/item-loader';
import { ItemUpdates } from '../changes/item-updates';
import { LocalItems } from '../changes/local-items';
import { followTransitions, type Transition } from '../changes/membership';

export interface CollectionHost extends StoreContext {
  readonly pagers: PagerRegistry;
  /** Takes the ids out of every list of the type, and tells the collection with `forget`. */
  remove(type: string, ids: readonly RemoteId[]): Promise<void>;
}

/** The first rows of a list in memory keep their items, so that it reopens with no placeholder. */
const OPENING_ROWS = 50;

/** Everything that is known about one type's items, and the ways in which that changes. */
export class CollectionItems implements CollectionContext {
  readonly type: string;
  readonly storage;
  readonly runtime;
  readonly pagers;
  readonly changes = new Tick();
  readonly hidden = new HiddenIds();
  readonly locals: LocalItems;
  readonly cache: ItemCache;
  readonly updates: ItemUpdates;
  readonly loader: ItemLoader;
  private session = new AbortController();

  constructor(
    private readonly host: CollectionHost,
    public definition: Definition,
    public config: ListConfig,
  ) {
    this.type = definition.typeIdentifier;
    this.storage = host.storage;
    this.runtime = host.runtime;
    this.pagers = host.pagers;
    this.locals = new LocalItems(this);
    this.cache = new ItemCache(this, () => this.keysInUse());
    this.updates = new ItemUpdates(this, (item, isGuess) => this.commit(item, isGuess));
    this.loader = new ItemLoader(this, this.cache, {
      isOwned: (key) => this.isOwned(key),
      knowsLocals: () => this.locals.isReady(),
      onFetched: (copies) => this.receive(copies, true),
      onGone: (id) => {
        const open = this.pagers.inMemory(this.type).filter((pager) => pager.isOpen);
        this.hidden.markGone(
          id,
          this.runtime.stamp(),
          open.map(({ contents }) => contents),
        );
        this.host.remove(this.type, [id]).catch(() => undefined);
      },
    });
    void this.locals.reload().then(() => this.loader.schedule());
  }

  get user(): AbortSignal {
    return this.session.signal;
  }

  tellTabs: StoreContext['tellTabs'] = (message) => this.host.tellTabs(message);

  gateOf: StoreContext['gateOf'] = (type) => this.host.gateOf(type);

  redefine(definition: Definition, config: ListConfig): void {
    if (definition.cacheVersion !== this.definition.cacheVersion) this.dropCache();
    this.definition = definition;
    this.config = config;
  }

  /** What every list and `ItemRef` shows for the id. */
  shown(key: IdKey): unknown {
    const local = this.locals.records().get(key);
    return this.updates.get(key)?.shown ?? local?.item ?? this.cache.get(key)?.item;
  }

  /** Takes items that a request has brought. A page brings many that are stored already. */
  receive(copies: readonly Copy[], isAskedFor: boolean): void {
    const offered = copies.filter(({ id }) => !this.updates.get(idKey(id)));
    const before = new Map(offered.map(({ id }) => [id, this.cache.get(idKey(id))]));
    const isNews = ({ id, item, version }: Copy) =>
      isAskedFor || before.get(id)?.item !== item || before.get(id)?.version !== version;
    const accepted = this.cache.accept(offered);
    this.loader.supplied(accepted.map(({ id }) => id));
    this.cache.write(accepted.filter(isNews)).then(
      (refusals) => refusals.forEach((error, key) => this.loader.fail([key], error)),
      () => undefined, // The store was cleared meanwhile.
    );
  }

  async put(items: readonly unknown[]): Promise<void> {
    const copies = this.copiesOf(items);
    const local = copies.find(({ id }) => this.locals.records().has(idKey(id)));
    if (local)
      throw this.refusal(local.id, 'is local. Call putLocal, or promote once it is saved.');
    const stored = this.store(copies);
    for (const { id, item } of copies) this.updates.rebase(id, item);
    await stored;
  }

  async update(
    givenId: RemoteId,
    change: (item: unknown) => unknown,
    save: (item: unknown) => Async<unknown>,
  ): Promise<unknown> {
    const id = this.locals.resolve(givenId);
    const current = this.shown(idKey(id)) ?? (await this.load(id));
    return this.updates.update(id, current, change, save).finally(() => this.loader.schedule());
  }

  putLocal(item: unknown): Promise<void> {
    const id = checkedIdOf(this.definition, item);
    return this.locals.inTurn(async () => {
      if (!this.locals.records().has(idKey(id)) && (await this.isRemote(id))) {
        const advice = 'Give a local item an id that the server never uses, or call put.';
        throw this.refusal(id, `is remote. ${advice}`);
      }
      await this.locals.write(id, item);
      this.updates.rebase(id, item);
      this.loader.supplied([id]);
    });
  }

  removeLocal(id: RemoteId): Promise<void> {
    return this.locals.inTurn(async () => {
      const wasLocal = this.locals.records().has(idKey(id));
      await this.locals.delete(id);
      if (wasLocal) this.forget([id]);
    });
  }

  /** The local item leaves the disk last: a crash on the way leaves a duplicate, never a loss. */
  promote(localId: RemoteId, saved: unknown): Promise<void> {
    const id = checkedIdOf(this.definition, saved);
    return this.locals.inTurn(async (user) => {
      // Also after a sign-out, when `saved` is the earlier user's.
      if (!this.locals.records().has(idKey(localId)) && this.locals.resolve(localId) === localId) {
        throw this.refusal(
          localId,
          'is not local, or no longer. To store the saved one, call put.',
        );
      }
      const copies = this.copiesOf([saved]);
      this.updates.drop([localId]);
      this.locals.promote(localId, id);
      this.tellTabs({ kind: 'promoted', type: this.type, localId, id });
      await this.store(copies, true);
      user.throwIfAborted();
      await this.locals.delete(localId);
    });
  }

  /** The ids are being removed from every list, here or in another tab. */
  forget(ids: readonly RemoteId[]): void {
    const remote = ids.filter((id) => !this.locals.records().has(idKey(id)));
    this.cache.forget(remote);
    this.updates.drop(remote);
    this.hidden.release(ids);
    for (const id of remote) if (this.loader.demand.queue.has(idKey(id))) this.loader.removed(id);
  }

  /** Another tab has stored these items. */
  async pull(ids: readonly RemoteId[] = this.cache.all().map(({ id }) => id)): Promise<void> {
    const { queue } = this.loader.demand;
    const relevant = ids.filter((id) => this.cache.get(idKey(id)) ?? queue.has(idKey(id)));
    if (relevant.length === 0) return;
    const copies = await this.cache.readStored(relevant).catch(() => []);
    this.loader.supplied(this.cache.accept(copies).map(({ id }) => id));
  }

  dropCache(): void {
    this.cache.reset();
    this.loader.reset();
  }

  /** Nothing of the user stays, and nothing that is under way has any effect. */
  signOut(): void {
    this.session.abort(new ListError('storage', 'The store was cleared or closed meanwhile.'));
    this.session = new AbortController();
    this.loader.demand.clear();
    this.updates.drop();
    this.hidden.reset();
    this.locals.reset();
    this.dropCache();
  }

  private copiesOf(items: readonly unknown[]): Copy[] {
    if (!isArray(items)) throw new TypeError('put was given no array. Pass the items in one.');
    const { definition } = this;
    const asOf = this.runtime.stamp();
    return items.map((item) => {
      return {
        id: checkedIdOf(definition, item),
        item,
        version: definition.versionOf?.(item),
        asOf,
      };
    });
  }

  /** A guess is stored with no version, so that the next refresh fetches the truth. */
  private async commit(item: unknown, isGuess: boolean): Promise<void> {
    const id = checkedIdOf(this.definition, item);
    const record = this.locals.records().get(idKey(id));
    const copies = this.copiesOf([item]).map((it) =>
      isGuess ? { ...it, version: undefined } : it,
    );
    if (!record) return this.store(copies);
    return this.locals.inTurn(async () => {
      if (this.locals.records().has(idKey(id))) await this.locals.write(id, item);
    });
  }

  /** Shows the application's items at once, stores them, and moves them between lists. */
  private async store(copies: readonly Copy[], wasLocal = false): Promise<void> {
    const { definition, cache } = this;
    const ids = copies.map(({ id }) => id);
    const before = new Map(ids.map((id) => [id, cache.get(idKey(id))?.item]));
    const affectsLists = wasLocal || 'belongsTo' in definition || 'metaOf' in definition;
    const unknown = affectsLists && !wasLocal ? ids.filter((id) => !before.get(id)) : [];
    const earlier = unknown.length > 0 ? cache.readStored(unknown) : undefined;
    const at = this.runtime.stamp();
    cache.fence(ids, copies[0]?.asOf ?? at);
    const written = cache.write(cache.accept(copies));
    this.hidden.unmarkGone(ids);
    this.loader.supplied(ids);

    // A list on disk is reached later, and by then the item may have changed again, or gone.
    const transitions = () =>
      copies.flatMap(({ id, item, asOf }): Transition[] => {
        const after =
          cache.get(idKey(id))?.item ?? (cache.isLatest({ id, asOf }) ? item : undefined);
        return after === undefined ? [] : [{ id, before: before.get(id), after, wasLocal }];
      });
    const move = async () => {
      for (const { id, item } of earlier ? await earlier : []) before.set(id, item);
      await this.pagers.changeAll(this.type, followTransitions(definition, transitions, at));
    };
    const [refusals] = await Promise.all([written, affectsLists && move()]);
    for (const refusal of refusals.values()) throw refusal;
  }

  private async load(id: RemoteId): Promise<unknown> {
    const { user, loader } = this;
    const consumer = {};
    await this.locals.inTurn(() => Promise.resolve());
    loader.want(consumer, { ids: [id], visible: 1 });
    await loader.settled([id]);
    const error = loader.errorOf(idKey(id));
    loader.want(consumer, undefined);
    user.throwIfAborted();
    const item = this.shown(idKey(id));
    if (item !== undefined) return item;
    throw error ?? new ListError('not-found', `${itemNameOf(this.definition, id)} is not known.`);
  }

  private async isRemote(id: RemoteId): Promise<boolean> {
    if (this.cache.get(idKey(id)) || this.locals.resolve(id) !== id) return true;
    if (this.pagers.inMemory(this.type).some(({ contents }) => findEntry(contents, id)))
      return true;
    return (await this.cache.readStored([id])).length > 0;
  }

  private refusal(id: RemoteId, problem: string): ListError {
    return new ListError('generic', `${itemNameOf(this.definition, id)} ${problem}`);
  }

  private isOwned(key: IdKey): boolean {
    return this.updates.get(key) !== undefined || this.locals.records().has(key);
  }

  private keysInUse(): Set<IdKey> {
    const opening = this.pagers
      .inMemory(this.type)
      .flatMap(({ contents: { pinned, entries } }) => [
        ...pinned.slice(0, OPENING_ROWS),
        ...indicesOf({ start: 0, end: OPENING_ROWS }).flatMap((index) => entries.at(index) ?? []),
      ]);
    const pending = this.updates.all();
    return new Set([
      ...this.loader.demand.queue.keys(),
      ...[...opening, ...pending].map(({ id }) => idKey(id)),
    ]);
  }
}
