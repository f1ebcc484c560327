import type { ListConfig } from '../model/list-config';
import type { IdTicks } from '../model/tick';
import type { PagerRegistry } from '../paging/pager-registry';
import type { RequestGate } from '../requests/request-gate';
import type { StoreContext } from '../storage/store-context';
import type { Definition } from './collection-definition';

interface CollectionContext extends StoreContext {
  readonly pagers: Pick<PagerRegistry, 'inMemory' | 'open' | 'refreshAll'>;
  readonly gate: RequestGate;
  readonly type: string;
  /** The latest definition counts. */
  readonly definition: Definition;
  readonly config: ListConfig;
  /** Fired whenever what an id's row or `ItemRef` shows may have changed. */
  readonly changes: IdTicks;
}

/** The share of one type's surroundings that a part of its collection needs. */
export type Needs<Name extends keyof CollectionContext = keyof CollectionContext> = Pick<
  CollectionContext,
  Name
>;
