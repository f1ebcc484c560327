import { makeStateKey, type TransferState } from '@angular/core';
import type { CollectionItems } from '../collection/collection-items';
import type { CacheVersion, Copy } from '../model/change';
import type { Clock } from '../model/clock';
import { UNKNOWN } from '../model/list-contents';
import { canonicalText, fieldsOf } from '../model/plain-value';
import { indicesOf } from '../model/span';
import type { Pager } from '../paging/pager';
import { seed } from '../paging/pushed-page';

// What a server has fetched travels in the page, so that the browser need not fetch it again.

interface Parcel {
  /** A list's key, a collection's type, or in the first parcel the account. */
  readonly name: string;
  readonly cacheVersion: CacheVersion;
  /** The server's wall time when it rendered. The page may have been kept for long since. */
  readonly time?: number;
  readonly page?: unknown;
  readonly copy?: Omit<Copy, 'asOf'>;
}

/** What the account in force has, on a server. */
export interface Rendered {
  readonly account: string;
  readonly pagers: readonly Pager[];
  readonly collections: readonly CollectionItems[];
}

const DATE = '$date';

/** A reply that Angular has kept in the page is never taken for a new one when it is older than this. */
const FRESH_MS = 30_000;

export function sendState(
  state: TransferState,
  databaseName: string,
  contents: () => Rendered,
): void {
  state.onSerialize(stateKeyOf(databaseName), () => {
    const { account, pagers, collections } = contents();
    const lists = pagers
      .filter((pager) => pager.contents.runs[0]?.before.is === 'end')
      .map(parcelOfList);
    const parcels = [...lists, ...collections.flatMap(parcelsOfItems)];
    const label: Parcel = { name: account, cacheVersion: undefined, time: Date.now() };
    return [label, ...parcels].flatMap(pack);
  });
}

/** Hands out each part of what a server sent, once, and only to the account that it was rendered for. */
export class ReceivedState {
  #parcels: Parcel[];
  readonly #account: string | undefined;
  readonly #time: number;
  readonly #stamp: number;
  #mayHaveReplies: boolean;

  constructor(
    private readonly state: TransferState,
    databaseName: string,
    clock: Clock,
  ) {
    const key = stateKeyOf(databaseName);
    const [label, ...parcels] = state.get(key, []).map(unpack);
    state.remove(key);
    const now = Date.now();
    this.#parcels = parcels;
    this.#account = label?.name;
    this.#mayHaveReplies = label !== undefined;
    this.#time = Math.min(now, label?.time ?? now);
    this.#stamp = clock.stamp() - (now - this.#time);
  }

  seedList(account: string, pager: Pager): void {
    if (account !== this.#account) return;
    const { key, cacheVersion } = pager.identity;
    for (const { page } of this.#take(key, cacheVersion, 'page')) {
      seed(pager, page, this.#stamp, this.#time);
    }
  }

  seedItems(account: string, items: CollectionItems): void {
    if (account !== this.#account) return;
    const copies = this.#take(items.type, items.definition.cacheVersion, 'copy').flatMap(
      ({ copy }) => (copy ? { ...copy, asOf: this.#stamp } : []),
    );
    if (copies.length > 0) void items.seed(copies, this.#stamp);
  }

  /**
   * Until the application is first stable, `HttpClient` answers from replies that are in the page.
   * A request cannot be told to pass them, so they go if they are too old, or another account's.
   */
  bypassHttpCache(account: string, staleTime: number): void {
    const isFresh = Date.now() - this.#time < Math.min(staleTime, FRESH_MS);
    if (!this.#mayHaveReplies || (isFresh && account === this.#account)) return;
    this.#mayHaveReplies = false;
    for (const [key, value] of Object.entries(fieldsOf(JSON.parse(this.state.toJson())))) {
      // Angular's names for a reply's status text and response type.
      if ('st' in fieldsOf(value) && 'rt' in fieldsOf(value)) this.state.remove(makeStateKey(key));
    }
  }

  discard(): void {
    this.#parcels = [];
  }

  #take(name: string, cacheVersion: CacheVersion, part: 'page' | 'copy'): Parcel[] {
    const isIt = (parcel: Parcel) => parcel.name === name && part in parcel;
    const taken = this.#parcels.filter(isIt);
    this.#parcels = this.#parcels.filter((parcel) => !isIt(parcel));
    return taken.filter((parcel) => parcel.cacheVersion === cacheVersion);
  }
}

function stateKeyOf(databaseName: string) {
  return makeStateKey<unknown[]>(`ngx-list-store:${databaseName}`);
}

function parcelOfList({ identity, contents }: Pager): Parcel {
  const [run = { start: 0, end: 0, after: UNKNOWN }] = contents.runs;
  const entries = indicesOf(run).map((index) => {
    const { id, version, meta } = contents.entries.at(index) ?? {};
    return { id, version, meta };
  });
  const nextCursor = run.after.is === 'cursor' ? run.after.token : undefined;
  const page = { entries, canLoadMore: run.after.is !== 'end', total: contents.total, nextCursor };
  return { name: identity.key, cacheVersion: identity.cacheVersion, page };
}

function parcelsOfItems({ type, definition: { cacheVersion }, cache }: CollectionItems): Parcel[] {
  return cache.all().map(({ id, item, version, wholeAt }) => {
    return { name: type, cacheVersion, copy: { id, item, version, wholeAt: wholeAt && undefined } };
  });
}

/** What JSON would alter is left out, and the browser fetches it. */
function pack(parcel: Parcel): unknown[] {
  function tagDate(this: Record<string, unknown>, key: string, value: unknown) {
    return this[key] instanceof Date ? { [DATE]: value } : value;
  }
  try {
    const packed: unknown = JSON.parse(JSON.stringify(parcel, tagDate));
    return canonicalText(unpack(packed), '') === canonicalText(parcel, '') ? [packed] : [];
  } catch {
    return [];
  }
}

function unpack(packed: unknown): Parcel {
  return JSON.parse(JSON.stringify(packed), (_, value: unknown) => {
    const date = fieldsOf(value)[DATE];
    return typeof date === 'string' ? new Date(date) : value;
  }) as Parcel;
}
