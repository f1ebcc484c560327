import { isSameValue } from '../model/plain-value';
import type { Definition } from '../items/collection-definition';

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

export function changesMeta(definition: Definition, { before, after }: Transition): boolean {
  if (!definition.metaOf) return false;
  return before === undefined || !isSameValue(definition.metaOf(before), definition.metaOf(after));
}
