import { type IdKey, idKey, type RemoteId } from '../model/remote-id';

/** What the user has selected. Immutable. */
export interface Choice {
  readonly isAll: boolean;
  /** The selected ids, or with `isAll` the exceptions. */
  readonly marked: ReadonlyMap<IdKey, RemoteId>;
  /** Ids whose rows have left the list. They do not count until they are back, as after an undo. */
  readonly absent: ReadonlySet<IdKey>;
  /** Where a range begins. */
  readonly anchor?: RemoteId | undefined;
  /** What the last range from the anchor has added. The next one takes it back. */
  readonly range: readonly RemoteId[];
}

export function choiceOf(ids: readonly RemoteId[], isAll = false): Choice {
  return { isAll, marked: byKey(ids), absent: new Set(), anchor: ids.at(-1), range: [] };
}

export function includes({ isAll, marked, absent }: Choice, id: RemoteId): boolean {
  return marked.has(idKey(id)) !== isAll && !absent.has(idKey(id));
}

export function markedIds({ marked, absent }: Choice): RemoteId[] {
  return [...marked.values()].filter((id) => !absent.has(idKey(id)));
}

export function toggled(choice: Choice, id: RemoteId): Choice {
  return { ...withSelected(choice, [id], !includes(choice, id)), anchor: id, range: [] };
}

/** Selects a range in place of the last one. */
export function withRange(choice: Choice, anchor: RemoteId, ids: readonly RemoteId[]): Choice {
  const isSameAnchor = choice.anchor === anchor;
  const base = isSameAnchor ? withSelected(choice, choice.range, false) : choice;
  const added = ids.filter((id) => !includes(base, id));
  return { ...withSelected(base, added, true), range: isSameAnchor ? added : choice.range };
}

export function withoutIds(choice: Choice, ids: readonly RemoteId[]): Choice {
  const gone = byKey(ids);
  return withIdsMapped(choice, (id) => (gone.has(idKey(id)) ? undefined : id));
}

/** The same choice if no id changes. Undefined drops an id. */
export function withIdsMapped(choice: Choice, map: (id: RemoteId) => RemoteId | undefined): Choice {
  const ids = [...choice.marked.values()];
  const anchor = choice.anchor === undefined ? undefined : map(choice.anchor);
  if (anchor === choice.anchor && ids.every((id) => map(id) === id)) return choice;
  const mapped = (some: readonly RemoteId[]) => some.flatMap((id) => map(id) ?? []);
  return { ...choice, marked: byKey(mapped(ids)), anchor, range: mapped(choice.range) };
}

function withSelected(choice: Choice, ids: readonly RemoteId[], isSelected: boolean): Choice {
  const [marked, absent] = [new Map(choice.marked), new Set(choice.absent)];
  for (const id of ids) {
    if (isSelected === choice.isAll) marked.delete(idKey(id));
    else marked.set(idKey(id), id);
    absent.delete(idKey(id));
  }
  return { ...choice, marked, absent };
}

function byKey(ids: readonly RemoteId[]): Map<IdKey, RemoteId> {
  return new Map(ids.map((id) => [idKey(id), id]));
}
