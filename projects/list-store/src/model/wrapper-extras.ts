import { DestroyRef, effect, type Injector, type Signal, untracked } from '@angular/core';
import { callersInjector } from './callers-injector';
import type { PagedListWrapper } from './paged-list';
import type { RemoteId } from './remote-id';

/** What the store's own wrappers have besides their public members. */
export interface WrapperExtras {
  /** For an effect that is created outside an injection context. */
  readonly injector: Injector;
  /** Another value as soon as the query or the account changes, or the store is cleared. Undefined with no query. */
  readonly visit: Signal<unknown>;
  /** How many of its unchecked rows the server's `total` has no room for. */
  readonly surplus: Signal<number>;
  /** Positions beyond this one are guesses, as a jump by cursor cannot tell how far it went. */
  readonly lastSurePosition: Signal<number>;
  /** For a saved place, which may lie where an earlier visit has opened the list. */
  showIslands(): void;
  locate(id: RemoteId, options: LocateOptions): Promise<number | undefined>;
}

export interface LocateOptions {
  readonly maxPages: number;
  readonly signal: AbortSignal | undefined;
}

/** An application's fake has none. */
export function extrasOf(list: PagedListWrapper<unknown>): Partial<WrapperExtras> {
  return list as Partial<WrapperExtras>;
}

/** The items so far. A fresh `total` outranks a count of ids that have not been checked since. */
export function itemCountOf(list: PagedListWrapper<unknown>): number {
  return list.data().itemCount - (extrasOf(list).surplus?.() ?? 0);
}

/** Runs an effect for something that is built on a wrapper. Returns what ends it. */
export function watchWrapper(
  list: PagedListWrapper<unknown>,
  { caller, destroyRef }: { readonly caller: string; readonly destroyRef: DestroyRef | undefined },
  watch: () => void,
): DestroyRef {
  const injector = (destroyRef && extrasOf(list).injector) ?? callersInjector(caller);
  const owner = destroyRef ?? injector.get(DestroyRef);
  const watcher = untracked(() => effect(watch, { injector, manualCleanup: true }));
  owner.onDestroy(() => watcher.destroy());
  return owner;
}
