import type { WaitingItem } from '../../src/changes/waiting-items';
import type { CacheVersion } from '../../src/model/change';
import { isSameValue } from '../../src/model/plain-value';
import { shownDataOf, type Write } from './write';

/** What one item's writes make of it. While that is equal to what `shown`, it stays that object. */
export function waitingItemOf(
  writes: readonly Write[],
  cacheVersion: CacheVersion,
  shown: unknown,
): WaitingItem | undefined {
  const [first] = writes;
  if (!first) return undefined;
  const isNew = first.kind === 'create';
  const isDeleted = writes.some(({ kind, isRefused }) => kind === 'delete' && !isRefused);
  const stored = first.base?.cacheVersion === cacheVersion ? first.base?.item : undefined;
  const base = isNew ? shownDataOf(first) : stored;
  const patches = writes.filter(({ kind }) => kind === 'update');
  let last: { below: unknown; item: unknown } | undefined;
  return {
    id: first.id,
    changedAt: first.madeAt,
    isNew,
    isDeleted,
    isOfOtherShape: writes.some((it) => it.cacheVersion !== cacheVersion),
    isMissing: first.kind === 'update' && first.failure?.type === 'not-found',
    lists: patches[0]?.lists ?? [],
    base,
    over(given) {
      const below = isNew ? base : (given ?? base);
      if (isDeleted || below === undefined) return undefined;
      if (last?.below !== below) {
        const item = patches.reduce(patched, below);
        shown = isSameValue(item, shown) ? shown : item;
        last = { below, item: shown };
      }
      return last.item;
    },
  };
}

export function patched(item: unknown, write: Pick<Write, 'data'>): unknown {
  return { ...(item as object), ...shownDataOf(write) };
}
