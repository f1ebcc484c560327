import type { Copy } from '../model/change';
import { advised, type DevText } from '../model/development';
import { ListError } from '../model/list-error';
import { isArray } from '../model/plain-value';
import { type IdKey, idKey, type RemoteId } from '../model/remote-id';
import { firstValue, request } from '../requests/request';
import type { Needs } from './collection-context';
import { checkedIdOf, itemNameOf } from './collection-definition';

export type RequestContext = Needs<
  'runtime' | 'log' | 'line' | 'gate' | 'type' | 'definition' | 'config'
>;

export interface Batch {
  readonly ids: readonly RemoteId[];
  /** The version that the lists give each id. */
  readonly expected: ReadonlyMap<IdKey, Copy['version']>;
  readonly signal: AbortSignal;
  /** Summaries will do, and only their pages have those. */
  readonly isFromPages?: boolean;
  readonly isBackground?: boolean;
  readonly reason?: DevText;
}

/**
 * Calls `fetchItems` or `fetchItem`. Without `versionOf`, an item is taken to have the version that
 * was `expected` of it. Only a first request is repeated by itself.
 */
export function requestItems(
  context: RequestContext,
  { ids, expected, signal, isBackground, reason }: Batch,
  isFirst: boolean,
): Promise<Copy[]> {
  const { definition, runtime, log, line, gate, type } = context;
  const [first = ''] = ids;
  const subject = ids.length === 1 ? itemNameOf(definition, first) : `Items of "${type}"`;
  const send = async (signal: AbortSignal) => {
    const asOf = runtime.clock.stamp();
    const items: unknown = definition.fetchItems
      ? await firstValue(definition.fetchItems(ids, { signal }), signal, 'fetchItems')
      : [await firstValue(definition.fetchItem?.(first, { signal }), signal, 'fetchItem')];
    if (!isArray(items)) {
      throw new ListError(
        'parse',
        advised(`${subject}: fetchItems gave no array.`, ngDevMode && 'Return an array of items.'),
      );
    }
    // Some APIs fill the place of a missing item with null.
    return items
      .filter((item) => item !== null && item !== undefined)
      .map((item): Copy => {
        const id = checkedIdOf(definition, item);
        return { id, item, version: definition.versionOf?.(item) ?? expected.get(idKey(id)), asOf };
      });
  };
  const config = isFirst ? context.config : { ...context.config, retries: 0 };
  const urgency = isBackground ? 'background' : 'items';
  const purpose = ngDevMode && {
    typeIdentifier: type,
    reason: isFirst ? (reason ?? '') : 'A batch was refused, and its parts are tried alone.',
  };
  return request(send, { subject, config, runtime, log, line, gate, signal, urgency, purpose });
}
