import type { ListConfig } from '../model/list-config';
import type { Tick } from '../model/tick';
import type { PagerRegistry, StoreContext } from '../paging/pager-registry';
import type { Definition } from './collection-definition';

/** What the parts of one type's collection share. */
export interface CollectionContext extends StoreContext {
  readonly pagers: PagerRegistry;
  readonly type: string;
  readonly definition: Definition;
  readonly config: ListConfig;
  /** Fired whenever what a row or an `ItemRef` shows may have changed. */
  readonly changes: Tick;
  /** Aborted at sign-out. Work that awaits takes it first, and checks it before each effect. */
  readonly user: AbortSignal;
}
