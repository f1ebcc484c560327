import type { Needs } from '../items/collection-context';
import { itemNameOf } from '../items/collection-definition';
import type { Change } from '../model/change';
import { advised } from '../model/development';
import type { Async } from '../model/list-page';
import { isSameValue } from '../model/plain-value';
import { type IdKey, idKey, isSameId, type RemoteId } from '../model/remote-id';
import { firstValue } from '../requests/request';
import type { Outcome } from './confirmation';
import type { Intents } from './intents';

/** One call of `update`. */
interface Update {
  apply(item: unknown): unknown;
  readonly startedAt: number;
  isSaved: boolean;
  /** It is in the stored item, and stays here only to keep its order with an earlier one. */
  isStored?: boolean;
  /** The item was put after this update began, so its save's reply may be the older of the two. */
  isOvertaken: boolean;
  /** The update whose reply has taken this one's place. It is no longer applied. */
  passedBy?: Update;
}

/** An item with updates that are not all confirmed and stored. */
interface PendingItem {
  readonly id: RemoteId;
  /** The stamp of its first update. */
  readonly changedAt: number;
  /** The item as the store has it. */
  stored: unknown;
  /** That item, without the updates that are still here. */
  base: unknown;
  /** A save's reply that has yet to be stored. */
  reply?: { readonly item: unknown; readonly to: Update };
  updates: Update[];
  /** The reply, or else the base, with the updates. */
  shown: unknown;
  /** What is being stored. */
  storing?: Storing | undefined;
}

/** The changes that store some saved updates, and what the item is then. */
interface Storing extends Pick<PendingItem, 'base' | 'reply'> {
  readonly changes: readonly Change[];
  readonly item: unknown;
  readonly saved: readonly Update[];
  /** Those of them that no unsaved update comes before. */
  readonly leading: readonly Update[];
}

export interface UpdatesHost {
  isLocal(id: RemoteId): boolean;
  /** Resolves when the item's stored state has been read, if it is being read. */
  whenRead(id: RemoteId): Promise<unknown>;
  changesOf(outcome: Outcome): Change[];
}

/** Optimistic updates: an item's intents for as long as their saves take. */
export class ItemUpdates {
  readonly #pending = new Map<IdKey, PendingItem>();

  constructor(
    private readonly context: Needs<'log' | 'runtime' | 'line' | 'lifetime' | 'definition'>,
    private readonly intents: Intents,
    private readonly host: UpdatesHost,
  ) {}

  has(key: IdKey): boolean {
    return this.#pending.has(key);
  }

  all(): Pick<PendingItem, 'id' | 'stored'>[] {
    return [...this.#pending.values()];
  }

  /** Resolves with the item as saved. */
  async update(
    id: RemoteId,
    current: unknown,
    apply: (item: unknown) => unknown,
    save: (item: unknown) => Async<unknown>,
  ): Promise<unknown> {
    const { lifetime, line, runtime } = this.context;
    line.check();
    const startedAt = runtime.clock.stamp();
    const pending = this.#pending.get(idKey(id)) ?? {
      id,
      changedAt: startedAt,
      stored: current,
      base: current,
      updates: [],
      shown: current,
    };
    const changed = this.#checked(id, apply(pending.shown), 'change');
    const update: Update = { apply, startedAt, isSaved: false, isOvertaken: false };
    pending.updates.push(update);
    pending.shown = changed;
    this.#pending.set(idKey(id), pending);
    this.#announce(pending);

    let saved: unknown;
    try {
      const reply = await firstValue(save(changed), lifetime, 'save');
      saved = reply === undefined || reply === null ? undefined : this.#checked(id, reply, 'save');
    } catch (error) {
      pending.updates = pending.updates.filter((other) => other !== update);
      await this.#settle(pending).catch(() => undefined);
      throw error;
    }
    update.isSaved = true;
    // No server has seen what a local item has become meanwhile, so the update goes over that.
    if (saved !== undefined && !(update.isOvertaken && this.host.isLocal(id))) {
      if (isLatestReply(saved, update, baseOf(pending)))
        pending.reply = { item: saved, to: update };
      // The server's reply has all the updates up to this one in it, or has refused them.
      const earlier = pending.updates.slice(0, pending.updates.indexOf(update));
      for (const other of earlier) other.passedBy ??= update;
      update.passedBy = update;
    }
    await this.#settle(pending);
    return saved ?? changed;
  }

  /** An item has been stored, by the change that was `given` to storage, if this tab made it. */
  follow(id: RemoteId, item: unknown, given: Change | undefined, asOf?: number): void {
    const pending = this.#pending.get(idKey(id));
    if (given && pending?.storing?.changes.includes(given)) this.#take(pending, pending.storing);
    else this.rebase(id, item, asOf);
  }

  /** Another item has been stored under the updates. A local one is newer whenever it was made. */
  rebase(id: RemoteId, item: unknown, asOf = Infinity): void {
    const pending = this.#pending.get(idKey(id));
    if (!pending) return;
    pending.stored = pending.base = item;
    pending.updates = pending.updates.filter(({ isStored }) => !isStored);
    // The application has stored the very item that was shown, perhaps from `save`.
    const hasUpdates = isSameValue(item, pending.shown);
    for (const update of pending.updates) {
      update.isOvertaken ||= asOf > update.startedAt;
      if (hasUpdates && update.isOvertaken) update.passedBy ??= update;
      else if (this.host.isLocal(id)) update.passedBy = undefined;
    }
    if (pending.reply?.to.isOvertaken) pending.reply = undefined;
    this.#show(pending);
  }

  /** Their saves may still end, but change nothing. */
  drop(ids: readonly RemoteId[]): void {
    for (const id of ids) if (this.#pending.delete(idKey(id))) this.intents.set(id, 'update', []);
  }

  /** Stores what has been confirmed. It stays pending until then, so the row never steps back. */
  async #settle(pending: PendingItem): Promise<void> {
    const isCurrent = () => this.#pending.get(idKey(pending.id)) === pending;
    if (!isCurrent()) return;
    this.#show(pending);
    let storing: Storing | undefined;
    const build = async () => {
      await this.host.whenRead(pending.id);
      if (!isCurrent()) return [];
      storing = { ...storingOf(pending), changes: [] };
      const { item, saved, reply } = storing;
      // Only storing a local item shows whether another tab has changed it.
      const isSame = item === pending.stored && !this.host.isLocal(pending.id);
      if (isSame || (!reply && saved.every(({ isStored }) => isStored))) {
        this.#take(pending, storing);
        return [];
      }
      const changes = this.host.changesOf({
        id: pending.id,
        reply: item,
        isOvertaken: saved.some(({ isOvertaken, passedBy }) => isOvertaken && !passedBy),
        apply: () => item,
        base: pending.stored,
        asOf: Math.max(reply?.to.startedAt ?? 0, ...saved.map((it) => it.startedAt)),
        madeAt: pending.changedAt,
      });
      pending.storing = { ...storing, changes };
      return changes;
    };
    // If storing has failed, this rolls them back.
    await this.context.log.store(build).finally(() => storing && this.#end(pending, storing));
  }

  #take(pending: PendingItem, storing: Storing): void {
    Object.assign(pending, { stored: storing.item, base: storing.base });
    for (const update of storing.saved) update.isStored = true;
    pending.updates = pending.updates.filter((update) => !storing.leading.includes(update));
    this.#end(pending, storing);
  }

  #end(pending: PendingItem, { saved, reply }: Storing): void {
    pending.updates = pending.updates.filter((it) => it.isStored ?? !saved.includes(it));
    if (pending.reply === reply) pending.reply = undefined;
    this.#show(pending);
  }

  /** Ends the item's time here once nothing is left over the stored one. */
  #show(pending: PendingItem): void {
    if (this.#pending.get(idKey(pending.id)) !== pending) return;
    const base = baseOf(pending);
    const shown = applyAll(pending.updates, base);
    if (shown === base || !isSameValue(shown, pending.shown)) pending.shown = shown;
    const isOver = !pending.reply && pending.updates.every(({ isStored }) => isStored);
    if (isOver) this.drop([pending.id]);
    else this.#announce(pending);
  }

  #checked(id: RemoteId, item: unknown, from: string): unknown {
    const { definition } = this.context;
    const isItem = item !== undefined && item !== null;
    if (isItem && isSameId(definition.idOf(item), id)) return item;
    const advice =
      from === 'save' ? 'the saved item, or nothing' : 'a changed copy with the same id';
    throw new TypeError(
      advised(
        `${itemNameOf(definition, id)}: ${from} gave something else.`,
        ngDevMode && `Return ${advice}.`,
      ),
    );
  }

  #announce({ id, changedAt, stored, shown }: PendingItem): void {
    this.intents.set(id, 'update', [{ madeAt: changedAt, base: stored, apply: () => shown }]);
  }
}

function storingOf(pending: PendingItem): Omit<Storing, 'changes'> {
  const { updates, reply } = pending;
  const saved = updates.filter(({ isSaved }) => isSaved);
  const leading = saved.filter((update, index) => update === updates[index]);
  const base = applyAll(leading, baseOf(pending));
  return { saved, leading, base, reply, item: applyAll(saved.slice(leading.length), base) };
}

function baseOf({ reply, base }: PendingItem): unknown {
  return reply ? reply.item : base;
}

/** Of two replies that cross, the later save's wins, unless only the other has both updates. */
function isLatestReply(reply: unknown, update: Update, base: unknown): boolean {
  const has = (item: unknown, other: Update) =>
    isSameValue(applyAll([{ ...other, passedBy: undefined }], item), item);
  const { isOvertaken, passedBy } = update;
  return !isOvertaken && (!passedBy || (has(reply, passedBy) && !has(base, update)));
}

/** An update that no longer fits the item under it is left to its save to decide. */
function applyAll(updates: readonly Update[], base: unknown): unknown {
  return updates.reduce((item, update) => {
    try {
      return update.passedBy ? item : (update.apply(item) ?? item);
    } catch {
      return item;
    }
  }, base);
}
