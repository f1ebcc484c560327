import { fieldsOf } from '../model/plain-value';
import { countUpTo } from '../model/sorted';
import {
  type Key,
  type KeyRange,
  type Mode,
  type Steps,
  type TableName,
  type Tables,
  type Transaction,
  waitFor,
} from './tables';

/** Keeps copies, as IndexedDB does, so that both accept and refuse the same values. */
export class MemoryTables implements Tables {
  readonly #tables = new Map<TableName, MemoryTable>();

  transact<T>(_: Mode, work: (transaction: Transaction) => Steps<T>): Promise<T> {
    return new Promise((resolve) => {
      const undos: (() => void)[] = [];
      try {
        const steps = work(this.#begin(undos));
        let step = steps.next();
        while (!step.done) step = steps.next(step.value);
        resolve(step.value);
      } catch (error) {
        for (const undo of undos.reverse()) undo();
        throw error;
      }
    });
  }

  #begin(undos: (() => void)[]): Transaction {
    const set = (name: TableName, key: Key, record: object | undefined) => {
      const table = this.#table(name);
      const old = table.get(key);
      undos.push(() => table.set(key, old));
      table.set(key, record);
    };
    const get = (name: TableName, keys: readonly Key[]) =>
      waitFor<unknown[]>(keys.map((key) => this.#table(name).get(key)));
    const remove = (name: TableName, keys: readonly Key[]) => {
      for (const key of keys) set(name, key, undefined);
    };
    return {
      get,
      getRange: (name, range) => get(name, this.#table(name).keysIn(range)),
      getKeys: (name, range, limit) => waitFor(this.#table(name).keysIn(range).slice(0, limit)),
      put(name, records) {
        for (const record of structuredClone(records)) {
          const { list, key } = fieldsOf(record);
          set(name, (name === 'chunks' ? [list, key] : key) as Key, record);
        }
      },
      delete: remove,
      deleteRange: (name, range) => remove(name, this.#table(name).keysIn(range)),
      clear: (name) => remove(name, this.#table(name).keys()),
    };
  }

  #table(name: TableName): MemoryTable {
    const table = this.#tables.get(name) ?? new MemoryTable();
    this.#tables.set(name, table);
    return table;
  }
}

class MemoryTable {
  readonly #rows = new Map<string, { key: Key; record: object }>();
  /** Sorted when a range needs it. It may hold keys that have been deleted since. */
  #sorted: Key[] | undefined;

  get(key: Key): object | undefined {
    return this.#rows.get(String(key))?.record;
  }

  set(key: Key, record: object | undefined): void {
    if (record && !this.get(key)) this.#sorted = undefined;
    if (record) this.#rows.set(String(key), { key, record });
    else this.#rows.delete(String(key));
  }

  keys(): Key[] {
    return Array.from(this.#rows.values(), ({ key }) => key);
  }

  keysIn(range: KeyRange): Key[] {
    const sorted = (this.#sorted ??= this.keys().sort(compare));
    const [start, end] = range.map((bound) =>
      countUpTo(-1, sorted.length, (index) => compare(sorted[index] ?? bound, bound)),
    );
    return sorted.slice(start, end).filter((key) => this.get(key));
  }
}

/** As IndexedDB orders them. */
function compare(a: Key, b: Key): number {
  if (typeof a === 'object') {
    return typeof b === 'object' ? compare(a[0], b[0]) || compare(a[1], b[1]) : 1;
  }
  return typeof b === 'object' || a < b ? -1 : Number(a > b);
}
