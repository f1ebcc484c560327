import type { OutboxPort } from '../../src/collection/outbox-port';
import type { Change } from '../../src/model/change';
import { isSameValue } from '../../src/model/plain-value';
import { isSameId, type RemoteId } from '../../src/model/remote-id';
import { sentBaseOf, type Write } from './write';
import { baseOf, patched } from './write-intents';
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

/**
 * One transaction takes the write out and puts its result in, so that the row never steps back.
 * `later` has the item's other writes.
 */
export function acknowledgement(port: OutboxPort, success: Success, later: readonly Write[]): Edit {
  const { write, id, saved } = success;
  const { type, definition, runtime } = port.context;
  if (write.kind === 'delete') {
    const acknowledgedAt = runtime.clock.stamp();
    return { removed: [write], changes: [{ kind: 'remove', type, ids: [id], acknowledgedAt }] };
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
  const isCreate = write.kind === 'create';
  const isRemoved = success.since.some(
    (it) => it.kind === 'remove' && it.type === type && it.ids.some((gone) => isSameId(gone, id)),
  );
  if (isRemoved && !isCreate) return { removed: [write], writes: moved };
  const changes = port.confirm({
    id,
    localId: isCreate ? write.id : undefined,
    reply: saved,
    isOvertaken: isOvertaken(port, success),
    apply: (stored) => (isCreate ? stored : patched(stored, write)),
    base: baseOf(write, definition.cacheVersion),
    asOf: Number(write.triedAt),
    madeAt: write.madeAt,
  });
  const fate = isCreate ? { localId: write.id, id, createdAt: write.madeAt } : undefined;
  return { removed: [write], writes: moved, fate, changes };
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
export function isOvertaken(port: OutboxPort, success: Success): boolean {
  const { write, id, saved, since } = success;
  const [{ type }, { confirmed: stored }] = [port.context, port.known(id)];
  if (!stored || [saved, write.base?.item].some((it) => isSameValue(it, stored.item))) return false;
  // The reply to a repeat may be the first attempt's, which the server has kept.
  if (write.attempts !== 1 && stored.asOf > Number(write.triedAt)) return true;
  return since.some(
    (it) => it.kind === 'put' && it.type === type && it.items.some((put) => isSameId(put.id, id)),
  );
}
