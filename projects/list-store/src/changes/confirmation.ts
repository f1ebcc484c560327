import type { Needs } from '../items/collection-context';
import type { Copy, Put, PutItem } from '../model/change';
import { overlaid } from '../model/overlay';
import { isSameValue } from '../model/plain-value';
import type { RemoteId } from '../model/remote-id';

/** An intent that the server has accepted. */
export interface Outcome {
  readonly id: RemoteId;
  /** The item as the server gave it back, if it did. */
  readonly reply: unknown;
  /** The item was put while the request was under way, so the reply may be the older of the two. */
  readonly isOvertaken: boolean;
  /** Makes the intent again, for when the reply cannot be used. */
  apply(item: unknown): unknown;
  /** The item as the user saw it. */
  readonly base: unknown;
  /** When the request began. Like any reply, the result is no newer than that. */
  readonly asOf: number;
  readonly madeAt: number;
  /** For a create or a draft. */
  readonly localId?: RemoteId | undefined;
}

/** The one way from an intent to a confirmed item. `stored` is the confirmed one until now. */
export function confirmation(
  context: Needs<'type' | 'definition' | 'runtime'>,
  outcome: Outcome,
  stored: Copy | undefined,
): Put[] {
  const { id, reply, base, asOf, madeAt, localId } = outcome;
  const isGuess = reply === undefined || outcome.isOvertaken;
  const below = stored?.item ?? base;
  if (isGuess && below === undefined) return [];
  const item = isGuess ? outcome.apply(below) : reply;
  // A guess has no version, so that the next refresh fetches the truth.
  const version = isGuess ? undefined : context.definition.versionOf?.(item);
  const copy = asPut(context, { id, item, version, asOf }, stored);
  const putAfter = (before: PutItem['before']) => putOf(context, [{ ...copy, madeAt, before }]);
  if (localId !== undefined) {
    const promotion = { localId, id, createdAt: madeAt };
    const acknowledgedAt = context.runtime.clock.stamp();
    return [{ ...putAfter({}), affectsLists: true, promotion, acknowledgedAt }];
  }
  // A list may know the item as the user saw it, or as it is stored now. Each must see the change.
  const isApart = base !== undefined && !isSameValue(base, stored?.item);
  const befores = [
    isApart ? { item: base } : [],
    stored ? { item: below, asOf: stored.asOf } : [],
  ].flat();
  return affectsLists(context) && befores.length > 0
    ? befores.map(putAfter)
    : [putAfter(undefined)];
}

/** With `summaries`, what is put may be one, and so goes over the stored item. */
export function asPut(
  { definition }: Needs<'definition'>,
  copy: Copy,
  stored: Copy | undefined,
): Copy {
  return definition.summaries ? overlaid(stored, { ...copy, wholeAt: 0 }) : copy;
}

export function putOf(context: Needs<'type' | 'definition'>, items: readonly PutItem[]): Put {
  const { type, definition } = context;
  const { cacheVersion } = definition;
  return { kind: 'put', type, cacheVersion, items, affectsLists: affectsLists(context) };
}

export function affectsLists({ definition }: Needs<'definition'>): boolean {
  return 'belongsTo' in definition || 'metaOf' in definition || 'compare' in definition;
}
