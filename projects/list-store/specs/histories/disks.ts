import { DexieTables } from '../../src/storage/dexie-tables';
import { MemoryTables } from '../../src/storage/memory-tables';
import { nextTask } from '../waiting';

export type DiskKind = 'indexeddb' | 'memory';

/**
 * Stands between the stores and their database. With 'memory', tables in memory take the place of
 * IndexedDB, and outlive a page as it does: a long run is then many times quicker.
 */
export class Disks {
  /** Asked before each transaction. It may throw, or make it wait. */
  before: (mode: string) => Promise<void> | void = () => undefined;
  /** Asked before each commit. If it throws, the transaction is rolled back. */
  beforeCommit: (mode: string) => void = () => undefined;
  private busy = 0;
  private readonly original = DexieTables.prototype.transact;

  constructor(kind: DiskKind) {
    const { original } = this;
    const memory = new MemoryTables();
    const transact = async (tables: DexieTables, mode, work) => {
      const waiting = this.before(mode);
      if (waiting) await waiting;
      const { beforeCommit } = this;
      function* steps(transaction) {
        const result = yield* work(transaction);
        beforeCommit(mode);
        return result;
      }
      this.busy++;
      const done =
        kind === 'memory' ? memory.transact(mode, steps) : original.call(tables, mode, steps);
      return done.finally(() => this.busy--);
    };
    DexieTables.prototype.transact = function (mode, work) {
      return transact(this, mode, work);
    };
  }

  /** Resolves when every transaction has ended, and has started no other. */
  async rest() {
    do await nextTask();
    while (this.busy > 0);
  }

  close() {
    DexieTables.prototype.transact = this.original;
  }
}
