import { warnOnce } from '../model/development';
import type { Entry } from '../model/entry-chunk';
import { checkBounds, type ListConfig } from '../model/list-config';
import { assertName } from '../model/list-descriptor';
import {
  type Async,
  checkPaging,
  type ItemRequest,
  type ListEntry,
  type ListPage,
  type PageRequest,
  type Paging,
} from '../model/list-page';
import type { Order } from '../model/placing';
import { describeBadId, isRemoteId, type RemoteId } from '../model/remote-id';

export type CollectionDefinition<
  Item,
  Params = void,
  Id extends RemoteId = RemoteId,
  Meta = undefined,
> = {
  readonly typeIdentifier: string;
  readonly paging?: Paging;
  readonly config?: Partial<ListConfig>;
  /** Change it when `Item` or `Meta` changes shape: cached ones are dropped, local items stay. */
  readonly cacheVersion?: string | number;
  /** Brings a draft, or a create that was never attempted, from an earlier `cacheVersion` to today's shape. */
  upgradeLocal?(old: unknown, cacheVersion: string | number | undefined): Item;
  idOf(item: Item): Id;
  versionOf?(item: Item): string | number;
  /** The entry's `meta` for an item that is local, put, updated or came in a page of `items`. */
  metaOf?(item: Item): Meta;
  /**
   * A page of whole `items` needs no `entries`, and saves the second round trip. A bare array means
   * `{ items }`.
   */
  fetchList(
    params: Params,
    request: PageRequest,
  ): Async<
    | (ListPage<Id, Meta> & { readonly items?: readonly Item[] })
    | (Omit<ListPage<Id, Meta>, 'entries'> & { readonly items: readonly Item[] })
    | readonly Item[]
  >;
  /** Offset and page paging: the id's index on the server, or `undefined` if this list lacks it. */
  positionOf?(params: Params, id: Id, request: ItemRequest): Async<number | undefined>;
  /** Cursor paging: a page that holds the id, or `undefined`. It may have `items`, as from `fetchList`. */
  fetchAround?(
    params: Params,
    id: Id,
    request: ItemRequest & { readonly limit: number },
  ): Async<
    | (ListPage<Id, Meta> & { readonly items?: readonly Item[] })
    | (Omit<ListPage<Id, Meta>, 'entries'> & { readonly items: readonly Item[] })
    | undefined
  >;
  /** Pages carry summaries, and `fetchItem` or `fetchItems` the whole item. `item()` shows one and fetches the other. */
  readonly summaries?: boolean;

  /** The server's order, from what entries have. A new or changed row then goes to its place, not first. */
  compare?(a: ListEntry<Id, Meta>, b: ListEntry<Id, Meta>, params: Params): number;
  /** The local id that the server echoes on a created item. It links the two before the reply does. */
  clientIdOf?(item: Item): Id | null | undefined;

  /**
   * Which lists a local, put or updated item shows in. One that newly belongs goes where `compare`
   * says, or else first. Never overrules a page from the server. If absent: local items show in
   * every list, and `put` and `update` change no list's ids.
   */
  belongsTo?(item: Item, params: Params): boolean;
} & (
  | {
      fetchItems(ids: readonly Id[], request: ItemRequest): Async<readonly Item[]>;
      /** The most ids in one call. Default 60. */
      readonly batchSize?: number;
      readonly fetchItem?: never;
    }
  | {
      fetchItem(id: Id, request: ItemRequest): Async<Item>;
      /** The most calls under way at once. Default 6. */
      readonly concurrency?: number;
      readonly fetchItems?: never;
    }
  // With pages of whole items. An item that is missing comes from the page that holds it.
  | { readonly fetchItems?: never; readonly fetchItem?: never }
);

/** The engine never looks inside items, parameters or metas, so it needs none of their types. */
export type Definition = CollectionDefinition<unknown, unknown, RemoteId, unknown>;

export function checkDefinition(definition: Definition): void {
  const { typeIdentifier, paging } = definition;
  assertName('typeIdentifier', typeIdentifier);
  checkPaging(paging);
  fetchLimitsOf(definition);
  if (ngDevMode) checkFunctions(definition);
}

function checkFunctions(definition: Definition): void {
  const { typeIdentifier, paging } = definition;
  const given: Record<string, unknown> = definition;
  const has = (name: string) => typeof given[name] === 'function';
  const refuse = (problem: string): never => {
    throw new TypeError(`The collection "${typeIdentifier}" ${problem}`);
  };
  if (!has('idOf') || !has('fetchList')) refuse('needs the functions idOf and fetchList.');
  for (const name of ['compare', 'clientIdOf']) {
    if (given[name] !== undefined && !has(name)) refuse(`takes a function as ${name}, or none.`);
  }
  const fetchers = ['fetchItems', 'fetchItem'].filter(
    (name) => given[name] !== undefined && given[name] !== null,
  );
  if (fetchers.length > 1 || !fetchers.every(has)) {
    refuse(
      'takes one function, either fetchItems or fetchItem, or neither if pages have whole items.',
    );
  }
  if (definition.summaries && fetchers.length === 0)
    refuse('has summaries, so it needs fetchItem or fetchItems for the whole item.');
  const [locator, other] =
    paging === 'cursor' ? ['fetchAround', 'positionOf'] : ['positionOf', 'fetchAround'];
  if (has(other))
    refuse(`pages by ${paging ?? 'offset'}, so it needs ${locator} in place of ${other}.`);
}

export function hasItemFetcher(definition: Definition): boolean {
  return typeof definition.fetchItems === 'function' || typeof definition.fetchItem === 'function';
}

export function fetchLimitsOf(definition: Definition): { batchSize: number; concurrency: number } {
  const check = (name: string, value: number) => checkBounds(name, value, 1, Infinity);
  if (definition.fetchItems) {
    return { batchSize: check('batchSize', definition.batchSize ?? 60), concurrency: 2 };
  }
  if (!definition.fetchItem) return { batchSize: Number.MAX_SAFE_INTEGER, concurrency: 2 };
  return { batchSize: 1, concurrency: check('concurrency', definition.concurrency ?? 6) };
}

export function checkedIdOf(definition: Definition, item: unknown): RemoteId {
  if (item === undefined || item === null) throw new TypeError(`${item} is not an item.`);
  const id: unknown = definition.idOf(item);
  if (!isRemoteId(id)) throw new TypeError(`from idOf, ${describeBadId(id)}`);
  return id;
}

export function entryOf(
  definition: Definition,
  id: RemoteId,
  item: unknown,
  seenAt: number,
): Entry {
  return { id, version: definition.versionOf?.(item), meta: definition.metaOf?.(item), seenAt };
}

/** A `compare` that throws or gives no number makes a tie, so that the row goes first and is not lost. */
export function orderOf(definition: Definition, params: unknown): Order | undefined {
  if (!definition.compare) return undefined;
  return (a, b) => {
    try {
      const order: unknown = definition.compare?.(a, b, params);
      if (typeof order === 'number' && !Number.isNaN(order)) return order;
      throw new TypeError(`it gave ${String(order)}`);
    } catch (error) {
      if (ngDevMode) {
        const advice = 'Return a number, also for a local item and for an entry with no meta.';
        warnOnce(
          definition,
          `"${definition.typeIdentifier}": compare failed (${String(error).slice(0, 99)}). ${advice}`,
          error,
        );
      }
      return 0;
    }
  };
}

/** How errors refer to an item. */
export function itemNameOf({ typeIdentifier }: Definition, id: RemoteId): string {
  return `Item ${JSON.stringify(id)} of "${typeIdentifier}"`;
}
