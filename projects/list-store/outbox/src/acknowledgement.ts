import type { CollectionItems } from '../../src/collection/collection-items';
import type { Change, Copy, PutItem } from '../../src/model/change';
import { isSameValue } from '../../src/model/plain-value';
import { idKey, type RemoteId } from '../../src/model/remote-id';
import { patched } from './waiting-item';
import { sentBaseOf, type Write } from './write';
import type { Edit } from './write-tables';

/** The server has applied a write. */
export interface Success {
  readonly write: Write;
  /** The server's id for the item. */
  readonly id: RemoteId;
  /** The item as saved, if the reply had it. */
  readonly saved: unknown;
  /** What any tab has done since this attempt began. */
  readonly since: readonly Change[];
}

type Items = Pick<CollectionItems, 'type' | 'definition' | 'maker'>;

/**
 * One transaction takes the write out and puts its result in, so that the row never steps back.
 * `later` has the item's other writes, and `stored` its copy.
 */
export function acknowledgement(
  items: Items,
  success: Success,
  later: readonly Write[],
  stored: Copy | undefined,
): Edit {
  const { write, id, saved } = success;
  const { type, definition } = items;
  if (write.kind === 'delete') {
    return { removed: [write], changes: [{ kind: 'remove', type, ids: [id] }] };
  }
  const below = write.overwrites ?? write.base?.item;
  const item = saved ?? (below === undefined ? undefined : patched(below, write));
  const base = { item, cacheVersion: definition.cacheVersion, isOwn: true };
  const moved = later.flatMap((it, index) => {
    const isRebased = index === 0 && item !== undefined;
    const formBase = item !== undefined && hasFormOn(write, it, later) ? item : it.formBase;
    if (index > 0 && write.kind !== 'create' && formBase === it.formBase) return [];
    const rebased = isRebased && { base, overwrites: undefined };
    return { ...it, id, formBase, isLocal: undefined, ...rebased };
  });
  const edit = { removed: [write], writes: moved };
  const copy = resultOf(items, success, stored);
  if (!copy) return edit;
  if (write.kind === 'update') return { ...edit, changes: putsOf(items, copy, write, stored) };
  const fate = { localId: write.id, id, createdAt: write.madeAt };
  const put = items.maker.putOf([{ ...copy, before: { item: undefined } }]);
  return { ...edit, fate, changes: [{ ...put, affectsLists: true, promotion: fate }] };
}

/** Whether the form of a later write began on what `write` was made over, but for the user's own edits. */
function hasFormOn(write: Write, { formBase }: Write, later: readonly Write[]): boolean {
  if (formBase === undefined) return false;
  const edited = (item: unknown) => [write, ...later].reduce(patched, item);
  return [sentBaseOf(write), write.formBase].some((it) =>
    isSameValue(edited(it), edited(formBase)),
  );
}

/** Whether the stored copy may be later than the reply, so that only the server knows the truth. */
export function isOvertaken(type: string, success: Success, stored: Copy | undefined): boolean {
  const { write, id, saved, since } = success;
  if (!stored || [saved, write.base?.item].some((it) => isSameValue(it, stored.item))) return false;
  // The reply to a repeat may be the first attempt's, which the server has kept.
  if (write.attempts !== 1 && stored.asOf > Number(write.triedAt)) return true;
  return since.some(
    (it) => it.kind === 'put' && it.type === type && it.items.some((put) => isSameId(put.id, id)),
  );
}

function resultOf(
  { type, definition }: Items,
  success: Success,
  stored: Copy | undefined,
): Copy | undefined {
  const { write, id, saved, since } = success;
  const isRemoved = since.some(
    (it) => it.kind === 'remove' && it.type === type && it.ids.some((gone) => isSameId(gone, id)),
  );
  if (isRemoved && write.kind === 'update') return undefined;
  // Like any reply, it is no newer than its first request.
  const asOf = Number(write.triedAt);
  if (saved !== undefined && !isOvertaken(type, success, stored)) {
    return { id, item: saved, version: definition.versionOf?.(saved), asOf };
  }
  const below = stored?.item ?? baseOf(write, definition.cacheVersion);
  if (below === undefined) return undefined;
  // A guess has no version, so that the next refresh fetches the truth.
  return {
    id,
    item: write.kind === 'update' ? patched(below, write) : below,
    version: undefined,
    asOf,
  };
}

/** A list may know the item as the user saw it, or as it is stored now. Each must see the change. */
function putsOf(
  { definition, maker }: Items,
  copy: Copy,
  write: Write,
  stored: Copy | undefined,
): Change[] {
  const base = baseOf(write, definition.cacheVersion) ?? stored?.item;
  const befores = stored && !isSameValue(base, stored.item) ? [base, stored.item] : [base];
  return befores.map((item) => {
    const put: PutItem = item === undefined ? copy : { ...copy, before: { item } };
    return maker.putOf([put]);
  });
}

function baseOf({ base }: Write, cacheVersion: unknown): unknown {
  return base?.cacheVersion === cacheVersion ? base?.item : undefined;
}

function isSameId(a: RemoteId, b: RemoteId): boolean {
  return idKey(a) === idKey(b);
}
