import { makeStateKey, type TransferState } from '@angular/core';
import type { CollectionItems } from '../collection/collection-items';
import type { CacheVersion, Copy } from '../model/change';
import type { Clock } from '../model/clock';
import { canonicalText, fieldsOf } from '../model/plain-value';
import { indicesOf } from '../model/span';
import type { Pager } from '../paging/pager';
import { parsePushedPage } from '../paging/pushed-page';

// What a server has fetched travels in the page, so that the browser need not fetch it again.

interface Parcel {
  /** A list's key, or a collection's type. */
  readonly name: string;
  readonly cacheVersion: CacheVersion;
  /** The server's wall time when it rendered. The page may have been kept for long since. */
  readonly time?: number;
  readonly page?: unknown;
  readonly copy?: Omit<Copy, 'asOf'>;
}

const DATE = '$date';

export function sendState(
  state: TransferState,
  databaseName: string,
  contents: () => { pagers: Pager[]; collections: CollectionItems[] },
): void {
  state.onSerialize(stateKeyOf(databaseName), () => {
    const { pagers, collections } = contents();
    const lists = pagers.filter((pager) => pager.contents.refreshedAt > 0).map(parcelOfList);
    const parcels = [...lists, ...collections.flatMap(parcelsOfItems)];
    const clock: Parcel = { name: '', cacheVersion: undefined, time: Date.now() };
    return [clock, ...parcels].flatMap(pack);
  });
}

/** Hands out each part of what a server sent, once. */
export class ReceivedState {
  private parcels: Parcel[];
  private readonly time: number;
  private readonly stamp: number;

  constructor(state: TransferState | undefined, databaseName: string, clock: Clock) {
    const key = stateKeyOf(databaseName);
    this.parcels = state?.get(key, []).map(unpack) ?? [];
    state?.remove(key);
    const now = Date.now();
    this.time = Math.min(now, this.parcels[0]?.time ?? now);
    this.stamp = clock.stamp() - (now - this.time);
  }

  seedList(pager: Pager): void {
    const { key, cacheVersion } = pager.identity;
    for (const { page } of this.take(key, cacheVersion, 'page')) {
      pager.seed(parsePushedPage(page, 0, key, this.stamp), this.time);
    }
  }

  seedItems(items: CollectionItems): void {
    const copies = this.take(items.type, items.definition.cacheVersion, 'copy').flatMap(
      ({ copy }) => (copy ? { ...copy, asOf: this.stamp } : []),
    );
    if (copies.length > 0) void items.seed(copies, this.stamp);
  }

  discard(): void {
    this.parcels = [];
  }

  private take(name: string, cacheVersion: CacheVersion, part: 'page' | 'copy'): Parcel[] {
    const isIt = (parcel: Parcel) => parcel.name === name && part in parcel;
    const taken = this.parcels.filter(isIt);
    this.parcels = this.parcels.filter((parcel) => !isIt(parcel));
    return taken.filter((parcel) => parcel.cacheVersion === cacheVersion);
  }
}

function stateKeyOf(databaseName: string) {
  return makeStateKey<unknown[]>(`ngx-list-store:${databaseName}`);
}

function parcelOfList({ identity, contents }: Pager): Parcel {
  const { runs, isComplete, total, cursor } = contents;
  const entries = indicesOf(runs[0]).map((index) => {
    const { id, version, meta } = contents.entries.at(index) ?? {};
    return { id, version, meta };
  });
  const canLoadMore = !isComplete || entries.length < contents.entries.length;
  const page = { entries, canLoadMore, total, nextCursor: cursor };
  return { name: identity.key, cacheVersion: identity.cacheVersion, page };
}

function parcelsOfItems({ type, definition: { cacheVersion }, cache }: CollectionItems): Parcel[] {
  return cache.all().map(({ id, item, version }) => {
    return { name: type, cacheVersion, copy: { id, item, version } };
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
