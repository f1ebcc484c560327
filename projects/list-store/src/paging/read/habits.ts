import type { ListConfig } from '../../model/list-config';
import type { ListFacts } from '../../model/list-contents';
import type { Paging } from '../../model/list-page';
import { isSameValue } from '../../model/plain-value';
import { type IdKey, idKey, type RemoteId } from '../../model/remote-id';
import { haveSameIds } from './evidence';
import { isTop, type Reply, type Slot } from './reply';

/** What an honest server never does. Each is assumed only once a server has been seen to. */
export type Habit = 'ignores limits' | 'filters' | 'features ids' | 'mixes ties' | 'repeats pages';

const REMEMBERED_REPLIES = 3;

/** What the replies since a list's last refresh have shown of its server. */
export class Habits {
  /** The most ids that it has sent for a full limit. 0 until it has sent any. */
  pageSize: number;
  /** The first page, and the latest others, for comparing. */
  first: Reply | undefined;
  recent: Reply[] = [];
  /** The ids that it adds to pages, wherever those begin. */
  readonly featured = new Map<IdKey, RemoteId>();
  /** By how many ids a page has been a little over its limit. They may be new ones each time. */
  extras = 0;
  /** The most places by which it has had an id out of order. */
  disorder = 0;
  /** Ids that are inserted above the reader raise the total, and are not read. */
  leastTotal = Infinity;
  /** Limits below the page size that it has kept to. */
  readonly keptLimits = new Set<number>();
  /** Two requests have given different ids, so it reads the offset or number. */
  readsPosition = false;
  /** Where to go on with a walk through empty pages that was given up. */
  emptyUpTo: { readonly base: Slot; readonly slot: Slot } | undefined;

  /** By how many offsets the rows that the client has placed since may have pushed a reply's ids down. */
  readonly pushes = new WeakMap<Reply, number>();
  readonly #assumed = new Set<Habit>();

  constructor(
    readonly paging: Paging,
    readonly config: ListConfig,
    { pageSize, ignoresLimit }: Pick<ListFacts, 'pageSize' | 'ignoresLimit'>,
  ) {
    this.pageSize = pageSize;
    if (ignoresLimit) this.#assumed.add('ignores limits');
  }

  has(habit: Habit): boolean {
    return this.#assumed.has(habit);
  }

  assume(habit: Habit): void {
    this.#assumed.add(habit);
  }

  /** A reply's entries without the featured ones. */
  own({ entries }: Reply): Reply['entries'] {
    return entries.filter(({ id }) => !this.featured.has(idKey(id)));
  }

  mixTies(disorder: number): void {
    this.assume('mixes ties');
    this.disorder = Math.max(this.disorder, disorder);
  }

  feature(ids: readonly RemoteId[]): void {
    this.assume('features ids');
    for (const id of ids) this.featured.set(idKey(id), id);
    this.pageSize = this.extras = 0;
    for (const reply of [this.first ?? [], this.recent].flat()) this.#measure(reply);
  }

  remember(reply: Reply): void {
    const { slot, total } = reply;
    this.#measure(reply);
    this.readsPosition ||= this.recent.some(
      (it) => !reply.refusal && !haveSameIds(it.entries, reply.entries),
    );
    if (total && total >= reply.entries.length) this.leastTotal = Math.min(this.leastTotal, total);
    if (isTop(slot) && slot.limit === this.config.networkPageSize) this.first = reply;
    this.forget(reply);
    this.recent = [reply, ...this.recent].slice(0, REMEMBERED_REPLIES);
  }

  notePlaced(count: number): void {
    for (const reply of new Set([this.first ?? [], this.recent].flat())) {
      this.pushes.set(reply, (this.pushes.get(reply) ?? 0) + count);
    }
  }

  forget({ slot }: Reply): void {
    this.recent = this.recent.filter((it) => !isSameValue(it.slot, slot));
  }

  #measure(reply: Reply): void {
    const { limit } = reply.slot;
    if (limit !== this.config.networkPageSize) return;
    const count = this.own(reply).length;
    if (this.paging === 'page' && count > limit) this.assume('ignores limits');
    // A first page is often the only one that has had ids added.
    const extras = count <= 1.25 * limit ? Math.max(0, count - limit) : 0;
    this.pageSize = Math.max(this.pageSize, isTop(reply.slot) ? count - extras : count);
    if (!isTop(reply.slot)) this.extras = Math.max(this.extras, extras);
  }
}
