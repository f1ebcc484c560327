import type { Signal } from '@angular/core';
import type { Async, ListError, RemoteId } from 'ngx-list-store';

/** Leave out what the application does not do. Calling that method of the outbox then rejects. */
export interface OutboxApi<Item, Id extends RemoteId> {
  create?(item: Item, request: WriteRequest<Item>): Async<Item>;
  update?(id: Id, patch: Partial<Item>, request: WriteRequest<Item>): Async<Item | null | void>;
  delete?(id: Id, request: WriteRequest<Item>): Async<unknown>;
  /** Asked before a create that may have arrived is repeated. An item ends the write, as its reply would. */
  findCreated?(item: Item, request: WriteRequest<Item>): Async<Item | null | undefined>;
  /** Overrules the library's reading of a failure. `undefined` leaves it. */
  classify?(error: ListError): 'passing' | 'session' | 'refused' | undefined;
}

export interface WriteRequest<Item> {
  readonly signal: AbortSignal;
  /** For an `Idempotency-Key` header. It is the same on every attempt, until the server has refused it. */
  readonly key: string;
  /** The server's item that the user changed, moved on by this outbox's own earlier writes. For `If-Match`. */
  readonly base: Item | undefined;
}

/** Each change shows at once. Its promise resolves with the write's key when it is on disk, not when it is sent. */
export interface Outbox<Item, Id extends RemoteId> {
  /** The item has an id that no other has. The server may keep it, or give its own. */
  create(item: Item): Promise<string>;
  /**
   * The patch replaces the fields that it names. `delay` is as for `delete`. `base` is the item that
   * the form began with, and is what `request.base` gives.
   */
  update(
    id: Id,
    patch: Partial<Item>,
    options?: { readonly delay?: number; readonly base?: Item },
  ): Promise<string>;
  /** `delay` (ms) holds it back, so that `discard` can serve as Undo. */
  delete(id: Id, options?: { readonly delay?: number }): Promise<string>;
  /** The account's, from all tabs, oldest first. */
  readonly writes: Signal<readonly PendingWrite<Item, Id>[]>;
  /** For a badge on a row: the worst state among the item's writes. Tracked. */
  stateOf(id: Id): PendingWrite<Item, Id>['state'] | undefined;
  /** Tries one write again now, or all. `overwrite` gives it the server's present item as its base. */
  retry(key?: string, options?: { readonly overwrite?: boolean }): Promise<void>;
  /** Takes the change back. Discarding a create discards the item's later writes. Rejects while it is being sent. */
  discard(key: string): Promise<void>;
  /** The server's id for a created item, once it has one, also after a reload. For writes that refer to it. */
  remoteId(id: Id): Promise<Id>;
}

export interface PendingWrite<Item, Id extends RemoteId> {
  readonly key: string;
  readonly kind: 'create' | 'update' | 'delete';
  readonly id: Id;
  /** The new item, or the patch. */
  readonly data: Partial<Item> | undefined;
  readonly state: 'waiting' | 'sending' | 'refused';
  /** Why the last attempt failed. */
  readonly error: ListError | undefined;
}

/** The outbox never looks inside items, so it needs none of their types. */
export type AnyApi = OutboxApi<unknown, RemoteId>;
export type AnyWrite = PendingWrite<unknown, RemoteId>;
