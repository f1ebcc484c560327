import type { Copy } from '../model/change';
import { advised } from '../model/development';
import { isOutage } from '../model/failure';
import { ListError, toListError } from '../model/list-error';
import { idKey, type RemoteId } from '../model/remote-id';
import { reread } from '../paging/errands';
import type { Pager } from '../paging/pager';
import type { Mark } from '../storage/change-log';
import type { Needs } from './collection-context';
import { hasItemFetcher, itemNameOf } from './collection-definition';
import { type Batch, type RequestContext, requestItems } from './item-request';
import { type Failure, splitBatch } from './split-batch';

/** Why some ids got no item. Only 'gone' proves that they do not exist. */
export interface Miss {
  readonly is: 'gone' | 'left-out' | 'failed';
  readonly ids: readonly RemoteId[];
  readonly errorOf: (id: RemoteId) => ListError;
}

/** So many 404s in a row say more about the request than about the items. */
const MAX_GONE_IN_A_ROW = 200;

/** Asks the server for items, in whichever way the definition offers. */
export class ItemFetcher {
  #goneInARow = 0;

  constructor(
    private readonly context: RequestContext & Needs<'pagers'>,
    private readonly onFetched: (copies: readonly Copy[], mark: Mark) => void,
  ) {}

  /** A miss may name ids that did get their item. An id in no miss can be asked for again. */
  async fetch(batch: Batch): Promise<Miss[]> {
    if (batch.isFromPages || !hasItemFetcher(this.context.definition))
      return this.#rereadPages(batch);
    const { ids, signal } = batch;
    const misses: Miss[] = [];
    const attempt = async (some: readonly RemoteId[]) => {
      const mark = this.context.log.mark();
      try {
        const copies = await requestItems(this.context, { ...batch, ids: some }, some === ids);
        signal.throwIfAborted();
        this.#goneInARow = 0;
        this.onFetched(copies, mark);
        // The rest of a reply that was cut short is asked for again. That ends, as each round gains.
        const given = new Set(copies.map(({ id }) => idKey(id)));
        if (!some.some((id) => given.has(idKey(id)))) misses.push(this.#leftOut(some));
        return undefined;
      } catch (thrown) {
        // The abort ends a split too, as an outage does.
        return signal.aborted
          ? new ListError('network', 'Aborted.')
          : toListError(thrown, this.context.type);
      }
    };
    const error = await attempt(ids);
    if (!error) return misses;
    const mayBeOneId = ids.length > 1 && !isOutage(error);
    const failures = mayBeOneId ? await splitBatch({ ids, error }, attempt) : [{ ids, error }];
    return [...misses, ...failures.map((failure) => this.#missOf(failure))];
  }

  /** The user asks for another try, so 404s are believed again. */
  forgive(): void {
    // The ids that were removed before the URL fell under suspicion may well exist.
    if (this.#goneInARow > MAX_GONE_IN_A_ROW) {
      void this.context.pagers.refreshAll(this.context.type).catch(() => undefined);
    }
    this.#goneInARow = 0;
  }

  /** The open lists that have any of the ids. */
  holdersOf(ids: readonly RemoteId[]): Pager[] {
    const { pagers, type } = this.context;
    return pagers.open(type).filter((pager) => ids.some((id) => pager.contents.entries.find(id)));
  }

  #missOf({ ids, error }: Failure): Miss {
    const miss = { ids, errorOf: () => error };
    if (error.type !== 'not-found') return { ...miss, is: 'failed' };
    if (!this.context.definition.fetchItem) return { ...miss, is: 'left-out' };
    if (++this.#goneInARow <= MAX_GONE_IN_A_ROW) return { ...miss, is: 'gone' };
    const problem = advised(
      `was not found, nor were the ${MAX_GONE_IN_A_ROW} before it.`,
      ngDevMode && 'Check the URL in fetchItem.',
    );
    return { is: 'failed', ids, errorOf: this.#explain('not-found', problem, error) };
  }

  #leftOut(ids: readonly RemoteId[]): Miss {
    const problem = advised(
      'was left out of the reply.',
      ngDevMode && 'Check that the request can return every listed id.',
    );
    return { is: 'left-out', ids, errorOf: this.#explain('not-found', problem) };
  }

  /** With no way to ask for an item, it comes with the page that holds it. */
  async #rereadPages({ ids, signal }: Batch): Promise<Miss[]> {
    const advice =
      ngDevMode &&
      (this.context.definition.summaries
        ? 'With summaries, return items in every page.'
        : 'Give the collection fetchItem or fetchItems.');
    const misses: Promise<Miss>[] = [];
    let rest = ids;
    for (const pager of this.holdersOf(ids)) {
      const held = new Set(rest.filter((id) => pager.contents.entries.find(id)));
      if (held.size === 0) continue;
      rest = rest.filter((id) => !held.has(id));
      const notInPage = this.#explain('not-found', advised('did not come with its page.', advice));
      const errorOf = (id: RemoteId) => pager.error ?? notInPage(id);
      misses.push(
        reread(pager, [...held], signal).then(() => ({ is: 'failed', ids: [...held], errorOf })),
      );
    }
    const errorOf = this.#explain(
      'generic',
      advised('cannot be fetched by id, and no open list has it.', advice),
    );
    return [...(await Promise.all(misses)), { is: 'failed', ids: rest, errorOf }];
  }

  #explain(type: ListError['type'], problem: string, cause?: ListError): Miss['errorOf'] {
    const options = cause && { cause: cause.cause, status: cause.status };
    return (id) =>
      new ListError(type, `${itemNameOf(this.context.definition, id)} ${problem}`, options);
  }
}
