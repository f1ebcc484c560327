import type { Entry } from './entry-chunk';
import { type IdKey, idKey, type RemoteId } from './remote-id';

export type CacheVersion = string | number | undefined;

/** An item as the server had it at one moment. */
export interface Copy {
  readonly id: RemoteId;
  readonly item: unknown;
  readonly version: Entry['version'];
  /** The stamp of the request that brought it, or of the `put`. */
  readonly asOf: number;
  /** With `summaries`: when the whole item was last fetched, if that is not `asOf`. 0 if it is due. */
  readonly wholeAt?: number | undefined;
}

export interface PutItem extends Copy {
  /** What it replaces. Lists ignore the item until this is known, at the latest when it is stored. */
  readonly before?: Partial<Pick<Copy, 'item' | 'asOf'>>;
  /** When the user made the change, if that was before `asOf`. A row that shows already keeps its place. */
  readonly madeAt?: number;
}

/** A local item that has become a remote one. Its row keeps the key and place that it had. */
export interface Promotion {
  readonly localId: RemoteId;
  readonly id: RemoteId;
  readonly createdAt: number;
}

export interface Put {
  readonly kind: 'put';
  readonly type: string;
  readonly cacheVersion: CacheVersion;
  readonly items: readonly PutItem[];
  /** False if no list depends on what is in an item, so that `before` is not needed. */
  readonly affectsLists: boolean;
  readonly promotion?: Promotion;
  /** For a create: when the server acknowledged it. */
  readonly acknowledgedAt?: number;
  /** The promoted item was never on disk, so that memory can stand in for it. */
  readonly wasUnstored?: boolean;
}

export interface Removal {
  readonly kind: 'remove';
  readonly type: string;
  readonly ids: readonly RemoteId[];
  /** For the outbox's delete: when the server acknowledged it. */
  readonly acknowledgedAt?: number;
  /** What this tab knew of the items. It is never stored, as the log keeps no deleted text. */
  readonly copies?: ReadonlyMap<IdKey, Copy | undefined>;
}

/** One step of the outbox. It has more fields, which only the outbox reads. */
export interface WritesStep {
  readonly kind: 'writes';
  readonly type: string;
  readonly writes: readonly { readonly key: string }[];
  readonly removed: readonly { readonly key: string }[];
}

export interface LocalChange {
  readonly kind: 'local';
  readonly type: string;
  readonly id: RemoteId;
  /** Undefined removes the local item. */
  readonly item: unknown;
  readonly cacheVersion?: CacheVersion;
  readonly createdAt: number;
}

/** Something that the application has done. It is part of the stored format. */
export type Change =
  | Put
  | LocalChange
  | Removal
  | WritesStep
  /** The server will not show these items to this user. Their ids stay in their lists. */
  | { readonly kind: 'denied'; readonly type: string; readonly ids: readonly RemoteId[] }
  /** With `except`, it spares those lists, and any that a tab has open when it hears. */
  | { readonly kind: 'stale'; readonly type: string; readonly except?: readonly string[] }
  /** A download has been added, removed or checked. */
  | { readonly kind: 'download'; readonly type: string }
  /** Stands for changes that the log no longer has. `isLost` if removals were among them. */
  | { readonly kind: 'gap'; readonly type: string; readonly isLost: boolean }
  | { readonly kind: 'drop-cache'; readonly type?: undefined }
  | { readonly kind: 'clear'; readonly type?: undefined };

export function concerns(change: Change, type: string): boolean {
  return (change.type ?? type) === type;
}

/** Only this browser has it, so memory may not stand in for the disk. */
export function isUsersData(change: Change): boolean {
  if (change.kind === 'put') return change.promotion !== undefined && !change.wasUnstored;
  return change.kind === 'local' || change.kind === 'writes';
}

/** Whether an item from before it may no longer be shown. */
export function takesAway(change: Change): boolean {
  return change.kind === 'gap'
    ? change.isLost
    : change.kind === 'remove' || change.kind === 'denied' || change.type === undefined;
}

/** Undefined if the change may have touched any id. */
export function idsOf(change: Change): readonly RemoteId[] | undefined {
  switch (change.kind) {
    case 'put':
      return [
        ...change.items.map(({ id }) => id),
        ...(change.promotion ? [change.promotion.localId] : []),
      ];
    case 'local':
      return [change.id];
    case 'remove':
    case 'denied':
      return change.ids;
    case 'stale':
    case 'download':
    case 'writes':
      return [];
    case 'gap':
    case 'drop-cache':
    case 'clear':
      return undefined;
  }
}

/** Tells whether any of the changes has touched an id of the type. */
export function touchedBy(changes: readonly Change[], type: string): (id: RemoteId) => boolean {
  const keys = new Set<IdKey>();
  for (const change of changes.filter((it) => concerns(it, type))) {
    const ids = idsOf(change);
    if (!ids) return () => true;
    for (const id of ids) keys.add(idKey(id));
  }
  return (id) => keys.has(idKey(id));
}

/** The change without the ids that `later` changes have settled. */
export function yieldingTo(later: readonly Change[], change: Change): Change {
  if (change.kind === 'put') {
    const isSettled = touchedBy(later, change.type);
    return { ...change, items: change.items.filter(({ id }) => !isSettled(id)) };
  }
  if (change.kind !== 'remove') return change;
  // A put that may be outdated is left to the server, but a removed id seldom returns.
  const isSettled = touchedBy(later.filter(idsOf), change.type);
  return { ...change, ids: change.ids.filter((id) => !isSettled(id)) };
}

/** Parts that together have the change's effect, in this order. None if it cannot be divided. */
export function halvesOf(change: Change): Change[] {
  if (change.kind !== 'put' || change.items.length < 2) return [];
  const middle = change.items.length >> 1;
  // New rows go first in a list, so the later half does here.
  const halves = [change.items.slice(middle), change.items.slice(0, middle)];
  return halves.map((items) => ({ ...change, items }));
}

/** A put that turns out to come after `earlier` changes no longer knows what it replaces. */
export function unsureAfter<T extends Change>(earlier: readonly Change[], change: T): T {
  if (change.kind !== 'put' || !change.affectsLists || change.promotion) return change;
  const isChanged = touchedBy(earlier, change.type);
  if (!change.items.some(({ id }) => isChanged(id))) return change;
  const items = change.items.map((it) => (isChanged(it.id) ? { ...it, before: undefined } : it));
  return { ...change, items };
}
