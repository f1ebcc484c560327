import type { Clock } from '../model/clock';
import { readHead, readLog, sizeOf } from './log-table';
import type { LogState, Placed, Read, Reading, Write } from './operation';
import { clearedError } from './storage-errors';
import { type Mode, type Steps, type Tables, type Transaction } from './tables';

interface Outcome<T> {
  /** Undefined if the user has signed out in another tab. */
  readonly result: { readonly value: T } | undefined;
  readonly news: readonly Placed[];
  readonly position: number;
}

/**
 * Tables, and this tab's place in their log. Every transaction also reads what came after that
 * place, and the tab hears of it before the caller gets its result.
 */
export class Repository {
  /** Undefined until the first transaction: a tab that holds nothing has nothing to catch up on. */
  position: number | undefined;
  /** Changes at sign-out, which voids every call that is under way. */
  private user = {};

  constructor(
    private readonly tables: Tables,
    private readonly clock: Clock,
    private readonly onNews: (news: readonly Placed[]) => void,
  ) {}

  read<T>(read: Read<T>): Promise<Reading<T>> {
    return this.transact('read', (it) => this.stepsOfRead(read, it));
  }

  /** `since` is the position that the tab had reached when it decided what to write. */
  async write<T>(write: Write<T>, since = this.position): Promise<T> {
    const mode = write.mode === 'delete' ? 'write' : write.mode;
    const work = (transaction: Transaction) => this.stepsOfWrite(write, since, transaction);
    return (await this.transact(mode, work, write.isSignOut)).found;
  }

  /** Follows a sign-out. What the log has up to `position` was the earlier user's. */
  forgetUser(position?: number): void {
    this.user = {};
    if (position !== undefined) this.reach(position);
  }

  private *stepsOfRead<T>(read: Read<T>, transaction: Transaction): Steps<Outcome<T>> {
    const head = readHead(transaction);
    const value = yield* read(transaction);
    const { position } = yield* head;
    return { result: { value }, news: yield* this.newsUpTo(position, transaction), position };
  }

  private *stepsOfWrite<T>(
    write: Write<T>,
    since: number | undefined,
    transaction: Transaction,
  ): Steps<Outcome<T>> {
    const head = yield* readHead(transaction);
    const news = write.isSignOut ? [] : yield* this.newsUpTo(head.position, transaction, since);
    if (this.unheard(news).some(isSignOut)) return { ...head, result: undefined, news };

    this.clock.observe(head.position);
    const log: LogState = {
      ...head,
      since,
      missed: news.map(({ change }) => change),
      append: (change, given = change) => {
        const position = this.clock.stamp();
        transaction.put('changes', [{ key: position, change }]);
        news.push({ position, change, given });
        log.growth += sizeOf(change);
        return position;
      },
    };
    const result = { value: yield* write.run(transaction, log) };
    if (write.mode === 'delete') return { ...head, result, news };
    // Whoever reads the stamps that were just stored reads the head too, and moves past them.
    const position = this.clock.stamp();
    transaction.put('meta', [{ key: 'head', position, growth: log.growth }]);
    return { result, news, position };
  }

  private *newsUpTo(head: number, transaction: Transaction, since?: number): Steps<Placed[]> {
    // At once, since a second transaction may be under way, with another tab's change between.
    this.position ??= head;
    const from = since ?? this.position;
    return from < head ? yield* readLog(transaction, from) : [];
  }

  private async transact<T>(
    mode: Mode,
    work: Read<Outcome<T>>,
    isForAnyUser = false,
  ): Promise<Reading<T>> {
    const { user } = this;
    const checkUser = () => {
      if (user !== this.user && !isForAnyUser) throw clearedError();
    };
    const outcome = await this.tables.transact(mode, function* (transaction) {
      checkUser();
      const outcome = yield* work(transaction);
      checkUser();
      return outcome;
    });
    checkUser();
    const { result, position } = outcome;
    const news = this.unheard(outcome.news);
    this.reach(position);
    if (news.length > 0) this.onNews(news);
    if (!result || news.some(isSignOut)) throw clearedError();
    return { found: result.value, position };
  }

  private unheard(news: readonly Placed[]): Placed[] {
    return news.filter(({ position, given }) => given ?? position > (this.position ?? 0));
  }

  private reach(position: number): void {
    this.position = Math.max(this.position ?? 0, position);
    this.clock.observe(position);
  }
}

function isSignOut({ change, given }: Placed): boolean {
  return change.kind === 'clear' && !given;
}
