import type { Clock } from '../model/clock';
import { ALL_TYPES, readHead, readLogs, sizeOf } from './log-table';
import type { LogState, Placed, Read, Reading, Write } from './operation';
import type { Head } from './records';
import { clearedError, wiped } from './storage-errors';
import { type Mode, type Steps, type Tables, type Transaction } from './tables';

interface Outcome<T> extends Pick<Head, 'position' | 'bornAt'> {
  /** Undefined if the user has signed out in another tab. */
  readonly result: { readonly value: T } | undefined;
  readonly news: readonly Placed[];
}

/**
 * Tables, and this tab's place in their log. Every transaction also reads what came after that
 * place, and the tab hears of it before the caller gets its result.
 */
export class Repository {
  /** Undefined until the first transaction: a tab that holds nothing has nothing to catch up on. */
  position: number | undefined;
  #bornAt: number | undefined;

  constructor(
    private readonly tables: Tables,
    private readonly clock: Clock,
    private readonly onNews: (news: readonly Placed[]) => void,
  ) {}

  read<T>(read: Read<T>): Promise<Reading<T>> {
    return this.#transact('read', (it) => this.#stepsOfRead(read, it));
  }

  /** `since` is the position that the tab had reached when it decided what to write. */
  async write<T>(write: Write<T>, since = this.position): Promise<T> {
    const mode = write.mode === 'delete' ? 'write' : write.mode;
    const work = (transaction: Transaction) => this.#stepsOfWrite(write, since, transaction);
    return (await this.#transact(mode, work)).found;
  }

  *#stepsOfRead<T>(read: Read<T>, transaction: Transaction): Steps<Outcome<T>> {
    const head = readHead(transaction);
    const value = yield* read(transaction);
    const found = this.#checked(yield* head);
    return { ...found, result: { value }, news: yield* this.#newsUpTo(found, transaction) };
  }

  *#stepsOfWrite<T>(
    write: Write<T>,
    since: number | undefined,
    transaction: Transaction,
  ): Steps<Outcome<T>> {
    const head = this.#checked(yield* readHead(transaction));
    const news = write.isSignOut ? [] : yield* this.#newsUpTo(head, transaction, since);
    if (this.#unheard(news).some(isSignOut)) return { ...head, result: undefined, news };

    this.clock.observe(head.position);
    const log: LogState = {
      position: head.position,
      logs: new Map(head.logs.map((it) => [it.type, it])),
      since,
      missed: news.map(({ change }) => change),
      append: (change, given = change) => {
        const position = this.clock.stamp();
        const { type = ALL_TYPES } = change;
        const growth = (log.logs.get(type)?.growth ?? 0) + sizeOf(change);
        transaction.put('changes', [{ key: [type, position], change }]);
        news.push({ position, change, given });
        log.logs.set(type, { type, position, growth });
        return position;
      },
    };
    const result = { value: yield* write.run(transaction, log) };
    if (write.mode === 'delete') return { ...head, result, news };
    // Whoever reads the stamps that were just stored reads the head too, and moves past them.
    const position = this.clock.stamp();
    const { bornAt = position } = head;
    transaction.put('meta', [{ key: 'head', position, logs: [...log.logs.values()], bornAt }]);
    return { result, news, position, bornAt };
  }

  /** A browser that clears a site's data lets the next connection make an empty database. */
  #checked(head: Head): Head {
    const { bornAt = head.position > 0 ? this.#bornAt : undefined } = head;
    if (this.#bornAt !== undefined && bornAt !== this.#bornAt) throw wiped();
    return { ...head, bornAt };
  }

  *#newsUpTo(head: Head, transaction: Transaction, since?: number): Steps<Placed[]> {
    // At once, since a second transaction may be under way, with another tab's change between.
    this.position ??= head.position;
    const from = since ?? this.position;
    const types = head.logs.filter((it) => it.position > from).map((it) => it.type);
    return yield* readLogs(transaction, types, from);
  }

  async #transact<T>(mode: Mode, work: Read<Outcome<T>>): Promise<Reading<T>> {
    const outcome = await this.tables.transact(mode, work);
    const { result, position } = outcome;
    this.#bornAt ??= outcome.bornAt;
    const news = this.#unheard(outcome.news);
    this.#reach(position);
    if (news.length > 0) this.onNews(news);
    if (!result || news.some(isSignOut)) throw clearedError();
    return { found: result.value, position };
  }

  #unheard(news: readonly Placed[]): Placed[] {
    return news.filter(({ position, given }) => given ?? position > (this.position ?? 0));
  }

  #reach(position: number): void {
    this.position = Math.max(this.position ?? 0, position);
    this.clock.observe(position);
  }
}

function isSignOut({ change, given }: Placed): boolean {
  return change.kind === 'clear' && !given;
}
