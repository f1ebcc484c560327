import type { CacheVersion } from '../model/change';
import { advised } from '../model/development';
import { isSameId, type RemoteId } from '../model/remote-id';
import type { Needs } from './collection-context';
import { checkedIdOf, itemNameOf } from './collection-definition';

/** A local item in today's shape. If `upgradeLocal` fails, it stays as it is, and is not lost. */
export function upgradeLocal(
  { definition, runtime }: Needs<'definition' | 'runtime'>,
  id: RemoteId,
  item: unknown,
  from: CacheVersion,
): unknown {
  const to = definition.cacheVersion;
  // A tab of an earlier release may meet a later one's draft.
  const isLater = typeof from === 'number' && typeof to === 'number' && from > to;
  if (from === to || isLater || !definition.upgradeLocal) return item;
  try {
    const upgraded = definition.upgradeLocal(structuredClone(item), from);
    if (isSameId(checkedIdOf(definition, upgraded), id)) return structuredClone(upgraded);
    throw new TypeError(advised('it gave another id.', ngDevMode && 'Keep the id.'));
  } catch (cause) {
    const problem = `keeps its old shape, as upgradeLocal failed: ${String(cause)}`;
    runtime.report(new Error(`${itemNameOf(definition, id)} ${problem}`, { cause }));
    return item;
  }
}
