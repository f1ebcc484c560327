import type { ItemRequest, ListEntry, PageRequest, Paging, RemoteId } from 'ngx-list-store';
import type { WriteRequest } from 'ngx-list-store/outbox';
import {
  type FakeRequest,
  type HeldCall,
  holdCall,
  networkFailure,
  notFound,
  type RequestDetails,
} from './fake-request';
import { FakeCursors } from './fake-cursors';
import { type FakeWrite, holdWrite } from './fake-write';

export interface FakeListServerOptions<Item, Params, Id extends RemoteId, Meta> {
  idOf(item: Item): Id;
  versionOf?(item: Item): string | number;
  metaOf?(item: Item): Meta;
  /** Filters and sorts the items for a list. Default: all of them, as they stand. */
  select?(items: readonly Item[], params: Params): readonly Item[];
  /** Which part of a request says where the page begins. Default 'offset'. */
  readonly paging?: Paging;
  /**
   * What the server stores for a new item. By default its `id` field gets a new id: the next
   * number, as text if it came as text.
   */
  onCreate?(item: Item): Item;
  /**
   * What the server stores for a changed item, such as one with a new version. Throw to refuse it.
   * `base` is the outbox's.
   */
  onUpdate?(
    changed: Item,
    details: { readonly current: Item; readonly base: Item | undefined },
  ): Item;
}

/** A server made from an array. Its functions fit a collection's definition and an outbox as they are. */
export class FakeListServer<Item, Params = void, Id extends RemoteId = RemoteId, Meta = undefined> {
  /** Change it, or assign another, to change what the server has. */
  items: Item[];
  /** Every request for a list or for items so far, oldest first. */
  readonly requests: FakeRequest<Params, Id>[] = [];
  /** Every attempt at a write so far, oldest first. */
  readonly writes: FakeWrite<Item, Id>[] = [];

  /** What happens to new requests of each kind, if they are not simply answered. */
  private readonly treatments = new Map<string, (call: HeldCall) => void>();
  private readonly replies = new Map<string | undefined, unknown>();
  private lastId = 0;
  private readonly cursors = new FakeCursors<Item>((item) => this.keyOf(item));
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
  ): Promise<{
    entries: ListEntry<Id, Meta>[];
    total: number;
    nextCursor?: string | null;
    previousCursor?: string | null;
  }> => this.answerWithIds(this.pageOf(params, request), request.signal);

  /** Answers with a page of whole items. */
  readonly fetchWholePage = (
    params: Params,
    request: Partial<PageRequest>,
  ): Promise<{
    items: Item[];
    total: number;
    nextCursor?: string | null;
    previousCursor?: string | null;
  }> => {
    const { items, details, ...hints } = this.pageOf(params, request);
    const page = { items: structuredClone(items), ...hints };
    return this.receive(details, () => page, request.signal);
  };

  /** For offset and page paging. */
  readonly positionOf = (
    params: Params,
    id: Id,
    request?: ItemRequest,
  ): Promise<number | undefined> => {
    const index = this.indexIn(this.select(params), id);
    const details = { kind: 'items', params, ids: [id] } as const;
    return this.receive(details, () => (index < 0 ? undefined : index), request?.signal);
  };

  /** For cursor paging. Answers with a page of ids that has this one in its middle. */
  readonly fetchAround = (
    params: Params,
    id: Id,
    request: Partial<ItemRequest & { readonly limit: number }> = {},
  ): Promise<
    | {
        entries: ListEntry<Id, Meta>[];
        total: number;
        nextCursor?: string | null;
        previousCursor?: string | null;
      }
    | undefined
  > => {
    const { limit = 60, signal } = request;
    const all = this.select(params);
    const index = this.indexIn(all, id);
    if (index < 0)
      return this.receive({ kind: 'list', params, limit, ids: [] }, () => undefined, signal);
    const start = Math.max(0, index - (limit >> 1));
    return this.answerWithIds(this.sliceOf(params, all, start, limit), signal);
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
      throw notFound(id);
    };
    return this.receive({ kind: 'items', ids: [id] }, answer, request?.signal);
  };

  /** Puts the item first, under a new id. Like `update` and `delete`, it applies a key once. */
  readonly create = (item: Item, request: Partial<WriteRequest<Item>> = {}): Promise<Item> =>
    this.receiveWrite({ kind: 'create', id: this.options.idOf(item), data: item }, request, () => {
      const copy = structuredClone(item);
      const created = this.options.onCreate?.(copy) ?? this.withNewId(copy);
      this.items = [created, ...this.items];
      return created;
    });

  /** Rejects with a 404 for an id that it does not have, as `delete` does. */
  readonly update = (
    id: Id,
    patch: Partial<Item>,
    request: Partial<WriteRequest<Item>> = {},
  ): Promise<Item> =>
    this.receiveWrite({ kind: 'update', id, data: patch }, request, () => {
      const current = this.find(id);
      const changed = { ...current, ...structuredClone(patch) };
      const saved = this.options.onUpdate?.(changed, { current, base: request.base }) ?? changed;
      this.items = this.items.map((item) => (item === current ? saved : item));
      return saved;
    });

  readonly delete = (id: Id, request: Partial<WriteRequest<Item>> = {}): Promise<void> =>
    this.receiveWrite({ kind: 'delete', id, data: undefined }, request, () => {
      const current = this.find(id);
      this.noteId(current);
      this.items = this.items.filter((item) => item !== current);
    });

  /** Holds new requests, of one kind or of all, until they are released. */
  hold(kind?: FakeRequest['kind'] | 'write'): void {
    this.treat(kind, () => undefined);
  }

  /** Fails the held requests and all new ones with `error`. Default: a network failure. */
  fail(error: unknown = networkFailure(), kind?: FakeRequest['kind'] | 'write'): void {
    this.treat(kind, (call) => call.fail(error));
  }

  /** Applies the held writes and all new ones, and fails each as if the network had. */
  loseReplies(): void {
    this.treat('write', (call) => (call as FakeWrite).loseReply());
  }

  /** Ends `hold`, `fail` and `loseReplies`: answers the held requests, and new ones at once. */
  release(kind?: FakeRequest['kind'] | 'write'): void {
    this.treat(kind, (call) => call.release());
  }

  /** Resolves with the oldest held request for a list or for items, as soon as there is one. */
  whenHeld(kind?: FakeRequest['kind']): Promise<FakeRequest<Params, Id>> {
    return this.firstHeld(() => this.requests.filter((it) => it.kind === (kind ?? it.kind)));
  }

  /** The same for a write. */
  whenWriteHeld(): Promise<FakeWrite<Item, Id>> {
    return this.firstHeld(() => this.writes);
  }

  private async firstHeld<Call extends HeldCall>(calls: () => readonly Call[]): Promise<Call> {
    for (;;) {
      const held = calls().find(({ state }) => state === 'held');
      if (held) return held;
      await new Promise<void>((resolve) => this.waiting.push(resolve));
    }
  }

  private treat(kind: string | undefined, treatment: (call: HeldCall) => void): void {
    const kinds = kind ? [kind] : ['list', 'items', 'write'];
    for (const each of kinds) this.treatments.set(each, treatment);
    const requests = this.requests.filter((it) => kinds.includes(it.kind));
    const calls = [...requests, ...(kinds.includes('write') ? this.writes : [])];
    for (const call of calls) if (call.state === 'held') treatment(call);
  }

  private receive<T>(
    details: RequestDetails<Params, Id>,
    answer: () => T,
    signal: AbortSignal | undefined,
  ): Promise<T> {
    const { call, reply } = holdCall(details, answer, signal);
    this.requests.push(call);
    this.admit(call.kind, call);
    return reply;
  }

  private receiveWrite<T>(
    details: Pick<FakeWrite<Item, Id>, 'kind' | 'id' | 'data'>,
    { key, base, signal }: Partial<WriteRequest<Item>>,
    apply: () => T,
  ): Promise<T> {
    const { call, reply } = holdWrite({ ...details, key, base }, apply, this.replies, signal);
    this.writes.push(call);
    this.admit('write', call);
    return reply;
  }

  private admit(kind: string, call: HeldCall): void {
    const treatment = this.treatments.get(kind);
    if (treatment) treatment(call);
    else call.release();
    for (const resolve of this.waiting.splice(0)) resolve();
  }

  private find(id: Id): Item {
    const found = this.items.find((item) => this.keyOf(item) === String(id));
    if (found === undefined) throw notFound(id);
    return found;
  }

  private withNewId(item: Item): Item {
    for (const other of this.items) this.noteId(other);
    const id = ++this.lastId;
    const created = { ...item, id: typeof this.options.idOf(item) === 'string' ? `${id}` : id };
    if (this.keyOf(created) === `${id}`) return created;
    throw new TypeError('FakeListServer cannot give the item an id. Pass it the option onCreate.');
  }

  /** An id is never given out twice. */
  private noteId(item: Item): void {
    this.lastId = Math.max(this.lastId, Number(this.keyOf(item)) || 0);
  }

  private answerWithIds(
    { items, details, ...hints }: ReturnType<typeof this.sliceOf>,
    signal: AbortSignal | undefined,
  ) {
    const { options } = this;
    const entries = items.map((item) => ({
      id: options.idOf(item),
      version: options.versionOf?.(item),
      meta: options.metaOf?.(item),
    }));
    return this.receive(details, () => ({ entries, ...hints }), signal);
  }

  private pageOf(params: Params, request: Partial<PageRequest>) {
    const { paging } = this.options;
    const { offset = 0, limit = 60, page = 1, cursor, isBackwards = false } = request;
    const all = this.select(params);
    if (paging !== 'cursor') {
      return this.sliceOf(params, all, paging === 'page' ? (page - 1) * limit : offset, limit);
    }
    const index = cursor === undefined ? 0 : this.cursors.indexOf(cursor, isBackwards, all);
    const start = isBackwards ? Math.max(0, index - limit) : index;
    return this.sliceOf(params, all, start, isBackwards ? index - start : limit);
  }

  private sliceOf(params: Params, all: readonly Item[], offset: number, limit: number) {
    const end = offset + limit;
    const items = all.slice(offset, end);
    const ids = items.map((item) => this.options.idOf(item));
    const details = { kind: 'list', params, offset, limit, ids } as const;
    const found = { items, details, total: all.length };
    if (this.options.paging !== 'cursor') return found;
    const nextCursor = end < all.length ? this.cursors.at(end, false, all) : null;
    const previousCursor = offset > 0 ? this.cursors.at(offset, true, all) : null;
    return { ...found, nextCursor, previousCursor };
  }

  private select(params: Params): readonly Item[] {
    return this.options.select?.(this.items, params) ?? this.items;
  }

  private indexIn(items: readonly Item[], id: Id): number {
    return items.findIndex((item) => this.keyOf(item) === String(id));
  }

  private copiesOf(ids: readonly Id[]): Item[] {
    const keys = new Set(ids.map(String));
    return structuredClone(this.items.filter((item) => keys.has(this.keyOf(item))));
  }

  private keyOf(item: Item): string {
    return String(this.options.idOf(item));
  }
}
