import type { Definition } from '../items/collection-definition';
import { advised } from '../model/development';
import type { ListRow } from '../model/paged-list';
import { fieldsOf } from '../model/plain-value';
import type { Query } from '../wrapper/paged-list-wrapper';
import type { CollectionHost, ItemsHost } from './collection-host';
import type { OutboxPort } from './outbox-port';

/** What each collection carries for the outbox and the free functions, outside its type. */
export interface CollectionSocket {
  readonly store: CollectionHost;
  readonly type: string;
  readonly definition: Definition;
  readonly queryOf: (params: unknown, definition: Definition) => Query<ListRow<unknown>, ItemsHost>;
  readonly portOf: (host: ItemsHost) => OutboxPort;
}

/** `caller` names the function that was given the collection. */
export function socketOf(collection: unknown, caller: string): CollectionSocket {
  const { socket } = fieldsOf(collection);
  if (typeof socket === 'function') return (socket as () => CollectionSocket)();
  throw new TypeError(
    advised(
      `${caller} was given no collection.`,
      ngDevMode && 'Pass what store.collection() returns.',
    ),
  );
}
