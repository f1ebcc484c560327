import { sleep } from './waiting';

const QUIET_MS = 30;

/** Watches IndexedDB itself, so that "stored" means the same for every contender. */
export class WriteMeter {
  records = 0;
  lastCommitAt = 0;
  private open = 0;
  private hasFailed = false;

  constructor() {
    observe(IDBDatabase.prototype, 'transaction', (result) => this.watch(result as IDBTransaction));
    for (const method of ['put', 'add', 'delete'] as const) {
      observe(IDBObjectStore.prototype, method, () => this.records++);
    }
  }

  /** Resolves once no write has been under way for a while. */
  async quiet(): Promise<void> {
    do await sleep(QUIET_MS);
    while (this.open > 0 || performance.now() - this.lastCommitAt < QUIET_MS);
    if (this.hasFailed) throw new Error('A write to IndexedDB was aborted.');
  }

  /** For a write to another kind of storage. */
  async count(write: Promise<void>): Promise<void> {
    this.open++;
    this.records++;
    await write;
    this.open--;
    this.lastCommitAt = performance.now();
  }

  private watch(transaction: IDBTransaction): void {
    if (transaction.mode === 'readonly') return;
    this.open++;
    transaction.addEventListener('complete', () => {
      this.open--;
      this.lastCommitAt = performance.now();
    });
    transaction.addEventListener('abort', () => {
      this.open--;
      this.hasFailed = true;
    });
  }
}

function observe<T extends object>(
  prototype: T,
  method: keyof T,
  onCall: (result: unknown) => void,
): void {
  const original = prototype[method] as (...args: unknown[]) => unknown;
  Reflect.set(prototype, method, function (this: T, ...args: unknown[]) {
    const result = original.apply(this, args);
    onCall(result);
    return result;
  });
}
