import type { ListConfig } from '../model/list-config';
import type { Tick } from '../model/tick';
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
  /** Fired whenever what a row or an `ItemRef` shows may have changed. */
  readonly changes: Tick;
}

/** The share of one type's surroundings that a part of its collection needs. */
export type Needs<Name extends keyof CollectionContext = keyof CollectionContext> = Pick<
  CollectionContext,
  Name
>;
