import { DexieTables } from '../../src/storage/dexie-tables';
import { MemoryTables } from '../../src/storage/memory-tables';
import { nextTask } from '../waiting';

export type DiskKind = 'indexeddb' | 'memory';

/**
 * Stands between the stores and their database. With 'memory', tables in memory take the place of
 * IndexedDB, and outlive a page as it does: a long run is then many times quicker.
 */
export class Disks {
  /** So many of the next transactions abort: `writesOnly`, or reads too. */
  faults = { count: 0, writesOnly: false };
  /** Every transaction that may add something fails. */
  isFull = false;
  /** While there is one, transactions wait in it. */
  private line: (() => void)[] | undefined;
  private busy = 0;
  private readonly original = DexieTables.prototype.transact;
  private readonly exists = DexieTables.exists;

  constructor(kind: DiskKind) {
    const { original } = this;
    const memories = new Map<string, MemoryTables>();
    const memoryOf = ({ name }: DexieTables) =>
      memories.get(name) ?? memories.set(name, new MemoryTables()).get(name)!;
    // No history deletes a database, and no one could wait for this question.
    DexieTables.exists = async () => false;
    const transact = async (tables: DexieTables, mode, work) => {
      if (this.line) await new Promise<void>((resolve) => this.line!.push(resolve));
      const { faults } = this;
      const aborts = !(faults.writesOnly && mode === 'read') && faults.count-- > 0;
      const isRefused = this.isFull && mode !== 'read' && mode !== 'delete';
      function* steps(transaction) {
        const result = yield* work(transaction);
        if (aborts) throw new DOMException('The transaction was aborted.', 'AbortError');
        if (isRefused) throw new DOMException('The disk is full.', 'QuotaExceededError');
        return result;
      }
      this.busy++;
      const done =
        kind === 'memory'
          ? memoryOf(tables).transact(mode, steps)
          : original.call(tables, mode, steps);
      return done.finally(() => this.busy--);
    };
    DexieTables.prototype.transact = function (mode, work) {
      return transact(this, mode, work);
    };
  }

  get isStalled() {
    return this.line !== undefined;
  }

  stall() {
    this.line ??= [];
  }

  flow() {
    const waiting = this.line ?? [];
    this.line = undefined;
    for (const start of waiting) start();
  }

  /** Resolves when every transaction has ended, and has started no other. */
  async rest() {
    do await nextTask();
    while (this.busy > 0);
  }

  close() {
    DexieTables.prototype.transact = this.original;
    DexieTables.exists = this.exists;
  }
}
