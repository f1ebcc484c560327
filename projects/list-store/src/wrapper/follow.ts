import {
  computed,
  DestroyRef,
  effect,
  inject,
  Injector,
  type Signal,
  signal,
  untracked,
} from '@angular/core';
import { during, type ListError, toListError } from '../model/list-error';
import { Tick } from '../model/tick';

/** Does nothing until it is opened, so that a computed value may create it. */
export interface Session {
  open(): void;
  close(): void;
  /** Runs in an effect while the session is open. */
  track?(): void;
}

export interface FollowOptions<Target, S extends Session> {
  /** How errors refer to the call. */
  readonly caller: string;
  /** Tracked. */
  readonly read: () => Target | undefined;
  /** What was given is a plain value, so it can be read, and refused, at once. */
  readonly isFixed: boolean;
  readonly keyOf: (target: Target) => unknown;
  readonly create: (target: Target) => S;
  /** Runs in the same effect as the sessions' `track`. */
  readonly track?: () => unknown;
  readonly destroyRef: DestroyRef | undefined;
  readonly storeInjector: Injector;
}

export interface Follower<S> {
  /** Changes in the same moment as the target, so the old one is never shown under the new name. */
  readonly current: Signal<S | undefined>;
  /** What reading the target threw. */
  readonly error: Signal<ListError | null>;
  /** Runs `action` untracked on the current session, which is opened first if need be. */
  use<R>(action: (session: S) => R): R | undefined;
}

/** Keeps one session open for whatever `read` gives, until its owner is destroyed. */
export function follow<Target, S extends Session>(options: FollowOptions<Target, S>): Follower<S> {
  const { caller, read, isFixed, keyOf, create } = options;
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
  const latest = computed(() => {
    const value = target();
    return value === undefined ? undefined : untracked(() => create(value));
  });

  let opened: S | undefined;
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
      destroyRef.onDestroy(() => {
        watcher.destroy();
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
function ownerOf({
  caller,
  destroyRef,
  storeInjector,
}: Pick<FollowOptions<unknown, Session>, 'caller' | 'destroyRef' | 'storeInjector'>) {
  if (destroyRef) return { destroyRef, injector: storeInjector };
  try {
    return { destroyRef: inject(DestroyRef), injector: inject(Injector) };
  } catch (cause) {
    const advice = 'Call it in a constructor or a field initialiser, or pass it a DestroyRef.';
    throw new Error(`${caller} cannot tell when to clean up. ${advice}`, { cause });
  }
}
