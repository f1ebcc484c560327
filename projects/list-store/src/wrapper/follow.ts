import { computed, DestroyRef, effect, type Signal, signal, untracked } from '@angular/core';
import { callersInjector } from '../model/callers-injector';
import { during, type ListError, toListError } from '../model/list-error';
import { Tick } from '../model/tick';
import type { ListHost, SessionHost } from './list-host';

/** Does nothing until it is opened, so that a computed value may create it. */
export interface Session {
  open(): void;
  close(): void;
  /** Runs in an effect while the session is open. */
  track?(): void;
}

export interface FollowOptions<Target, S extends Session, Host> {
  /** How errors refer to the call. */
  readonly caller: string;
  /** Tracked. */
  readonly read: () => Target | undefined;
  /** What was given is a plain value, so it can be read, and refused, at once. */
  readonly isFixed: boolean;
  readonly keyOf: (target: Target) => unknown;
  /** `cleared` is the target whose session `clear()` has just ended. */
  readonly create: (target: Target, host: Host, cleared: Target | undefined) => S;
  /** Runs in the same effect as the sessions' `track`. */
  readonly track?: () => unknown;
  readonly destroyRef: DestroyRef | undefined;
  readonly store: ListHost<Host>;
}

export interface Follower<S> {
  /** Changes in the same moment as the target, so the old one is never shown under the new name. */
  readonly current: Signal<S | undefined>;
  /** What reading the target threw. */
  readonly error: Signal<ListError | null>;
  /** Runs `action` untracked on the current session, which is opened first if need be. */
  use<R>(action: (session: S) => R): R | undefined;
}

/** Keeps one session open for what `read` gives and the account in force, until its owner is destroyed. */
export function follow<Target, S extends Session, Host extends SessionHost>(
  options: FollowOptions<Target, S, Host>,
): Follower<S> {
  const { caller, read, isFixed, keyOf, create, store } = options;
  const { destroyRef, injector } = ownerOf(options);
  if (isFixed) untracked(read);

  const attempts = new Tick();
  const outcome = computed(() => {
    attempts.track();
    try {
      return { target: read(), error: null };
    } catch (thrown) {
      return { target: undefined, error: during('refresh', toListError(thrown, caller)) };
    }
  });
  const target = computed(() => outcome().target, {
    equal: (a, b) => (a === undefined || b === undefined ? a === b : keyOf(a) === keyOf(b)),
  });
  let opened: S | undefined;
  let last: { target: Target; host: Host } | undefined;
  const latest = computed(() => {
    const [value, host, before] = [target(), store.current(), opened && last];
    last = value === undefined || !host ? undefined : { target: value, host };
    if (value === undefined || !host) return undefined;
    const wasCleared = before?.host !== host && before?.host.signIn === host.signIn;
    return untracked(() => create(value, host, wasCleared ? before.target : undefined));
  });

  const isDestroyed = signal(destroyRef.destroyed);
  const current = computed(() => (isDestroyed() ? opened : latest()));
  const sync = () => {
    const next = current();
    if (next === opened) return;
    const previous = opened;
    opened = next;
    next?.open();
    previous?.close();
  };

  if (!destroyRef.destroyed) {
    untracked(() => {
      const watch = () => {
        const session = current();
        untracked(sync);
        session?.track?.();
        options.track?.();
      };
      const watcher = effect(watch, { injector, manualCleanup: true });
      const followAccount = () => opened && sync();
      store.followers.add(followAccount);
      destroyRef.onDestroy(() => {
        watcher.destroy();
        store.followers.delete(followAccount);
        untracked(() => {
          isDestroyed.set(true);
          opened?.close();
        });
      });
      // A function waits for the effect: it may read inputs that are not yet set.
      if (isFixed) sync();
    });
  }

  const error = computed(() => (isDestroyed() ? null : outcome().error));
  return {
    current,
    error,
    use: (action) =>
      untracked(() => {
        if (error()) attempts.fire();
        sync();
        return opened && !isDestroyed() ? action(opened) : undefined;
      }),
  };
}

/** A component's own injector runs the effect after its inputs are set, and before it renders. */
export function ownerOf({
  caller,
  destroyRef,
  store,
}: Pick<FollowOptions<unknown, Session, unknown>, 'caller' | 'destroyRef' | 'store'>) {
  if (destroyRef) return { destroyRef, injector: store.injector };
  const injector = callersInjector(caller);
  return { destroyRef: injector.get(DestroyRef), injector };
}
