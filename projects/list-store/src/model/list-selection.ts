import type { Signal } from '@angular/core';
import type { PagedListWrapper } from './paged-list';
import type { RemoteId } from './remote-id';

/** The selected ids of one list, whether or not their rows are rendered or loaded. */
export interface ListSelection<Id extends RemoteId> {
  /** 'some' has its ids in the order in which they were selected. */
  readonly value: Signal<
    | { readonly kind: 'some'; readonly ids: readonly Id[] }
    | { readonly kind: 'all'; readonly except: readonly Id[] }
  >;
  /** Undefined for 'all' while the list's length is not known. */
  readonly count: Signal<number | undefined>;
  /** Tracked. Only the rows whose answer changes render again. */
  has(id: Id): boolean;
  toggle(id: Id): void;
  set(ids: readonly Id[]): void;
  /**
   * Shift-click: all from the last toggled id to this one, loaded or not. It fetches ids, but no
   * items. If it cannot be sure of them all, it selects none and rejects.
   */
  extendTo(id: Id): Promise<void>;
  selectAll(): void;
  /** The selected ids in the list's order. For 'all', it reads the rest of the list's ids. */
  ids(options?: { readonly signal?: AbortSignal }): Promise<readonly Id[]>;
}

/** What `selection` gives besides the public members. */
export interface SelectionExtras {
  readonly list: PagedListWrapper<unknown>;
  readonly isMultiple: boolean;
}

/** An application's fake has none. */
export function selectionExtrasOf(selection: ListSelection<RemoteId>): Partial<SelectionExtras> {
  return selection as Partial<SelectionExtras>;
}
