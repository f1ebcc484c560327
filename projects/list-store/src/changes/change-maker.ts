import type { Needs } from '../items/collection-context';
import { checkedIdOf, itemNameOf } from '../items/collection-definition';
import type { ItemCache } from '../items/item-cache';
import { type Change, type Copy, idsOf, type Put, type PutItem } from '../model/change';
import { advised } from '../model/development';
import { ListError, toListError } from '../model/list-error';
import { isArray, isSameValue, snapshotOf, weightOf } from '../model/plain-value';
import { byId, idKey, type IdKey, type RemoteId } from '../model/remote-id';
import { BYTES_PER_ID, LOG_SIZE } from '../storage/log-table';
import { cannotClone } from '../storage/storage-errors';
import { affectsLists, asPut, confirmation, type Outcome, putOf } from './confirmation';
import type { Echoes } from './echoes';
import type { Intents } from './intents';
import type { LocalItems } from './local-items';

interface Parts {
  readonly cache: ItemCache;
  readonly locals: LocalItems;
  readonly intents: Intents;
  readonly echoes: Echoes;
}

/** Checks what the application asks for, and turns it into changes for the log. */
export class ChangeMaker {
  constructor(
    private readonly context: Needs<'log' | 'runtime' | 'pagers' | 'type' | 'definition'>,
    private readonly parts: Parts,
  ) {}

  /** An item that is refused or cannot be stored does not keep the others from being stored. */
  async put(items: readonly unknown[]): Promise<void> {
    if (!isArray(items)) {
      throw new TypeError(
        advised('put was given no array.', ngDevMode && 'Pass [item], even for a single item.'),
      );
    }
    const { definition, runtime, log } = this.context;
    const { intents, echoes } = this.parts;
    const asOf = runtime.clock.stamp();
    const given = items.map((item): Copy => {
      const id = checkedIdOf(definition, item);
      return { id, item, version: definition.versionOf?.(item), asOf };
    });
    const errors: unknown[] = [];
    const copies = this.#copiesOf([...byId(given).values()], errors);
    const isLocal = ({ id }: Copy) => intents.isLocal(idKey(id));
    const local = copies.filter(isLocal);
    await this.#putInSlices(copies.filter((it) => !isLocal(it)));
    // The server has kept the id, if some tab has sent the item.
    if (local.length > 0) await log.catchUp();
    const mistake = local.find((it) => !this.#mayBeEcho(it));
    await this.#putInSlices(local.filter((it) => this.#mayBeEcho(it)));
    await echoes.settled();
    if (mistake) this.checkNotInOutbox(mistake.id);
    if (mistake)
      throw this.#refusal(
        mistake.id,
        advised('is local.', ngDevMode && 'Call putLocal, or promote once it is saved.'),
      );
    for (const error of errors) throw error;
  }

  putLocal(given: unknown): Promise<void> {
    const { locals } = this.parts;
    const id = checkedIdOf(this.context.definition, given);
    const item = this.#copyOf(id, given, snapshotOf);
    return this.#storeLocally(async () => {
      this.checkNotInOutbox(id);
      if (!locals.get(id) && (await this.isRemote(id))) {
        const advice = ngDevMode && 'Give a local item an id that no other has, or call put.';
        throw this.#refusal(id, advised('is remote.', advice));
      }
      return [locals.changeOf(id, item)];
    });
  }

  removeLocal(id: RemoteId): Promise<void> {
    return this.#storeLocally(() => [this.parts.locals.changeOf(id, undefined)]);
  }

  /** One transaction swaps the two, so a crash leaves one of them. */
  promote(localId: RemoteId, given: unknown): Promise<void> {
    const { definition, runtime } = this.context;
    const { locals, cache } = this.parts;
    const id = checkedIdOf(definition, given);
    const reply = this.#copyOf(id, given);
    return this.#storeLocally(() => {
      this.checkNotInOutbox(localId);
      const { createdAt } = locals.get(localId) ?? locals.promotions().from(localId) ?? {};
      // Also after a sign-out, when `given` is the earlier user's.
      if (createdAt === undefined) {
        const advice = ngDevMode && 'To store the saved one, call put.';
        throw this.#refusal(localId, advised('is not local, or no longer.', advice));
      }
      const times = { asOf: runtime.clock.stamp(), madeAt: createdAt };
      const outcome = { id, localId, reply, base: reply, isOvertaken: false, apply: () => reply };
      return confirmation(this.context, { ...outcome, ...times }, cache.get(idKey(id)));
    });
  }

  /** What an update that has been saved makes of its item, local or not. */
  changesOf(outcome: Outcome): Change[] {
    const { locals, cache } = this.parts;
    const { id, base } = outcome;
    if (locals.get(id))
      return [locals.changeOf(id, this.#copyOf(id, outcome.apply(base), snapshotOf))];
    return confirmation(this.context, outcome, cache.get(idKey(id))).map((put) => {
      const errors: unknown[] = [];
      const given = put.items.map((it) => ({ ...it, before: clonable(it.before) }));
      const items = this.#copiesOf(given, errors);
      for (const error of errors) throw error;
      return { ...put, items };
    });
  }

  async isRemote(id: RemoteId): Promise<boolean> {
    const { pagers, type } = this.context;
    const { cache, locals } = this.parts;
    if (cache.get(idKey(id)) || locals.resolve(id) !== id) return true;
    if (pagers.inMemory(type).some(({ contents }) => contents.entries.find(id))) return true;
    return (await cache.restore([id])).length > 0;
  }

  /** A change beneath a create that is waiting would neither show nor be sent. */
  checkNotInOutbox(id: RemoteId): void {
    if (!this.parts.intents.createOf(idKey(id))) return;
    throw this.#refusal(
      id,
      advised('is waiting to be created.', ngDevMode && "Call the outbox's update."),
    );
  }

  /** Each slice is a task and a transaction. New rows go first in a list, so the last slice does here. */
  async #putInSlices(copies: readonly Copy[]): Promise<void> {
    const { log, type } = this.context;
    const settled = new Set<IdKey>();
    const failures: unknown[] = [];
    for (let end = copies.length, start = end; end > 0; end = start) {
      for (let size = 0; start > 0 && size < LOG_SIZE;) {
        size += Math.max(1, weightOf(copies[--start]?.item) / BYTES_PER_ID);
      }
      const slice = copies.slice(start, end).filter(({ id }) => !settled.has(idKey(id)));
      const put = putOf(
        this.context,
        slice.map((copy) => this.#withBefore(copy)),
      );
      const mark = log.mark();
      await log
        .make(put)
        .then(() => this.#checkMembership(put))
        .catch((error: unknown) => failures.push(error));
      // What has been done to an id since the call wins over the slices that are still to come.
      const later = mark.since(0).filter((it) => it.type === type);
      for (const id of later.flatMap((it) => idsOf(it) ?? [])) settled.add(idKey(id));
    }
    for (const failure of failures) throw failure;
  }

  #withBefore(given: Copy): PutItem {
    const { cache, echoes, intents } = this.parts;
    const copy = asPut(this.context, given, cache.get(idKey(given.id)));
    const localId = echoes.localIdOf(copy);
    // An echo takes the place that its local row has.
    if (localId !== undefined) {
      return { ...copy, madeAt: intents.find(idKey(localId), (it) => it.isNew)?.madeAt };
    }
    const old = affectsLists(this.context) ? cache.get(idKey(copy.id)) : undefined;
    if (!old) return copy;
    const item = isSameValue(old.item, copy.item) ? copy.item : old.item;
    return { ...copy, before: clonable({ item, asOf: old.asOf }) };
  }

  #mayBeEcho(copy: Copy): boolean {
    const { intents, echoes } = this.parts;
    const create = intents.createOf(idKey(copy.id));
    if (create) return Boolean(create.isSent);
    return !intents.isLocal(idKey(copy.id)) || echoes.localIdOf(copy) !== undefined;
  }

  #storeLocally(build: () => Change[] | Promise<Change[]>): Promise<void> {
    return this.context.log.store(() => this.parts.locals.load().then(build));
  }

  /** An item that cannot be cloned shows, and adds to the `errors`. */
  #copiesOf<T extends Copy>(given: readonly T[], errors: unknown[]): readonly T[] {
    try {
      return structuredClone(given);
    } catch (error) {
      const [only] = given;
      if (!only || given.length > 1) return given.flatMap((it) => this.#copiesOf([it], errors));
      this.parts.cache.set(given);
      errors.push(cannotClone(itemNameOf(this.context.definition, only.id), error));
      return [];
    }
  }

  /** What a call was given is what is stored, whatever becomes of the caller's object. */
  #copyOf(id: RemoteId, item: unknown, copy: (item: unknown) => unknown = structuredClone) {
    try {
      return copy(item);
    } catch (error) {
      throw cannotClone(itemNameOf(this.context.definition, id), error);
    }
  }

  /** A list whose `belongsTo` or `metaOf` throws has been marked stale. The caller should hear why. */
  #checkMembership({ items }: Put): void {
    const { pagers, type, definition } = this.context;
    for (const { identity, contents } of pagers.open(type)) {
      if (!contents.isStale || !identity.query) continue;
      try {
        for (const { item } of items) {
          definition.belongsTo?.(item, identity.query.params);
          definition.metaOf?.(item);
        }
      } catch (thrown) {
        throw toListError(thrown, `A list of "${type}", in belongsTo or metaOf`);
      }
    }
  }

  #refusal(id: RemoteId, problem: string): ListError {
    return new ListError('generic', `${itemNameOf(this.context.definition, id)} ${problem}`);
  }
}

/** An item that cannot be cloned shows, but is not stored, and must not keep its successor from being. */
function clonable(before: PutItem['before']): PutItem['before'] {
  try {
    return structuredClone(before) && before;
  } catch {
    return undefined;
  }
}
