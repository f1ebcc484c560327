import type { ItemsHost } from '../collection/collection-host';
import type { CollectionItems } from '../collection/collection-items';
import type { CollectionSocket } from '../collection/collection-socket';
import { controllerFollowing } from '../model/abort';
import { firstValue } from '../requests/request';

export interface Abortable {
  readonly signal?: AbortSignal;
}

/** One call's use of a collection, under the account in force. */
export interface Lease {
  readonly socket: CollectionSocket;
  readonly host: ItemsHost;
  readonly items: CollectionItems;
  /** Aborted by the caller, and when the account's time ends. */
  readonly signal: AbortSignal;
  /** Settles as the promise does, or rejects as soon as `signal` is aborted. */
  readonly wait: <T>(promise: Promise<T>) => Promise<T>;
  end(reason?: unknown): void;
}

/** Waits until the account is known, as a resolver may run before it is. */
export async function leaseOf(
  socket: CollectionSocket,
  { signal }: Abortable = {},
): Promise<Lease> {
  const { store } = socket;
  const given = signal ?? new AbortController().signal;
  given.throwIfAborted();
  while (!store.inForce()) {
    let follower = () => undefined as void;
    const changed = new Promise<void>((resolve) => store.followers.add((follower = resolve)));
    await firstValue(changed, given, 'account').finally(() => store.followers.delete(follower));
  }
  return leaseIn(store.required(), socket, given);
}

export function leaseIn(host: ItemsHost, socket: CollectionSocket, given: AbortSignal): Lease {
  const own = controllerFollowing(given, host.context.lifetime);
  const { signal } = own;
  const wait = <T>(promise: Promise<T>) => firstValue(promise, signal, 'the store');
  return {
    socket,
    host,
    signal,
    wait,
    items: host.itemsOf(socket.type),
    end: (reason) => own.abort(reason),
  };
}
