import type { OutboxPort } from '../../src/collection/outbox-port';
import { type Change, touchedBy } from '../../src/model/change';
import { fieldsOf } from '../../src/model/plain-value';
import { idKey } from '../../src/model/remote-id';
import type { Read, Write as Operation } from '../../src/storage/operation';
import { isLogRecord, itemKeyOf } from '../../src/storage/records';
import { EVERY_KEY, startingWith, type Steps, type Transaction } from '../../src/storage/tables';
import { byOrder, type Fate, isFate, isWrite, type Write, writesChangesOf } from './write';

/** What is to be stored in one transaction. */
export interface Edit {
  readonly writes?: readonly Write[];
  readonly removed?: readonly Write[];
  readonly fate?: Fate;
  /** What it does to the items and the lists. */
  readonly changes?: readonly Change[];
}

/** For each type, the fates of so many creates are kept, and of more while any write waits. */
export const KEPT_FATES = 1000;

/** Gives one type's writes, oldest first, and the keys of the records that are `lost` to damage. */
export function readOutbox(
  type: string,
): Read<{ writes: Write[]; fates: Fate[]; lost: unknown[] }> {
  return function* (transaction) {
    const fates = transaction.getRange('promotions', rangeOf(type));
    const records = yield* transaction.getRange('outbox', rangeOf(type));
    const isSound = records.every((it) => isWrite(fieldsOf(it)['write']));
    const logged = isSound ? undefined : yield* loggedWrites(transaction, type);
    const found = records.map(fieldsOf).map(({ key, write }) => {
      return { key, write: isWrite(write) ? write : logged?.get(key) };
    });
    return {
      writes: found.flatMap(({ write }) => write ?? []).sort(byOrder),
      fates: (yield* fates).filter(isFate),
      lost: found.filter(({ write }) => !write).map(({ key }) => key),
    };
  };
}

/** Stores nothing, and gives false, if another tab has changed one of its items or their writes. */
export function commitEdit(
  { writes = [], removed = [], fate, changes = [] }: Edit,
  type: string,
  commit: OutboxPort['commit'],
): Operation<boolean> {
  const keyOf = ({ key }: Write) => itemKeyOf(type, key);
  return {
    mode: 'durable',
    *run(transaction, log) {
      const written = writesChangesOf(log.missed, type).flatMap((it) => [
        ...it.writes,
        ...it.removed,
      ]);
      const writtenKeys = new Set(written.map(({ id }) => idKey(id)));
      const isChanged = touchedBy(log.missed, type);
      const isOutdated = ({ id }: Write) => writtenKeys.has(idKey(id)) || isChanged(id);
      if (log.since === undefined || [...writes, ...removed].some(isOutdated)) return false;

      const ordered = writes.map((it) => ({ ...it, order: it.order ?? log.position }));
      const records = ordered.map((write) => ({ key: keyOf(write), write }));
      transaction.put('outbox', records);
      transaction.delete('outbox', removed.map(keyOf));
      if (fate) transaction.put('promotions', [{ ...fate, key: itemKeyOf(type, fate.localId) }]);
      const names = removed.map(({ key, id }) => ({ key, id }));
      const step = { kind: 'writes', type, writes: ordered, removed: names, fate } as const;
      return yield* commit([...changes, step]).run(transaction, log);
    },
  };
}

/** A write of any type may refer to a created item, so none is forgotten while one waits. */
export function forgetOldFates(type: string, fates: readonly Fate[]): Operation<void> {
  const old = [...fates].sort((a, b) => b.createdAt - a.createdAt).slice(KEPT_FATES);
  const keys = old.map(({ localId }) => itemKeyOf(type, localId));
  return {
    mode: 'durable',
    *run(transaction) {
      const waiting = yield* transaction.getKeys('outbox', EVERY_KEY, 1);
      if (waiting.length === 0) transaction.delete('promotions', keys);
    },
  };
}

/** The log may still have a write whose record is damaged. */
function* loggedWrites(transaction: Transaction, type: string): Steps<Map<unknown, Write>> {
  const records = (yield* transaction.getRange('changes', [
    [type, 0],
    [type, Infinity],
  ])).filter(isLogRecord);
  const changes = records.flatMap(({ change }) => (change.kind === 'summary' ? [] : change));
  const writes = writesChangesOf(changes, type).flatMap((it) => it.writes);
  return new Map(writes.map((write) => [itemKeyOf(type, write.key), write]));
}

function rangeOf(type: string) {
  return startingWith(itemKeyOf(type, ''));
}
