import type { ItemRequest, ListEntry, PageRequest, Paging, RemoteId } from 'ngx-list-store';
import { type FakeRequest, holdRequest, networkFailure, type RequestDetails } from './fake-request';

export interface FakeListServerOptions<Item, Params, Id extends RemoteId, Meta> {
  idOf(item: Item): Id;
  versionOf?(item: Item): string | number;
  metaOf?(item: Item): Meta;
  /** Filters and sorts the items for a list. Default: all of them, as they stand. */
  select?(items: readonly Item[], params: Params): readonly Item[];
  /** Which part of a request says where the page begins. Default 'offset'. */
  readonly paging?: Paging;
}

/** A server made from an array. Its `fetch` functions fit a collection's definition as they are. */
export class FakeListServer<Item, Params = void, Id extends RemoteId = RemoteId, Meta = undefined> {
  /** Change it, or assign another, to change what the server has. */
  items: Item[];
  /** Every request so far, oldest first. */
  readonly requests: FakeRequest<Params, Id>[] = [];

  /** What happens to new requests of each kind, if they are not simply answered. */
  private readonly treatments = new Map<string, (request: FakeRequest) => void>();
  /** Each cursor stands for the items on both sides of it, so that it outlasts deletions. */
  private readonly cursors: { before: Item[]; after: Item[] }[] = [];
  private waiting: (() => void)[] = [];

  constructor(
    items: readonly Item[],
    private readonly options: FakeListServerOptions<Item, Params, Id, Meta>,
  ) {
    this.items = [...items];
  }

  /** Answers with a page of ids, with their versions and metas. */
  readonly fetchList = (
    params: Params,
    request: Partial<PageRequest>,
  ): Promise<{ entries: ListEntry<Id, Meta>[]; total: number; nextCursor?: string | null }> => {
    const { options } = this;
    const { items, details, ...hints } = this.pageOf(params, request);
    const entries = items.map((item) => ({
      id: options.idOf(item),
      version: options.versionOf?.(item),
      meta: options.metaOf?.(item),
    }));
    return this.receive(details, () => ({ entries, ...hints }), request.signal);
  };

  /** Answers with a page of whole items. */
  readonly fetchWholePage = (
    params: Params,
    request: Partial<PageRequest>,
  ): Promise<{ items: Item[]; total: number; nextCursor?: string | null }> => {
    const { items, details, ...hints } = this.pageOf(params, request);
    const page = { items: structuredClone(items), ...hints };
    return this.receive(details, () => page, request.signal);
  };

  /** Leaves out the ids that it does not have. */
  readonly fetchItems = (ids: readonly Id[], request?: ItemRequest): Promise<Item[]> => {
    const items = this.copiesOf(ids);
    return this.receive({ kind: 'items', ids: [...ids] }, () => items, request?.signal);
  };

  /** Rejects with a 404 for an id that it does not have. */
  readonly fetchItem = (id: Id, request?: ItemRequest): Promise<Item> => {
    const [item] = this.copiesOf([id]);
    const answer = () => {
      if (item !== undefined) return item;
      throw Object.assign(new Error(`The server has no item ${id}.`), { status: 404 });
    };
    return this.receive({ kind: 'items', ids: [id] }, answer, request?.signal);
  };

  /** Holds the replies to new requests, of one kind or of both, until they are released. */
  hold(kind?: FakeRequest['kind']): void {
    this.treat(kind, () => undefined);
  }

  /** Fails the held requests and all new ones with `error`. Default: a network failure. */
  fail(error: unknown = networkFailure(), kind?: FakeRequest['kind']): void {
    this.treat(kind, (request) => request.fail(error));
  }

  /** Ends `hold` and `fail`: sends the held replies, and answers new requests at once. */
  release(kind?: FakeRequest['kind']): void {
    this.treat(kind, (request) => request.release());
  }

  /** Resolves with the oldest held request, as soon as there is one. */
  async whenHeld(kind?: FakeRequest['kind']): Promise<FakeRequest<Params, Id>> {
    for (;;) {
      const [held] = this.held(kind);
      if (held) return held;
      await new Promise<void>((resolve) => this.waiting.push(resolve));
    }
  }

  private held(kind: FakeRequest['kind'] | undefined): FakeRequest<Params, Id>[] {
    return this.requests.filter((it) => it.state === 'held' && it.kind === (kind ?? it.kind));
  }

  private treat(kind: FakeRequest['kind'] | undefined, treatment: (it: FakeRequest) => void): void {
    for (const each of kind ? [kind] : ['list', 'items']) this.treatments.set(each, treatment);
    this.held(kind).forEach(treatment);
  }

  private receive<T>(
    details: RequestDetails<Params, Id>,
    answer: () => T,
    signal: AbortSignal | undefined,
  ): Promise<T> {
    const { request, reply } = holdRequest(details, answer, signal);
    this.requests.push(request);
    const treatment = this.treatments.get(request.kind);
    if (treatment) treatment(request);
    else request.release();
    for (const resolve of this.waiting.splice(0)) resolve();
    return reply;
  }

  private pageOf(params: Params, request: Partial<PageRequest>) {
    const { options } = this;
    const { limit = 60, page = 1, cursor } = request;
    const all = options.select?.(this.items, params) ?? this.items;
    let offset = request.offset ?? 0;
    if (options.paging === 'page') offset = (page - 1) * limit;
    if (options.paging === 'cursor') offset = this.offsetOf(cursor, all);
    const end = offset + limit;
    const items = all.slice(offset, end);
    const ids = items.map((item) => options.idOf(item));
    const details = { kind: 'list', params, offset, limit, ids } as const;
    const found = { items, details, total: all.length };
    if (options.paging !== 'cursor') return found;
    if (end >= all.length) return { ...found, nextCursor: null };
    const cursors = this.cursors.push({ before: all.slice(0, end), after: all.slice(end) });
    return { ...found, nextCursor: String(cursors - 1) };
  }

  private offsetOf(cursor: string | undefined, all: readonly Item[]): number {
    const { before = [], after = [] } = this.cursors[Number(cursor)] ?? {};
    const untouched = new Set(all);
    const mark = before.findLast((item) => untouched.has(item));
    if (mark !== undefined) return all.indexOf(mark) + 1;
    // An item that was replaced may have moved. To repeat some is harmless, to skip one is not.
    const ahead = new Set(after.map((item) => this.keyOf(item)));
    const next = all.findIndex((item) => ahead.has(this.keyOf(item)));
    return Math.max(0, next);
  }

  private copiesOf(ids: readonly Id[]): Item[] {
    const keys = new Set(ids.map(String));
    return structuredClone(this.items.filter((item) => keys.has(this.keyOf(item))));
  }

  private keyOf(item: Item): string {
    return String(this.options.idOf(item));
  }
}
