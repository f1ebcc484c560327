import { type CacheVersion, type Copy, touchedBy } from '../model/change';
import { trusted } from '../model/clock';
import { overlaid } from '../model/overlay';
import { fieldsOf } from '../model/plain-value';
import { byId, idKey, type RemoteId } from '../model/remote-id';
import { readLog } from './log-table';
import type { Read, Reading, Write } from './operation';
import {
  isItemRecord,
  isLocalRecord,
  itemKeyOf,
  type ItemRecord,
  type LocalRecord,
  versionedKey,
  versionedPrefix,
} from './records';
import { EVERY_KEY, startingWith, type Steps, type Transaction } from './tables';

/** One type's items, in one of their shapes. */
export interface ItemKind {
  readonly type: string;
  readonly cacheVersion: CacheVersion;
}

/** Leaves out the ids that have no item. */
export function readItems(
  { type, cacheVersion }: ItemKind,
  ids: readonly RemoteId[],
): Read<Copy[]> {
  return function* (transaction) {
    const read = (some: readonly RemoteId[], under: CacheVersion) =>
      transaction.get(
        'items',
        some.map((id) => versionedKey(itemKeyOf(type, id), under)),
      );
    const copiesOf = (some: readonly RemoteId[], records: readonly unknown[]) =>
      some.flatMap((id, index): Copy[] => {
        const record = records[index];
        if (!isItemRecord(record) || record.cacheVersion !== cacheVersion) return [];
        return [
          {
            id,
            item: record.item,
            version: record.version,
            asOf: record.asOf,
            wholeAt: record.wholeAt,
          },
        ];
      });
    const records = yield* read(ids, cacheVersion);
    // Format 1 had no `cacheVersion` in its keys, and its items are read where they are.
    const rest = cacheVersion === undefined ? [] : ids.filter((_, index) => !records[index]);
    const older = rest.length > 0 ? yield* read(rest, undefined) : [];
    return [...copiesOf(ids, records), ...copiesOf(rest, older)];
  };
}

/**
 * Stores what a request has brought. Gives the stored copies that were later, and have stayed, and
 * those that a copy `isFromPage` has been laid over.
 */
export function writeItems(
  kind: ItemKind,
  copies: readonly Copy[],
  isFromPage = false,
): Write<Reading<Copy[]>> {
  return {
    mode: 'write',
    *run(transaction, { missed, position }) {
      // No stored copy is later than the log's head, so most replies need not look.
      const ids = copies
        .filter(
          ({ asOf, version, wholeAt }) =>
            asOf <= position || (isFromPage && (version ?? wholeAt) !== undefined),
        )
        .map(({ id }) => id);
      const found = ids.length > 0 ? yield* readItems(kind, ids)(transaction) : [];
      const stored = byId(found);
      const isChanged = touchedBy(missed, kind.type);
      const isLatest = ({ id, asOf }: Copy) =>
        !isChanged(id) && asOf >= trusted(stored.get(idKey(id))?.asOf ?? 0, position);
      const latest = copies.filter(isLatest);
      const laid = latest.map((copy) => {
        const next = isFromPage ? overlaid(stored.get(idKey(copy.id)), copy) : copy;
        if (next.item === copy.item && next.wholeAt === copy.wholeAt) stored.delete(idKey(copy.id));
        else stored.set(idKey(copy.id), next);
        return next;
      });
      putItems(transaction, kind, laid);
      return { found: [...stored.values()], position };
    },
  };
}

export function putItems(
  transaction: Transaction,
  { type, cacheVersion }: ItemKind,
  copies: readonly Copy[],
): void {
  const records = copies.map(({ id, item, version, asOf, wholeAt }): ItemRecord => {
    const key = versionedKey(itemKeyOf(type, id), cacheVersion);
    return { key, cacheVersion, item, version, asOf, ...(wholeAt !== undefined && { wholeAt }) };
  });
  transaction.put('items', records);
}

/** In every `cacheVersion`. */
export function deleteItems(
  transaction: Transaction,
  type: string,
  ids: readonly RemoteId[],
): void {
  const keys = ids.map((id) => itemKeyOf(type, id));
  transaction.delete('items', keys);
  for (const key of keys) transaction.deleteRange('items', startingWith(versionedPrefix(key)));
}

/** `onDamaged` is given the key of each record that is lost. */
export function readLocals(type: string, onDamaged?: (key: unknown) => void): Read<LocalRecord[]> {
  return function* (transaction) {
    const records = yield* transaction.getRange('locals', startingWith(itemKeyOf(type, '')));
    const sound = records.filter(isLocalRecord);
    if (sound.length === records.length) return sound;
    // The log may still have the change that wrote a damaged one.
    const logged = new Map<unknown, unknown>();
    for (const { change } of yield* readLog(transaction, type, 0)) {
      if (change.kind === 'local') logged.set(itemKeyOf(change.type, change.id), change);
    }
    const mended = records.map((it) => (isLocalRecord(it) ? it : logged.get(fieldsOf(it)['key'])));
    mended.forEach((it, at) => isLocalRecord(it) || onDamaged?.(fieldsOf(records[at])['key']));
    return mended.filter(isLocalRecord);
  };
}

/** The drafts and writes of every type. A draft that waits to be created counts once. */
export function* countUnsaved(transaction: Transaction): Steps<number> {
  const drafts = transaction.getKeys('locals', EVERY_KEY, 2 ** 31);
  const writes = (yield* transaction.getRange('outbox', EVERY_KEY)).map((record) => {
    const { key, write } = fieldsOf(record);
    const { kind, id, key: own } = fieldsOf(write);
    const type = String(key).slice(0, -String(own).length);
    return kind === 'create' ? type + String(id) : key;
  });
  return new Set([...(yield* drafts), ...writes]).size;
}
