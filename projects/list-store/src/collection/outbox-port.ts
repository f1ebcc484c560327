import { confirmation, type Outcome } from '../changes/confirmation';
import type { Intent } from '../changes/intents';
import type { Needs } from '../items/collection-context';
import type { Change, Copy, Promotion } from '../model/change';
import { verdictOn } from '../model/failure';
import { toListError } from '../model/list-error';
import { idKey, type RemoteId } from '../model/remote-id';
import { attempt, firstValue } from '../requests/request';
import { commit } from '../storage/change-operations';
import { damaged } from '../storage/storage-errors';
import type { StoreContext } from '../storage/store-context';
import type { CollectionItems, ItemsListener } from './collection-items';

/** The outbox is a bundle of its own, and could import these only if they were public. */
const TOOLS = { attempt, commit, damaged, firstValue, toListError, verdictOn };

/** What the collection knows of an id. */
export interface Known {
  /** The id that stands for it now, and the local one that this had, if any. */
  readonly id: RemoteId;
  readonly localId: RemoteId | undefined;
  readonly shown: unknown;
  readonly confirmed: Copy | undefined;
  /** It is a draft, or waits to be created. */
  readonly isLocal: boolean;
  /** If it is a draft: when it was made, and the change that removes it. */
  readonly draft: { readonly createdAt: number; readonly removal: Change } | undefined;
  /** The keys of the lists in memory that have it. */
  lists(): string[];
}

/** All that one account's outbox has of its collection. */
export type OutboxPort = typeof TOOLS & {
  readonly context: StoreContext & Needs<'type' | 'definition' | 'config' | 'pagers'>;
  known(id: RemoteId): Known;
  /** The same, once the disk has been read for it. */
  read(id: RemoteId): Promise<Known>;
  /** Asks the server for the item. */
  readonly fetch: (id: RemoteId) => Promise<unknown>;
  /** Shows an item's writes. */
  intend(id: RemoteId, intents: readonly Intent[]): void;
  /** The changes that store a write's result. */
  confirm(outcome: Outcome): Change[];
  /** Tells of creates that earlier visits have had acknowledged. */
  link(promotions: readonly Promotion[]): void;
  /** Returns what ends it. */
  listen(listener: ItemsListener): () => void;
};

export function portOf(items: CollectionItems): OutboxPort {
  const { context, intents, cache, locals, listeners } = items;
  const known = (id: RemoteId): Known => {
    const draft = locals.get(id);
    return {
      id: locals.resolve(id),
      localId: locals.promotions().to(id)?.localId,
      shown: intents.shown(idKey(id)),
      confirmed: cache.get(idKey(id)),
      isLocal: intents.isLocal(idKey(id)),
      draft: draft && { createdAt: draft.createdAt, removal: locals.changeOf(id, undefined) },
      lists: () =>
        context.pagers
          .inMemory(context.type)
          .filter(({ contents }) => contents.entries.find(id))
          .map(({ identity }) => identity.key),
    };
  };
  return {
    ...TOOLS,
    context,
    known,
    async read(id) {
      await Promise.all([locals.load(), cache.get(idKey(id)) ?? cache.restore([id])]);
      return known(id);
    },
    fetch: (id) => items.load(id, true),
    intend: (id, given) => intents.set(id, 'write', given),
    confirm: (outcome) => confirmation(context, outcome, cache.get(idKey(outcome.id))),
    link: (promotions) => locals.promotions.update((all) => all.with(promotions)),
    listen(listener) {
      listeners.add(listener);
      return () => listeners.delete(listener);
    },
  };
}
