import { type Change, idsOf } from '../model/change';
import { justAfter } from '../model/clock';
import { fieldsOf, isArray, weightOf } from '../model/plain-value';
import { type IdKey, idKey } from '../model/remote-id';
import type { Placed } from './operation';
import { type Head, isHead, isLogRecord, type LogRecord, type Summary } from './records';
import type { KeyRange, Steps, Transaction } from './tables';

// Each type has a log of its own. Positions are shared, and give all changes one order.

/** The log of the changes that concern every type. */
export const ALL_TYPES = '';
/** Changes of about this size stay whole. A log is compacted when it has as much again. */
export const LOG_SIZE = 1000;
/** So many bytes count as much as one id. */
export const BYTES_PER_ID = 2000;
/** For each type, so many older removals are remembered. */
const MAX_REMOVALS = 10_000;

const sizes = new WeakMap<Change, number>();

const EVERY_LOG: KeyRange = [
  [ALL_TYPES, 0],
  ['\uffff\uffff', 0],
];

export function readHead(transaction: Transaction): Steps<Head> {
  const stored = transaction.get('meta', ['head']);
  return (function* () {
    const [found] = yield* stored;
    const head = isHead(found) ? { ...found, bornAt: found.bornAt ?? 0 } : undefined;
    if (head && isArray(head.logs)) return head;
    const keys = yield* transaction.getKeys('changes', EVERY_LOG, 2 ** 31);
    const logs = Array.from(new Map(keys as LogRecord['key'][]), ([type, position]) => {
      return { type, position, growth: LOG_SIZE };
    });
    return { position: Math.max(0, ...logs.map((it) => it.position)), ...head, logs };
  })();
}

/** The changes after a position that concern one type, in order. */
export function readLog(transaction: Transaction, type: string, after: number): Steps<Placed[]> {
  return readLogs(transaction, [type, ALL_TYPES], after);
}

export function readLogs(
  transaction: Transaction,
  types: readonly string[],
  after: number,
): Steps<Placed[]> {
  const reads = types.map((type) => transaction.getRange('changes', rangeOf(type, after)));
  return (function* () {
    const records: unknown[][] = [];
    for (const read of reads) records.push(yield* read);
    return records
      .flat()
      .map(soundRecord)
      .sort((a, b) => a.key[1] - b.key[1])
      .flatMap(({ key: [, position], change }) => {
        const changes = change.kind === 'summary' ? expand(change, after) : [change];
        return changes.map((it) => ({ position, change: it }));
      });
  })();
}

export function sizeOf(change: Change | Summary): number {
  if (change.kind === 'summary') return 0;
  const size =
    sizes.get(change) ?? Math.max(1, idsOf(change)?.length ?? 0, weightOf(change) / BYTES_PER_ID);
  sizes.set(change, size);
  return size;
}

/**
 * Folds all but a type's newest changes, and all from before `oldest`, into a summary. The others
 * lose the text of what has been deleted since.
 */
export function* compact(
  transaction: Transaction,
  type: string,
  keptSize: number,
  oldest = 0,
): Steps<void> {
  const records = (yield* transaction.getRange('changes', rangeOf(type, 0))).map(soundRecord);
  let size = 0;
  const last = records.findLastIndex(({ key, change }) => {
    const isOld = size >= keptSize || key[1] < oldest;
    size += sizeOf(change);
    return isOld;
  });
  const old = records.slice(0, last + 1);
  transaction.delete(
    'changes',
    old.map(({ key }) => key),
  );
  transaction.put('changes', [...summarise(type, old), ...scrubbed(records.slice(last + 1))]);
}

/** Of the changes that have no type, such as a sign-out, the last of each kind says it all. */
function summarise(type: string, records: readonly LogRecord[]): LogRecord[] {
  const untyped = records.filter(({ change }) => change.type === undefined);
  const latest = [...new Map(untyped.map((it) => [it.change.kind, it])).values()];
  const last = records.findLast(({ change }) => change.type !== undefined);
  if (!last) return latest;
  const removed = records.flatMap(({ key, change }) => {
    if (change.kind === 'summary') return change.removed;
    return change.kind === 'remove' ? change.ids.map((id) => [id, key[1]] as const) : [];
  });
  const lostBefore = records.map(({ change }) => (change.kind === 'summary' ? change.lostAt : 0));
  const summary: Summary = {
    kind: 'summary',
    type,
    removed: removed.slice(-MAX_REMOVALS),
    lostAt: removed.at(-MAX_REMOVALS - 1)?.[1] ?? Math.max(...lostBefore),
  };
  return [...latest, { key: last.key, change: summary }];
}

/** The records that hold a deleted item or a write that has left the outbox, without those. */
function scrubbed(records: readonly LogRecord[]): LogRecord[] {
  const [goneIds, goneWrites] = [new Set<IdKey>(), new Set<string>()];
  return [...records].reverse().flatMap(({ key, change }): LogRecord | [] => {
    if (change.kind === 'remove' || change.kind === 'denied') {
      for (const id of change.ids) goneIds.add(idKey(id));
    } else if (change.kind === 'put') {
      const items = change.items.filter(({ id }) => !goneIds.has(idKey(id)));
      if (items.length < change.items.length) return { key, change: { ...change, items } };
    } else if (change.kind === 'writes') {
      const writes = change.writes.filter((it) => !goneWrites.has(it.key));
      for (const it of change.removed) goneWrites.add(it.key);
      if (writes.length < change.writes.length) return { key, change: { ...change, writes } };
    }
    return [];
  });
}

function expand({ type, removed, lostAt }: Summary, after: number): Change[] {
  const ids = removed.filter(([, position]) => position > after).map(([id]) => id);
  return [
    { kind: 'remove', type, ids },
    { kind: 'gap', type, isLost: lostAt > after },
  ];
}

function rangeOf(type: string, after: number): KeyRange {
  return [
    [type, justAfter(after)],
    [type, Infinity],
  ];
}

/** A damaged change may have been any, so nothing that was cached before it can be trusted. */
function soundRecord(value: unknown): LogRecord {
  if (isLogRecord(value)) return value;
  return { key: fieldsOf(value)['key'] as LogRecord['key'], change: { kind: 'drop-cache' } };
}
