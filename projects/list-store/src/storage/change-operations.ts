import {
  type Change,
  idsOf,
  isUsersData,
  type LocalChange,
  type Put,
  touchedBy,
  unsureAfter,
  yieldingTo,
} from '../model/change';
import { justAfter } from '../model/clock';
import { overlaid } from '../model/overlay';
import { fieldsOf, isSameValue } from '../model/plain-value';
import { byId, idKey, type RemoteId } from '../model/remote-id';
import { deleteItems, putItems, readItems } from './item-operations';
import { compact, LOG_SIZE } from './log-table';
import type { LogState, Write } from './operation';
import {
  checked,
  DOWNLOAD,
  isLocalRecord,
  isLogRecord,
  itemKeyOf,
  type LocalRecord,
} from './records';
import {
  ACCOUNT_TABLES,
  CACHE_TABLES,
  startingWith,
  type Steps,
  type Transaction,
  waitFor,
} from './tables';

/**
 * Stores the changes in order: each goes into the log, and has its effect on the items. `areLate`
 * ones were made while the disk was away, and give way to those that this tab has missed.
 */
export function commit(changes: readonly Change[], areLate = false): Write<boolean> {
  return {
    mode: changes.some(isUsersData) ? 'durable' : 'write',
    *run(transaction, log) {
      for (const given of changes) {
        const change = areLate ? yieldingTo(log.missed, given) : given;
        if (change.kind === 'local') yield* storeLocal(change, transaction, log);
        else log.append(yield* store(change, transaction, log), given);
      }
      for (const head of log.logs.values()) {
        if (head.growth < LOG_SIZE) continue;
        log.logs.set(head.type, { ...head, growth: 0 });
        yield* compact(transaction, head.type, LOG_SIZE);
      }
      return true;
    },
  };
}

/** For changes that were worked out from their items: false if they have changed since. */
export function commitIfCurrent(changes: readonly Change[]): Write<boolean> {
  const write = commit(changes);
  return {
    mode: write.mode,
    *run(transaction, log) {
      const isOutdated = (it: Change) => idsOf(it)?.some(touchedBy(log.missed, it.type ?? ''));
      if (log.since === undefined || changes.some(isOutdated)) return false;
      return yield* write.run(transaction, log);
    },
  };
}

/** Leaves nothing but the change that says so, and gives its position. */
export function signOut(): Write<number> {
  return {
    mode: 'durable',
    isSignOut: true,
    run(transaction, log) {
      for (const table of ACCOUNT_TABLES) transaction.clear(table);
      log.logs.clear();
      return waitFor(log.append({ kind: 'clear' }));
    },
  };
}

/** The log holds items too, so it is emptied with the cache. Downloads start again. */
export function* emptyCache(transaction: Transaction, log: LogState): Steps<void> {
  for (const table of CACHE_TABLES) transaction.clear(table);
  for (const type of log.logs.keys()) yield* compact(transaction, type, 0);
  const downloads = yield* transaction.getRange('meta', startingWith(DOWNLOAD));
  const emptied = downloads
    .map(fieldsOf)
    .map(({ key, list, params }) => ({ key, list, params, stored: 0 }));
  transaction.put('meta', emptied);
}

/** Gives the change as the log is to have it. */
function* store(change: Change, transaction: Transaction, log: LogState): Steps<Change> {
  if (change.kind === 'put') return yield* storePut(change, transaction, log);
  if (change.kind === 'remove' || change.kind === 'denied') {
    deleteItems(transaction, change.type, change.ids);
  }
  if (change.kind === 'drop-cache') yield* emptyCache(transaction, log);
  return change;
}

function* storePut(given: Put, transaction: Transaction, log: LogState): Steps<Put> {
  let put = unsureAfter(log.missed, given);
  if (log.since === undefined) {
    // This tab's clock had yet to meet the database's, which may be far ahead.
    const asOf = justAfter(log.position);
    put = { ...put, items: put.items.map((it) => (it.asOf < asOf ? { ...it, asOf } : it)) };
  }
  const unknown = put.items.filter((it) => (given.affectsLists && !it.before) || it.wholeAt === 0);
  if (unknown.length > 0) {
    const ids = unknown.map(({ id }) => id);
    const stored = yield* readItems(put, ids)(transaction);
    const copies = byId(stored);
    const completed = put.items.map((it) => {
      const copy = copies.get(idKey(it.id));
      const next = it.wholeAt === 0 ? { ...it, ...overlaid(copy, it) } : it;
      const item = isSameValue(copy?.item, next.item) ? next.item : copy?.item;
      return given.affectsLists
        ? { ...next, before: it.before ?? { item, asOf: copy?.asOf } }
        : next;
    });
    put = { ...put, items: completed };
  }
  if (put.promotion && isUsersData(put)) {
    yield* deleteLocal(transaction, put.type, put.promotion.localId);
  }
  putItems(transaction, put, put.items);
  return put;
}

function* storeLocal(change: LocalChange, transaction: Transaction, log: LogState): Steps<void> {
  const { type, id, item, cacheVersion, createdAt } = change;
  yield* deleteLocal(transaction, type, id);
  const position = log.append(change);
  const key = itemKeyOf(type, id);
  const record: LocalRecord = { key, type, id, item, cacheVersion, createdAt, position };
  if (item !== undefined) transaction.put('locals', [record]);
}

/** Its change goes too, or a draft that is saved at every key would fill the log with its past. */
function* deleteLocal(transaction: Transaction, type: string, id: RemoteId): Steps<void> {
  const key = itemKeyOf(type, id);
  const [found] = yield* transaction.get('locals', [key]);
  transaction.delete('locals', [key]);
  const position = checked(found, isLocalRecord)?.position;
  if (position === undefined) return;
  // A summary may have taken its place.
  const [logged] = yield* transaction.get('changes', [[type, position]]);
  if (checked(logged, isLogRecord)?.change.kind === 'local')
    transaction.delete('changes', [[type, position]]);
}
