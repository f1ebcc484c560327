import { type Change, idsOf } from '../model/change';
import { justAfter } from '../model/clock';
import { fieldsOf } from '../model/plain-value';
import type { Placed } from './operation';
import { type Head, isHead, isLogRecord, type LogRecord, type Summary } from './records';
import type { Steps, Transaction } from './tables';

/** The changes to about this many ids stay whole. The log is compacted when it has as many again. */
export const LOG_SIZE = 1000;
/** For each type, so many older removals are remembered. */
const MAX_REMOVALS = 10_000;

export function readHead(transaction: Transaction): Steps<Head> {
  const stored = transaction.get('meta', ['head']);
  return (function* () {
    const [head] = yield* stored;
    if (isHead(head)) return { ...head, bornAt: head.bornAt ?? 0 };
    const positions = yield* transaction.getKeys('changes', [0, Infinity], 10 * LOG_SIZE);
    return { position: Number(positions.at(-1) ?? 0), growth: positions.length };
  })();
}

/** The changes after a position, in order. */
export function readLog(transaction: Transaction, after: number): Steps<Placed[]> {
  const stored = transaction.getRange('changes', [justAfter(after), Infinity]);
  return (function* () {
    return (yield* stored).map(soundRecord).flatMap(({ key: position, change }) => {
      const changes = change.kind === 'summary' ? expand(change, after) : [change];
      return changes.map((it) => ({ position, change: it }));
    });
  })();
}

export function sizeOf(change: Change | Summary): number {
  return change.kind === 'summary' ? 0 : Math.max(1, idsOf(change)?.length ?? 0);
}

/** Folds all but the newest changes, and all from before `oldest`, into a summary for each type. */
export function* compact(transaction: Transaction, keptSize: number, oldest = 0): Steps<void> {
  const records = (yield* transaction.getRange('changes', [0, Infinity])).map(soundRecord);
  let size = 0;
  const last = records.findLastIndex(({ key, change }) => {
    const isOld = size >= keptSize || key < oldest;
    size += sizeOf(change);
    return isOld;
  });
  const old = records.slice(0, last + 1);
  const groups = new Map<string, LogRecord[]>();
  for (const record of old) {
    const name = record.change.type === undefined ? record.change.kind : `:${record.change.type}`;
    const group = groups.get(name) ?? [];
    groups.set(name, group);
    group.push(record);
  }
  transaction.delete(
    'changes',
    old.map(({ key }) => key),
  );
  transaction.put('changes', [...groups.values()].flatMap(summarise));
}

/** Of the changes that have no type, such as a sign-out, the last says it all. */
function summarise(group: readonly LogRecord[]): LogRecord[] {
  const last = group.at(-1);
  if (last?.change.type === undefined) return group.slice(-1);
  const removed = group.flatMap(({ key, change }) => {
    if (change.kind === 'summary') return change.removed;
    return change.kind === 'remove' ? change.ids.map((id) => [id, key] as const) : [];
  });
  const lostBefore = group.map(({ change }) => (change.kind === 'summary' ? change.lostAt : 0));
  const summary: Summary = {
    kind: 'summary',
    type: last.change.type,
    removed: removed.slice(-MAX_REMOVALS),
    lostAt: removed.at(-MAX_REMOVALS - 1)?.[1] ?? Math.max(...lostBefore),
  };
  return [{ key: last.key, change: summary }];
}

function expand({ type, removed, lostAt }: Summary, after: number): Change[] {
  const ids = removed.filter(([, position]) => position > after).map(([id]) => id);
  return [
    { kind: 'remove', type, ids },
    { kind: 'gap', type, isLost: lostAt > after },
  ];
}

/** A damaged change may have been any, so nothing that was cached before it can be trusted. */
function soundRecord(value: unknown): LogRecord {
  if (isLogRecord(value)) return value;
  return { key: Number(fieldsOf(value)['key']), change: { kind: 'drop-cache' } };
}
