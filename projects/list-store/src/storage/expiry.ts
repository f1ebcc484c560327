import { fieldsOf } from '../model/plain-value';
import type { RemoteId } from '../model/remote-id';
import { emptyCache } from './change-operations';
import { deleteLists, readChunks, readDownloaded } from './list-operations';
import { compact, readLogs } from './log-table';
import type { Read, Reading, Write } from './operation';
import { isListRecord, itemKeyOf, type ListRecord, unversionedKey, versionedKey } from './records';
import { EVERY_KEY, LAST_KEY } from './tables';

export interface Store {
  read<T>(read: Read<T>): Promise<Reading<T>>;
  write<T>(write: Write<T>): Promise<T>;
}

/** Past this many closed lists, the least recently used go, whatever their age. */
const MAX_CLOSED_LISTS = 200;

const CHUNKS_PER_STEP = 20;
const ITEMS_PER_STEP = 5000;
/** A sweep that the lists keep outrunning is left for another time. */
const MAX_PASSES = 10;

/** Gives the keys of the records that it has deleted. `open` has those to spare. */
export function expireLists(open: readonly string[], maxAge: number): Write<string[]> {
  const now = Date.now();
  // A time in the future is from before the clock was set back, and must not last for ever.
  const isExpired = ({ usedAt }: ListRecord, rank: number) =>
    Math.abs(now - usedAt) >= maxAge || rank >= MAX_CLOSED_LISTS;
  return deleteLists((all) => closedLists(all, open).filter(isExpired));
}

export function evictOlderHalf(open: readonly string[]): Write<string[]> {
  return deleteLists((all) => {
    const closed = closedLists(all, open);
    return closed.slice(closed.length >> 1);
  });
}

export async function evictAll(store: Store): Promise<void> {
  const { found: downloads } = await store.read(readDownloaded);
  if (downloads.size === 0) return store.write({ mode: 'delete', run: emptyCache });
  await store.write(deleteLists((all) => all));
  await sweepItems(store);
}

/**
 * True, and noted, if no tab has swept within `interval`. The items in changes from before
 * `oldest` are then let go too, and the text of what has been deleted.
 */
export function claimSweep(interval: number, oldest: number): Write<boolean> {
  return {
    mode: 'write',
    *run(transaction, { logs }) {
      const now = Date.now();
      const [swept] = yield* transaction.get('meta', ['sweptAt']);
      if (Math.abs(now - Number(fieldsOf(swept)['value'])) < interval) return false;
      transaction.put('meta', [{ key: 'sweptAt', value: now }]);
      for (const type of logs.keys()) yield* compact(transaction, type, Infinity, oldest);
      return true;
    },
  };
}

/** Deletes the items that no stored list holds. Each step is a transaction, so lists stay usable. */
export async function sweepItems(store: Store): Promise<void> {
  // The items are listed first, so that none that is stored meanwhile can count as unheld.
  const unheld = new Set<string>();
  for (let from: string | undefined = ''; from !== undefined;) {
    const keys: string[] = (await store.read(itemKeysFrom(from))).found;
    for (const key of keys) unheld.add(key);
    from = keys[ITEMS_PER_STEP - 1];
  }
  const seenChunks = new Set<number>();
  for (let pass = 0; await dropHeld(store, unheld, seenChunks); pass++) {
    if (pass === MAX_PASSES) return;
  }
  const keys = [...unheld];
  for (let at = 0; at < keys.length; at += ITEMS_PER_STEP) {
    await store.write({
      mode: 'delete',
      *run(transaction) {
        // A list that has been stored since may hold some of them.
        const lists = (yield* transaction.getRange('lists', EVERY_KEY)).filter(isListRecord);
        if (lists.some(({ chunks }) => chunks.some((key) => !seenChunks.has(key)))) return;
        transaction.delete('items', keys.slice(at, at + ITEMS_PER_STEP));
      },
    });
  }
}

/** Most recently used first. */
function closedLists(lists: readonly ListRecord[], open: readonly string[]): ListRecord[] {
  return lists.filter(({ key }) => !open.includes(key)).sort((a, b) => b.usedAt - a.usedAt);
}

function itemKeysFrom(from: string): Read<string[]> {
  return function* (transaction) {
    return (yield* transaction.getKeys('items', [from, LAST_KEY], ITEMS_PER_STEP)).map(String);
  };
}

/** True if it met new chunks: the lists may have changed while it read them. */
async function dropHeld(store: Store, unheld: Set<string>, seen: Set<number>): Promise<boolean> {
  const seenBefore = seen.size;
  const hold = (owner: Pick<ListRecord, 'type' | 'cacheVersion'>, ids: readonly RemoteId[]) => {
    for (const key of ids.map((id) => itemKeyOf(owner.type, id))) {
      unheld.delete(key);
      unheld.delete(versionedKey(key, owner.cacheVersion));
    }
  };
  const idOf = ({ id }: { id: RemoteId }) => id;
  const { found } = await store.read(function* (transaction) {
    const lists = (yield* transaction.getRange('lists', EVERY_KEY)).filter(isListRecord);
    const types = [...new Set(lists.map(({ type }) => type))];
    return { lists, log: yield* readLogs(transaction, types, 0) };
  });
  for (const { position, change } of found.log) {
    // A list may take these items in when it catches up.
    const isAwaited = found.lists.some((it) => it.type === change.type && it.position < position);
    if (change.kind === 'put' && change.affectsLists && isAwaited) {
      hold(change, change.items.map(idOf));
    }
  }
  for (const list of found.lists) {
    const unseen = list.chunks.filter((chunk) => !seen.has(chunk));
    for (let at = 0; at < unseen.length && unheld.size > 0; at += CHUNKS_PER_STEP) {
      const step = readChunks(unversionedKey(list.key), unseen.slice(at, at + CHUNKS_PER_STEP));
      for (const chunk of (await store.read(step)).found) hold(list, chunk?.ids ?? []);
    }
    for (const chunk of unseen) seen.add(chunk);
  }
  return unheld.size > 0 && seen.size > seenBefore;
}
