import type { Needs } from '../items/collection-context';
import { itemNameOf } from '../items/collection-definition';
import type { Change } from '../model/change';
import type { Async } from '../model/list-page';
import { isSameValue } from '../model/plain-value';
import { type IdKey, idKey, type RemoteId } from '../model/remote-id';
import { Tick } from '../model/tick';
import { firstValue } from '../requests/request';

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
export interface PendingItem {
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
}

/** What confirmed updates have made of an item. */
export interface Outcome {
  readonly item: unknown;
  readonly before: unknown;
  /** When the last of their saves began. Like any reply, it is no newer than its request. */
  readonly asOf: number;
  /** The item was put meanwhile, perhaps with the updates in it. Only the server knows. */
  readonly isGuess: boolean;
}

export interface UpdatesHost {
  isLocal(id: RemoteId): boolean;
  /** Resolves when the item's stored state has been read, if it is being read. */
  whenRead(id: RemoteId): Promise<unknown>;
  changeOf(outcome: Outcome): Change;
}

/**
 * Optimistic updates. They are kept apart from the stored item and applied over it, so rolling one
 * back is only to forget it, whatever has happened to the others.
 */
export class ItemUpdates {
  /** Fired when a pending item changes, which may move it between lists and sections. */
  readonly changes = new Tick();
  private readonly pending = new Map<IdKey, PendingItem>();
  /** For each outcome that is being stored, what to do when it is. */
  private readonly outcomes = new WeakMap<Change, () => void>();

  constructor(
    private readonly context: Needs<
      'log' | 'runtime' | 'line' | 'lifetime' | 'definition' | 'changes'
    >,
    private readonly host: UpdatesHost,
  ) {}

  get(key: IdKey): PendingItem | undefined {
    return this.pending.get(key);
  }

  keys(): Iterable<IdKey> {
    return this.pending.keys();
  }

  all(): PendingItem[] {
    return [...this.pending.values()];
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
    const pending = this.get(idKey(id)) ?? {
      id,
      changedAt: startedAt,
      stored: current,
      base: current,
      updates: [],
      shown: current,
    };
    const changed = this.checked(id, apply(pending.shown), 'change');
    const update: Update = { apply, startedAt, isSaved: false, isOvertaken: false };
    pending.updates.push(update);
    pending.shown = changed;
    this.pending.set(idKey(id), pending);
    this.announce();

    let saved: unknown;
    try {
      const reply = await firstValue(save(changed), lifetime, 'save');
      saved = reply === undefined || reply === null ? undefined : this.checked(id, reply, 'save');
    } catch (error) {
      pending.updates = pending.updates.filter((other) => other !== update);
      await this.settle(pending).catch(() => undefined);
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
    await this.settle(pending);
    return saved ?? changed;
  }

  /** False if the change that was `given` to storage is not the outcome of an update. */
  takeOutcome(given: Change | undefined): boolean {
    const take = given && this.outcomes.get(given);
    take?.();
    return take !== undefined;
  }

  /** Another item has been stored under the updates. A local one is newer whenever it was made. */
  rebase(id: RemoteId, item: unknown, asOf = Infinity): void {
    const pending = this.get(idKey(id));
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
    this.show(pending);
  }

  /** Their saves may still end, but change nothing. */
  drop(ids: readonly RemoteId[]): void {
    if (ids.filter((id) => this.pending.delete(idKey(id))).length > 0) this.announce();
  }

  /** Stores what has been confirmed. It stays pending until then, so the row never steps back. */
  private async settle(pending: PendingItem): Promise<void> {
    const isCurrent = () => this.get(idKey(pending.id)) === pending;
    if (!isCurrent()) return;
    this.show(pending);
    let end: (() => void) | undefined;
    const build = async () => {
      await this.host.whenRead(pending.id);
      if (!isCurrent()) return undefined;
      const { updates, reply } = pending;
      const saved = updates.filter(({ isSaved }) => isSaved);
      const leading = saved.filter((update, index) => update === updates[index]);
      const base = applyAll(leading, baseOf(pending));
      const item = applyAll(saved.slice(leading.length), base);
      // If storing has failed, this rolls them back.
      end = () => {
        pending.updates = pending.updates.filter((it) => it.isStored ?? !saved.includes(it));
        if (pending.reply === reply) pending.reply = undefined;
        this.show(pending);
      };
      const take = () => {
        Object.assign(pending, { stored: item, base });
        for (const update of saved) update.isStored = true;
        pending.updates = pending.updates.filter((update) => !leading.includes(update));
        end?.();
      };
      // Only storing a local item shows whether another tab has changed it.
      const isSame = item === pending.stored && !this.host.isLocal(pending.id);
      if (isSame || (!reply && saved.every(({ isStored }) => isStored))) {
        take();
        return undefined;
      }
      const isGuess = saved.some(({ isOvertaken, passedBy }) => isOvertaken && !passedBy);
      const asOf = Math.max(reply?.to.startedAt ?? 0, ...saved.map((it) => it.startedAt));
      const change = this.host.changeOf({ item, before: pending.stored, asOf, isGuess });
      this.outcomes.set(change, take);
      return change;
    };
    await this.context.log.store(build).finally(() => end?.());
  }

  /** Ends the item's time here once nothing is left over the stored one. */
  private show(pending: PendingItem): void {
    if (this.get(idKey(pending.id)) !== pending) return;
    const base = baseOf(pending);
    const shown = applyAll(pending.updates, base);
    if (shown === base || !isSameValue(shown, pending.shown)) pending.shown = shown;
    const isOver = !pending.reply && pending.updates.every(({ isStored }) => isStored);
    if (isOver) this.pending.delete(idKey(pending.id));
    this.announce();
  }

  private checked(id: RemoteId, item: unknown, from: string): unknown {
    const { definition } = this.context;
    const isItem = item !== undefined && item !== null;
    if (isItem && idKey(definition.idOf(item)) === idKey(id)) return item;
    const advice =
      from === 'save' ? 'the saved item, or nothing' : 'a changed copy with the same id';
    throw new TypeError(
      `${itemNameOf(definition, id)}: ${from} gave something else. Return ${advice}.`,
    );
  }

  private announce(): void {
    this.changes.fire();
    this.context.changes.fire();
  }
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
