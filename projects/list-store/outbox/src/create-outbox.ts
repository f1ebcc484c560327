import { isPlatformServer } from '@angular/common';
import { DestroyRef, DOCUMENT, inject, NgZone, PLATFORM_ID, untracked } from '@angular/core';
import type { ListCollection, RemoteId } from 'ngx-list-store';
import type { OutboxPort } from '../../src/collection/outbox-port';
import { fieldsOf } from '../../src/model/plain-value';
import { checkedId } from '../../src/model/remote-id';
import type { Outbox, OutboxApi } from './outbox-api';
import { OutboxEngine } from './outbox-engine';

const KINDS = ['create', 'update', 'delete'];

const engines = new WeakMap<OutboxPort['items'], OutboxEngine>();

/** Call it once for a collection, in a service. It starts sending what earlier visits left. */
export function createOutbox<Item, Params, Id extends RemoteId, Meta>(
  collection: ListCollection<Item, Params, Id, Meta>,
  api: OutboxApi<Item, Id>,
  destroyRef?: DestroyRef,
): Outbox<Item, Id> {
  const port = portOf(collection);
  checkApi(api);
  const owner = destroyRef ?? callersDestroyRef();
  const { items, injector } = port;
  if (engines.get(items)?.closed.aborted === false) {
    const advice = 'Create it once, in a service, and inject that.';
    throw new Error(`The collection "${items.type}" has an outbox already. ${advice}`);
  }
  const isServer = isPlatformServer(injector.get(PLATFORM_ID));
  const page = isServer ? undefined : (injector.get(DOCUMENT).defaultView ?? undefined);
  const start = () => new OutboxEngine(port, api, page);
  const engine = untracked(() => injector.get(NgZone).runOutsideAngular(start));
  engines.set(items, engine);
  owner.onDestroy(() => untracked(() => engine.close()));
  return faceOf(engine) as Outbox<Item, Id>;
}

function faceOf({
  maker,
  actions,
  pending,
  sender,
  closed,
}: OutboxEngine): Outbox<unknown, RemoteId> {
  /** Whatever goes wrong becomes a rejection. */
  const act = async <T>(work: () => Promise<T>) => {
    closed.throwIfAborted();
    return untracked(work);
  };
  return {
    create: (item) => act(() => maker.create(item)),
    update: (id, patch) => act(() => maker.update(id, patch)),
    delete: (id, options) => act(() => maker.delete(id, options)),
    writes: pending.all,
    stateOf: (id) => pending.stateOf(checkedId(id, 'stateOf')),
    async retry(key, options) {
      const overwrite = options?.overwrite ?? false;
      await act(() =>
        actions.release(key === undefined ? key : checkedKey(key, 'retry'), overwrite),
      );
      sender?.retry();
    },
    discard: (key) => act(() => actions.discard(checkedKey(key, 'discard'))),
    remoteId: (id) => act(() => actions.remoteId(checkedId(id, 'remoteId'), closed)),
  };
}

function portOf(collection: unknown): OutboxPort {
  const { outboxPort } = fieldsOf(collection);
  if (typeof outboxPort === 'function') return (outboxPort as () => OutboxPort)();
  throw new TypeError(
    'createOutbox was given no collection. Pass what store.collection() returns.',
  );
}

function checkApi(api: unknown): void {
  const given = KINDS.map((kind) => fieldsOf(api)[kind]).filter((it) => it !== undefined);
  if (given.length > 0 && given.every((it) => typeof it === 'function')) return;
  throw new TypeError('createOutbox needs an object with the functions create, update or delete.');
}

function checkedKey(key: unknown, caller: string): string {
  if (typeof key === 'string') return key;
  throw new TypeError(`${caller} was given no key. Pass a write's key, not the item or its id.`);
}

function callersDestroyRef(): DestroyRef {
  try {
    return inject(DestroyRef);
  } catch (cause) {
    const advice = 'Call it in a constructor or a field initialiser, or pass it a DestroyRef.';
    throw new Error(`createOutbox cannot tell when to clean up. ${advice}`, { cause });
  }
}
