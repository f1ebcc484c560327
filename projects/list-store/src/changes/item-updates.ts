import type { Async } from '../model/list-page';
import { isSameValue } from '../model/plain-value';
import { type IdKey, idKey, type RemoteId } from '../model/remote-id';
import { Tick } from '../model/tick';
import { firstValue } from '../paging/request';
import type { CollectionContext } from '../items/collection-context';
import { itemNameOf } from '../items/collection-definition';

interface Change {
  apply(item: unknown): unknown;
  isSaved: boolean;
  /** The item was put after this change began, so its save's reply may be the older of the two. */
  isOvertaken: boolean;
  /** The change whose reply has taken this one's place. It is no longer applied. */
  passedBy?: Change;
}

/** An item with changes that the server has not all confirmed. */
export interface PendingItem {
  readonly id: RemoteId;
  /** What the server is known to have. */
  base: unknown;
  changes: Change[];
  /** `base` with the changes. */
  shown: unknown;
  stored?: Promise<unknown>;
}

/**
 * Optimistic updates. They are kept apart from the stored item and applied over it, so rolling one
 * back is only to forget it, whatever has happened to the others.
 */
export class ItemUpdates {
  /** Fired when a pending item changes, which may move it between lists and sections. */
  readonly changes = new Tick();
  private readonly pending = new Map<IdKey, PendingItem>();

  constructor(
    private readonly context: CollectionContext,
    private readonly commit: (item: unknown, isGuess: boolean) => Promise<void>,
  ) {}

  get(key: IdKey): PendingItem | undefined {
    return this.pending.get(key);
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
    const { user } = this.context;
    const pending = this.get(idKey(id)) ?? { id, base: current, changes: [], shown: current };
    const changed = this.checked(id, apply(pending.shown), 'change');
    const change: Change = { apply, isSaved: false, isOvertaken: false };
    pending.changes.push(change);
    pending.shown = changed;
    this.pending.set(idKey(id), pending);
    this.announce();

    let saved: unknown;
    try {
      const reply = await firstValue(save(changed), user, 'save');
      saved = reply === undefined || reply === null ? undefined : this.checked(id, reply, 'save');
    } catch (error) {
      pending.changes = pending.changes.filter((other) => other !== change);
      await this.settle(pending, pending.base).catch(() => undefined);
      throw error;
    }
    change.isSaved = true;
    const isLatest = saved !== undefined && isLatestReply(saved, change, pending.base);
    if (saved !== undefined) {
      // The server's reply has all the changes up to this one in it, or has refused them.
      const earlier = pending.changes.slice(0, pending.changes.indexOf(change));
      for (const other of earlier) other.passedBy ??= change;
      change.passedBy = change;
    }
    await this.settle(pending, isLatest ? saved : pending.base);
    return saved ?? changed;
  }

  /** The application has stored a newer item under the changes. */
  rebase(id: RemoteId, item: unknown): void {
    const pending = this.get(idKey(id));
    if (!pending) return;
    for (const change of pending.changes) change.isOvertaken = true;
    this.show(pending, item);
  }

  /** Their saves may still end, but change nothing. */
  drop(ids: readonly RemoteId[] = this.all().map(({ id }) => id)): void {
    if (ids.filter((id) => this.pending.delete(idKey(id))).length > 0) this.announce();
  }

  /** Folds the leading saved changes into `base`, and stores that if it is news. */
  private async settle(pending: PendingItem, base: unknown): Promise<void> {
    if (this.get(idKey(pending.id)) !== pending) return;
    const unsaved = pending.changes.findIndex(({ isSaved }) => !isSaved);
    const confirmed = pending.changes.splice(0, unsaved < 0 ? Infinity : unsaved);
    const next = applyAll(confirmed, base);
    // The put may have had these changes in it already. Only the server knows.
    const isGuess = confirmed.some(({ isOvertaken, passedBy }) => isOvertaken && !passedBy);
    const committed = next === pending.base ? undefined : this.commit(next, isGuess);
    this.show(pending, next);
    // The item stays pending until it is stored, or the next update would start from the old one.
    const stored = (pending.stored = Promise.allSettled([pending.stored, committed]));
    await stored;
    const isOver = pending.stored === stored && pending.changes.length === 0;
    if (isOver && this.get(idKey(pending.id)) === pending) this.drop([pending.id]);
    await committed;
  }

  private show(pending: PendingItem, base: unknown): void {
    const shown = applyAll(pending.changes, base);
    pending.base = base;
    if (shown === base || !isSameValue(shown, pending.shown)) pending.shown = shown;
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

/** Of two replies that cross, the later save's wins, unless only the other has both changes. */
function isLatestReply(reply: unknown, change: Change, base: unknown): boolean {
  const has = (item: unknown, other: Change) =>
    isSameValue(applyAll([{ ...other, passedBy: undefined }], item), item);
  const { isOvertaken, passedBy } = change;
  return !isOvertaken && (!passedBy || (has(reply, passedBy) && !has(base, change)));
}

/** A change that no longer fits the item under it is left to its save to decide. */
function applyAll(changes: readonly Change[], base: unknown): unknown {
  return changes.reduce((item, change) => {
    try {
      return change.passedBy ? item : (change.apply(item) ?? item);
    } catch {
      return item;
    }
  }, base);
}
