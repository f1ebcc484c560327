import { type Definition, entryOf } from '../items/collection-definition';
import type { Order } from '../model/placing';
import { isSameValue } from '../model/plain-value';

/** An item that the application has changed. `before` is undefined if it was not known. */
export interface Transition {
  readonly before: unknown;
  readonly after: unknown;
  /** It was local, and showed in lists without being in them. */
  readonly wasLocal?: boolean;
}

/**
 * Only a change of mind counts. Where `belongsTo` says the same as before, the server has had the
 * last word, and it may know better: its search may match in ways that `belongsTo` cannot.
 */
export function moveOf(
  definition: Definition,
  params: unknown,
  { before, after, wasLocal }: Transition,
): 'enters' | 'leaves' | undefined {
  if (!definition.belongsTo) return wasLocal ? 'enters' : undefined;
  const belongs = definition.belongsTo(after, params);
  if (wasLocal) return belongs ? 'enters' : undefined;
  if (before !== undefined && !definition.belongsTo(before, params) === !belongs) return undefined;
  return belongs ? 'enters' : 'leaves';
}

/** Whether the change gives the item's entry another `meta`, or another place in the `order`. */
export function changesEntry(
  definition: Definition,
  { before, after }: Transition,
  order: Order | undefined,
): boolean {
  if (!definition.metaOf && !order) return false;
  if (before === undefined) return true;
  const entryFor = (item: unknown) => entryOf(definition, definition.idOf(after), item, 0);
  const [old, entry] = [entryFor(before), entryFor(after)];
  return !isSameValue(old.meta, entry.meta) || Boolean(order?.(old, entry));
}
