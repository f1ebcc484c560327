import type { Entry } from '../model/entry-chunk';
import { toListError } from '../model/list-error';
import { isSameValue } from '../model/plain-value';
import type { RemoteId } from '../model/remote-id';
import { withMetas, withPinned } from '../paging/list-edits';
import type { ListChange } from '../paging/pager-registry';
import type { Definition } from '../items/collection-definition';

/** An item that the application has changed. `before` is undefined if it was not known. */
export interface Transition {
  readonly id: RemoteId;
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

export function entryOf(
  definition: Definition,
  id: RemoteId,
  item: unknown,
  seenAt: number,
): Entry {
  return { id, version: definition.versionOf?.(item), meta: definition.metaOf?.(item), seenAt };
}

export function changesMeta(definition: Definition, { before, after }: Transition): boolean {
  if (!definition.metaOf) return false;
  return before === undefined || !isSameValue(definition.metaOf(before), definition.metaOf(after));
}

/** Moves the items into and out of a list. `transitions` is asked anew for each list. */
export function followTransitions(
  definition: Definition,
  transitions: () => readonly Transition[],
  at: number,
): ListChange {
  return ({ key, query, cacheVersion }) => {
    if (!query || cacheVersion !== definition.cacheVersion) return undefined;
    const all = transitions();
    const moves = all.map((transition) => {
      try {
        return moveOf(definition, query.params, transition);
      } catch (thrown) {
        throw toListError(thrown, `List ${key}, in belongsTo`);
      }
    });
    const toEntry = ({ id, after }: Transition) => entryOf(definition, id, after, at);
    const leaving = all.filter((_, i) => moves[i] === 'leaves').map(({ id }) => id);
    const entering = all.filter((_, i) => moves[i] === 'enters').map(toEntry);
    const metas = all.filter((it) => changesMeta(definition, it)).map(toEntry);
    if (leaving.length + entering.length + metas.length === 0) return undefined;
    return (pager) => {
      pager.amend(metas);
      return Promise.all([
        pager.remove(leaving),
        pager.edit((list) => withMetas(withPinned(list, entering), metas)),
      ]);
    };
  };
}
