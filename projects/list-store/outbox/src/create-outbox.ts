import { isPlatformServer } from '@angular/common';
import {
  computed,
  DestroyRef,
  DOCUMENT,
  NgZone,
  PLATFORM_ID,
  type Signal,
  signal,
  untracked,
} from '@angular/core';
import { type ListCollection, ListError, type RemoteId } from 'ngx-list-store';
import type { CollectionHost } from '../../src/collection/collection-host';
import { type CollectionSocket, socketOf } from '../../src/collection/collection-socket';
import { callersInjector } from '../../src/model/callers-injector';
import { advised } from '../../src/model/development';
import { fieldsOf } from '../../src/model/plain-value';
import { checkedId } from '../../src/model/remote-id';
import { nameSignals } from '../../src/model/signal-names';
import type { AnyApi, Outbox, OutboxApi } from './outbox-api';
import { OutboxEngine } from './outbox-engine';

const KINDS = ['create', 'update', 'delete'];

const typesWithOutbox = new WeakMap<CollectionHost, Set<string>>();

/** Call it once for a collection, in a service. It sends what the account in force has left waiting. */
export function createOutbox<Item, Params, Id extends RemoteId, Meta>(
  collection: ListCollection<Item, Params, Id, Meta>,
  api: OutboxApi<Item, Id>,
  destroyRef?: DestroyRef,
): Outbox<Item, Id> {
  const socket = socketOf(collection, 'createOutbox');
  const { store, type } = socket;
  checkApi(api);
  const owner = destroyRef ?? callersInjector('createOutbox').get(DestroyRef);
  if (store.isPersistent && !store.hasAccountOption) {
    throw new Error(
      advised(
        `The outbox of "${type}" cannot tell whose writes it keeps.`,
        ngDevMode &&
          'Add provideListStore({ account: () => inject(Auth).userId() }) to your providers, or ' +
            "provideListStore({ account: 'app' }) if no one signs in.",
      ),
    );
  }
  const taken = typesWithOutbox.get(store) ?? new Set();
  if (taken.has(type)) {
    const advice = ngDevMode && 'Create it once, in a service, and inject that.';
    throw new Error(advised(`The collection "${type}" has an outbox already.`, advice));
  }
  typesWithOutbox.set(store, taken.add(type));
  const destroyed = new AbortController();
  const engine = untracked(() => followAccount(socket, api, destroyed.signal));
  owner.onDestroy(() => {
    const problem = `The outbox of "${type}" has been destroyed.`;
    const error = new ListError(
      'generic',
      advised(problem, ngDevMode && 'Create it in a service that lasts.'),
    );
    taken.delete(type);
    untracked(() => destroyed.abort(error));
  });
  return faceOf(store, engine, destroyed.signal) as Outbox<Item, Id>;
}

/** Starts an engine for each account that comes into force. It ends with that account's store. */
function followAccount(
  { store, portOf }: CollectionSocket,
  api: AnyApi,
  destroyed: AbortSignal,
): Signal<OutboxEngine | undefined> {
  const { injector } = store;
  const isServer = isPlatformServer(injector.get(PLATFORM_ID));
  const page = isServer ? undefined : (injector.get(DOCUMENT).defaultView ?? undefined);
  const zone = injector.get(NgZone);
  const latest = signal<{ host: object; engine: OutboxEngine } | undefined>(undefined);
  const follow = () => {
    const host = store.inForce();
    if (host === latest()?.host) return;
    const start = () => host && { host, engine: new OutboxEngine(portOf(host), api, page) };
    latest.set(zone.runOutsideAngular(start));
  };
  follow();
  store.followers.add(follow);
  destroyed.addEventListener('abort', () => {
    store.followers.delete(follow);
    latest()?.engine.close(destroyed.reason);
  });
  return computed(() => {
    const { host, engine } = latest() ?? {};
    return host === store.current() ? engine : undefined;
  });
}

function faceOf(
  store: CollectionHost,
  current: Signal<OutboxEngine | undefined>,
  destroyed: AbortSignal,
): Outbox<unknown, RemoteId> {
  /** Whatever goes wrong becomes a rejection. */
  const act = async <T>(work: (engine: OutboxEngine) => Promise<T>) =>
    untracked(() => {
      destroyed.throwIfAborted();
      store.required();
      const engine = current() as OutboxEngine;
      engine.closed.throwIfAborted();
      return work(engine);
    });
  const face: Outbox<unknown, RemoteId> = {
    create: (item) => act(({ maker }) => maker.create(item)),
    update: (id, patch, options) => act(({ maker }) => maker.update(id, patch, options)),
    delete: (id, options) => act(({ maker }) => maker.delete(id, options)),
    writes: computed(() => current()?.pending.all() ?? []),
    stateOf: (id) => current()?.pending.stateOf(checkedId(id, 'stateOf')),
    retry: (key, options) =>
      act(async ({ actions, sender, port }) => {
        const stamp = port.context.runtime.clock.stamp();
        const checked = key === undefined ? key : checkedKey(key, 'retry');
        await actions.release(checked, options?.overwrite ?? false);
        sender?.retry(stamp);
      }),
    discard: (key) => act(({ actions }) => actions.discard(checkedKey(key, 'discard'))),
    remoteId: (id) =>
      act(({ actions, closed }) => actions.remoteId(checkedId(id, 'remoteId'), closed)),
  };
  if (ngDevMode) nameSignals('outbox', face);
  return face;
}

function checkApi(api: unknown): void {
  const givenOf = (names: string[]) =>
    names.map((name) => fieldsOf(api)[name]).filter((it) => it !== undefined);
  const isFunction = (given: unknown) => typeof given === 'function';
  if (givenOf(KINDS).length === 0 || !givenOf(KINDS).every(isFunction)) {
    throw new TypeError(
      'createOutbox needs an object with the functions create, update or delete.',
    );
  }
  if (!givenOf(['findCreated', 'classify']).every(isFunction)) {
    throw new TypeError("createOutbox's findCreated and classify must be functions, or left out.");
  }
}

function checkedKey(key: unknown, caller: string): string {
  if (typeof key === 'string') return key;
  throw new TypeError(
    advised(
      `${caller} was given no key.`,
      ngDevMode && "Pass a write's key, not the item or its id.",
    ),
  );
}
