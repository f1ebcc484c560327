import { verdictOn } from '../model/failure';
import { toListError } from '../model/list-error';
import { attempt, firstValue } from '../requests/request';
import { commit } from '../storage/change-operations';
import { damaged } from '../storage/storage-errors';
import type { CollectionHost } from './collection-host';
import type { CollectionItems } from './collection-items';

/** The outbox is a bundle of its own, and could import these only if they were public. */
const TOOLS = { attempt, commit, damaged, firstValue, toListError, verdictOn };

/** What each collection carries for `ngx-list-store/outbox`, outside its type. */
export interface OutboxSocket {
  readonly store: CollectionHost;
  readonly type: string;
  readonly tools: typeof TOOLS;
}

/** What one account's outbox works with. */
export type OutboxPort = typeof TOOLS & { readonly items: CollectionItems };

export function outboxSocketOf(store: CollectionHost, type: string): OutboxSocket {
  return { store, type, tools: TOOLS };
}
