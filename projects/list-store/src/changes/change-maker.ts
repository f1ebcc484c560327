import type { Needs } from '../items/collection-context';
import { checkedIdOf, itemNameOf } from '../items/collection-definition';
import type { ItemCache } from '../items/item-cache';
import type { Change, Put, PutItem } from '../model/change';
import { ListError, toListError } from '../model/list-error';
import { isArray, snapshotOf } from '../model/plain-value';
import { idKey, type RemoteId } from '../model/remote-id';
import { findEntry } from '../paging/list-edits';
import { cannotClone } from '../storage/storage-errors';
import { effectsOf } from './apply-to-list';
import type { Outcome } from './item-updates';
import type { LocalItems } from './local-items';
import type { WaitingItems } from './waiting-items';

/** Checks what the application asks for, and turns it into changes for the log. */
export class ChangeMaker {
  constructor(
    private readonly context: Needs<'log' | 'runtime' | 'pagers' | 'type' | 'definition'>,
    private readonly cache: ItemCache,
    private readonly locals: LocalItems,
    private readonly waiting: WaitingItems,
  ) {}

  /** An item that cannot be stored still shows, and does not keep the others from being stored. */
  async put(items: readonly unknown[]): Promise<void> {
    if (!isArray(items))
      throw new TypeError('put was given no array. Pass [item], even for a single item.');
    const asOf = this.context.runtime.clock.stamp();
    const given = items.map((item) => this.putItemOf(item, asOf));
    const unique = [...new Map(given.map((it) => [idKey(it.id), it])).values()];
    for (const { id } of unique) this.checkNotInOutbox(id);
    const local = unique.find(({ id }) => this.locals.records().has(idKey(id)));
    if (local) {
      throw this.refusal(local.id, 'is local. Call putLocal, or promote once it is saved.');
    }
    const errors: unknown[] = [];
    const storable = unique.flatMap((it) => {
      try {
        return this.storable(it);
      } catch (error) {
        errors.push(error);
        return [];
      }
    });
    if (storable.length > 0) {
      const put = this.putOf(storable);
      await this.context.log.make(put);
      this.checkMembership(put);
    }
    for (const error of errors) throw error;
  }

  putLocal(given: unknown): Promise<void> {
    const id = checkedIdOf(this.context.definition, given);
    const item = this.copyOf(id, given, snapshotOf);
    return this.storeLocally(async () => {
      this.checkNotInOutbox(id);
      if (!this.locals.records().has(idKey(id)) && (await this.isRemote(id))) {
        const advice = 'Give a local item an id that the server never uses, or call put.';
        throw this.refusal(id, `is remote. ${advice}`);
      }
      return this.locals.changeOf(id, item);
    });
  }

  removeLocal(id: RemoteId): Promise<void> {
    return this.storeLocally(() => this.locals.changeOf(id, undefined));
  }

  /** One transaction swaps the two, so a crash leaves one of them. */
  promote(localId: RemoteId, given: unknown): Promise<void> {
    const { definition, runtime } = this.context;
    const id = checkedIdOf(definition, given);
    const saved = this.copyOf(id, given);
    return this.storeLocally((): Put => {
      this.checkNotInOutbox(localId);
      const { records, promotions } = this.locals;
      const { createdAt } = records().get(idKey(localId)) ?? promotions().from(localId) ?? {};
      // Also after a sign-out, when `saved` is the earlier user's.
      if (createdAt === undefined) {
        const advice = 'To store the saved one, call put.';
        throw this.refusal(localId, `is not local, or no longer. ${advice}`);
      }
      const item = { ...this.putItemOf(saved, runtime.clock.stamp()), before: { item: undefined } };
      return { ...this.putOf([item]), affectsLists: true, promotion: { localId, id, createdAt } };
    });
  }

  /** A guess is stored with no version, so that the next refresh fetches the truth. */
  changeOf({ item, before, asOf, isGuess }: Outcome): Change {
    const put = this.putItemOf(item, asOf, before);
    if (!this.locals.records().has(idKey(put.id))) {
      return this.putOf([this.storable(isGuess ? { ...put, version: undefined } : put)]);
    }
    return this.locals.changeOf(put.id, this.copyOf(put.id, item, snapshotOf));
  }

  putOf(items: readonly PutItem[]): Put {
    const { type, definition } = this.context;
    const { affectsLists } = this;
    return { kind: 'put', type, cacheVersion: definition.cacheVersion, items, affectsLists };
  }

  async isRemote(id: RemoteId): Promise<boolean> {
    const { pagers, type } = this.context;
    if (this.cache.get(idKey(id)) || this.locals.resolve(id) !== id) return true;
    if (pagers.inMemory(type).some(({ contents }) => findEntry(contents, id))) return true;
    return (await this.cache.restore([id])).length > 0;
  }

  /** A change beneath a create that is waiting would neither show nor be sent. */
  checkNotInOutbox(id: RemoteId): void {
    if (!this.waiting.all.get(idKey(id))?.isNew) return;
    throw this.refusal(id, "is waiting to be created. Call the outbox's update.");
  }

  private get affectsLists(): boolean {
    const { definition } = this.context;
    return 'belongsTo' in definition || 'metaOf' in definition;
  }

  private storeLocally(build: () => Change | Promise<Change>): Promise<void> {
    return this.context.log.store(() => this.locals.load().then(build));
  }

  private putItemOf(item: unknown, asOf: number, replaced?: unknown): PutItem {
    const { definition } = this.context;
    const id = checkedIdOf(definition, item);
    const copy = { id, item, version: definition.versionOf?.(item), asOf };
    replaced ??= this.cache.get(idKey(id))?.item;
    const isKnown = this.affectsLists && replaced !== undefined && canClone(replaced);
    return isKnown ? { ...copy, before: { item: replaced } } : copy;
  }

  private storable(put: PutItem): PutItem {
    try {
      return { ...put, item: this.copyOf(put.id, put.item) };
    } catch (error) {
      this.cache.set([put]);
      throw error;
    }
  }

  /** What a call was given is what is stored, whatever becomes of the caller's object. */
  private copyOf(id: RemoteId, item: unknown, copy: (item: unknown) => unknown = structuredClone) {
    try {
      return copy(item);
    } catch (error) {
      throw cannotClone(itemNameOf(this.context.definition, id), error);
    }
  }

  /** A list whose `belongsTo` throws has been marked stale. The caller should hear why. */
  private checkMembership(put: Put): void {
    const { pagers, type, definition } = this.context;
    const items = put.items.map((it) => ({ ...it, before: it.before ?? { item: undefined } }));
    for (const { identity } of put.affectsLists ? pagers.open(type) : []) {
      try {
        effectsOf({ ...put, items }, identity, definition);
      } catch (thrown) {
        throw toListError(thrown, `List ${identity.key}, in belongsTo`);
      }
    }
  }

  private refusal(id: RemoteId, problem: string): ListError {
    return new ListError('generic', `${itemNameOf(this.context.definition, id)} ${problem}`);
  }
}

function canClone(value: unknown): boolean {
  try {
    structuredClone(value);
    return true;
  } catch {
    return false;
  }
}
