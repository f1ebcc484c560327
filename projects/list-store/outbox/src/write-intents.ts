import type { Intent } from '../../src/changes/intents';
import type { CacheVersion } from '../../src/model/change';
import { shownDataOf, type Write } from './write';

/** What one item's writes make of it, in order. */
export function intentsOf(writes: readonly Write[], cacheVersion: CacheVersion): Intent[] {
  return writes.map((write, at) => {
    const { kind, madeAt, isRefused, failure } = write;
    const common = { madeAt, isOfOtherShape: write.cacheVersion !== cacheVersion };
    if (kind === 'create') {
      const isSent = write.triedAt !== undefined;
      return { ...common, isNew: true, isSent, apply: () => shownDataOf(write) };
    }
    const base = at === 0 ? baseOf(write, cacheVersion) : undefined;
    if (kind === 'delete') {
      const hidesUntil = isRefused ? undefined : Infinity;
      return { ...common, base, hidesUntil, apply: (item) => (isRefused ? item : undefined) };
    }
    const isMissing = at === 0 && failure?.type === 'not-found';
    const apply = (item: unknown) => (item === undefined ? item : patched(item, write));
    return { ...common, base, isMissing, keptIn: write.lists, apply };
  });
}

export function baseOf({ base }: Write, cacheVersion: CacheVersion): unknown {
  return base?.cacheVersion === cacheVersion ? base?.item : undefined;
}

export function patched(item: unknown, write: Pick<Write, 'data'>): unknown {
  return { ...(item as object), ...shownDataOf(write) };
}
