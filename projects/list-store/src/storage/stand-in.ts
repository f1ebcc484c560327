import { type Change, isUsersData, yieldingTo } from '../model/change';
import type { Clock } from '../model/clock';
import { commit } from './change-operations';
import { LOG_SIZE, sizeOf } from './log-table';
import { MemoryTables } from './memory-tables';
import type { Placed } from './operation';
import { Repository } from './repository';

/** Memory in the place of the disk. It remembers the changes that the disk would have to be told. */
export class StandIn {
  readonly repository: Repository;
  #unsent: Placed[] = [];
  readonly #mirrored = new WeakSet<Change>();

  constructor(
    clock: Clock,
    onNews: (news: readonly Placed[]) => void,
    tables = new MemoryTables(),
  ) {
    this.repository = new Repository(tables, clock, (news) => {
      const own = news.filter(({ given }) => given && !this.#mirrored.has(given));
      this.#unsent.push(...own.filter(({ change }) => !isUsersData(change)));
      if (this.#unsent.reduce((size, { change }) => size + sizeOf(change), 0) > LOG_SIZE) {
        this.#unsent = [{ position: clock.stamp(), change: { kind: 'drop-cache' } }];
      }
      if (own.length > 0) onNews(own);
    });
    this.repository.position = 0;
  }

  /** In order, and without the ids that another tab has changed since. */
  get changes(): Change[] {
    return this.#unsent.map(({ change }) => change);
  }

  /** Takes in what the disk has said meanwhile, so that the lists kept here can catch up on it. */
  mirror(news: readonly Placed[]): void {
    this.#unsent = this.#unsent.map((own) => {
      const later = news.filter((it) => madeAt(it) > madeAt(own)).map((it) => it.change);
      return { ...own, change: yieldingTo(later, own.change) };
    });
    const changes = news
      .map(({ change }) => change)
      .filter(({ kind }) => kind !== 'local' && kind !== 'writes');
    if (changes.length === 0) return;
    for (const change of changes) this.#mirrored.add(change);
    this.repository.write(commit(changes)).catch(() => undefined);
  }
}

/** The two logs have no common order, so stamps have to do. */
function madeAt({ change, position }: Placed): number {
  return (change.kind === 'put' ? change.items[0]?.asOf : undefined) ?? position;
}
