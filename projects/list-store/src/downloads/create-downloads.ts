import { computed, type DestroyRef, NgZone, signal, untracked } from '@angular/core';
import type { ListCollection } from '../collection/collection-api';
import type { CollectionHost } from '../collection/collection-host';
import { socketOf } from '../collection/collection-socket';
import { advised } from '../model/development';
import { ListError } from '../model/list-error';
import type { RemoteId } from '../model/remote-id';
import { nameSignals } from '../model/signal-names';
import { leaseIn, leaseOf } from '../reading/lease';
import { ownerOf } from '../wrapper/follow';
import { AccountDownloads } from './account-downloads';
import type { Download, Downloads } from './downloads-api';
import { PickedLists } from './picked-lists';

const typesWithDownloads = new WeakMap<CollectionHost, Set<string>>();

/** Call it once for a collection, in a service. It goes on with what earlier visits left. */
export function createDownloads<Item, Params, Id extends RemoteId, Meta>(
  collection: ListCollection<Item, Params, Id, Meta>,
  options: {
    /** Whether a download holds every item of another list. Offline, `belongsTo` then picks that list from it. */
    covers?(downloaded: Params, wanted: Params): boolean;
    readonly destroyRef?: DestroyRef;
  } = {},
): Downloads<Params> {
  const socket = socketOf(collection, 'createDownloads');
  const { store, type } = socket;
  const owner = ownerOf({
    caller: 'createDownloads',
    destroyRef: options.destroyRef,
    store,
  }).destroyRef;
  const taken = typesWithDownloads.get(store) ?? new Set();
  if (taken.has(type)) {
    throw new Error(
      advised(
        `The collection "${type}" has downloads already.`,
        ngDevMode && 'Create them once, in a service, and inject that.',
      ),
    );
  }
  if (options.covers && !socket.definition.belongsTo) {
    throw new TypeError(
      advised(
        `covers cannot tell which items of "${type}" a list has.`,
        ngDevMode && 'Give the collection belongsTo.',
      ),
    );
  }
  typesWithDownloads.set(store, taken.add(type));
  const destroyed = new AbortController();
  const latest = signal<AccountDownloads | undefined>(undefined);
  const zone = store.injector.get(NgZone);
  const statuses = computed(() => {
    const downloads = latest();
    if (!downloads || downloads.lease.host !== store.current()) return [];
    return Array.from(downloads.all().values(), ({ status }) => status() as Download<Params>);
  });
  const follow = () => {
    const host = store.inForce();
    if (host === latest()?.lease.host) return;
    const downloads =
      host &&
      zone.runOutsideAngular(() => new AccountDownloads(leaseIn(host, socket, destroyed.signal)));
    if (downloads && options.covers)
      new PickedLists(downloads, (...both) =>
        Boolean(options.covers?.(...(both as [Params, Params]))),
      );
    latest.set(downloads);
    if (ngDevMode) {
      const facts = () =>
        statuses().map(({ params, state, stored, total }) => ({
          typeIdentifier: type,
          params,
          state,
          stored,
          total,
        }));
      host?.context.line.recording?.downloads.set(type, facts);
      host?.context.line.recording?.noteChange();
    }
  };
  untracked(follow);
  store.followers.add(follow);
  owner.onDestroy(() => {
    const problem = advised(
      `The downloads of "${type}" have been destroyed.`,
      ngDevMode && 'Create them in a service that lasts.',
    );
    store.followers.delete(follow);
    taken.delete(type);
    untracked(() => destroyed.abort(new ListError('generic', problem)));
  });

  /** It waits until the account is known. Whatever goes wrong becomes a rejection. */
  const act = async (work: (downloads: AccountDownloads) => Promise<void>) => {
    if (!untracked(() => store.inForce())) (await leaseOf(socket, destroyed)).end();
    return untracked(() => {
      destroyed.signal.throwIfAborted();
      store.required();
      return zone.runOutsideAngular(() => work(latest() as AccountDownloads));
    });
  };
  const face: Downloads<Params> = {
    add: (params) => act((it) => it.add(params)),
    remove: (params) => act((it) => it.remove(params)),
    all: statuses,
  };
  if (ngDevMode) nameSignals('downloads', face);
  return face;
}
