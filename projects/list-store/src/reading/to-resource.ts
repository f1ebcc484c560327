import { computed, type Resource, untracked } from '@angular/core';
import type { ItemRef } from '../collection/collection-api';
import type { PagedList, PagedListWrapper } from '../model/paged-list';
import { fieldsOf } from '../model/plain-value';

/** Resolved whenever there is something to show, also during a refresh or after one has failed. */
export function toResource<Item>(
  ref: ItemRef<Item>,
): Resource<Item | undefined> & { reload(): boolean };
export function toResource<T>(
  list: PagedListWrapper<T>,
): Resource<PagedList<T>> & { reload(): boolean };
export function toResource(
  source: ItemRef<unknown> | PagedListWrapper<unknown>,
): Resource<unknown> & { reload(): boolean } {
  if (!['data', 'value'].some((name) => name in fieldsOf(source))) {
    throw new TypeError("toResource takes what a collection's item() or list() returns.");
  }
  const snapshot = computed(() =>
    'data' in source ? snapshotOfList(source) : snapshotOfItem(source),
  );
  const status = computed(() => snapshot().status);
  const resource = {
    snapshot,
    status,
    // As Angular's own resources do, it throws while it has failed.
    value: computed(() => {
      const now = snapshot();
      if (now.status === 'error') throw now.error;
      return now.value;
    }),
    error: computed(() => {
      const now = snapshot();
      return now.status === 'error' ? now.error : undefined;
    }),
    isLoading: computed(() => status() === 'loading'),
    hasValue: () => status() === 'resolved',
    reload() {
      const isIdle = untracked(status) === 'idle';
      void ('data' in source ? source.fetchFirstPage() : source.reload());
      return !isIdle;
    },
  };
  return resource as Resource<unknown> & typeof resource;
}

/** Angular 21.0 and 21.1 have no name for it. */
type Snapshot =
  | { readonly status: 'idle' | 'loading' | 'resolved'; readonly value: unknown }
  | { readonly status: 'error'; readonly error: Error };

function snapshotOfItem(ref: ItemRef<unknown>): Snapshot {
  const [value, error] = [ref.value(), ref.error()];
  if (value !== undefined) return { status: 'resolved', value };
  return error
    ? { status: 'error', error }
    : { status: ref.isLoading() ? 'loading' : 'idle', value };
}

function snapshotOfList(list: PagedListWrapper<unknown>): Snapshot {
  const [value, state] = [list.data(), list.state()];
  if (value.length > 0 || list.isEmpty()) return { status: 'resolved', value };
  const error = list.listError();
  return error
    ? { status: 'error', error }
    : { status: state === 'idle' ? 'idle' : 'loading', value };
}
