import { makeStateKey, type TransferState } from '@angular/core';
import type { CollectionItems } from '../collection/collection-items';
import type { Copy } from '../items/item-cache';
import { canonicalText, fieldsOf } from '../model/plain-value';
import { indicesOf } from '../model/span';
import type { Pager } from '../paging/pager';
import { parsePushedPage } from '../paging/pushed-page';
import type { CacheVersion } from '../storage/records';

// What a server has fetched travels in the page, so that the browser need not fetch it again.

interface Parcel {
  /** A list's key, or a collection's type. */
  readonly name: string;
  readonly cacheVersion: CacheVersion;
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
    return [...lists, ...collections.flatMap(parcelsOfItems)].flatMap(pack);
  });
}

/** Hands out each part of what a server sent, once. */
export class ReceivedState {
  private parcels: Parcel[];

  constructor(
    state: TransferState | undefined,
    databaseName: string,
    private readonly receivedAt: number,
  ) {
    const key = stateKeyOf(databaseName);
    this.parcels = state?.get(key, []).map(unpack) ?? [];
    state?.remove(key);
  }

  seedList(pager: Pager): void {
    const { key, cacheVersion } = pager.identity;
    for (const { page } of this.take(key, cacheVersion, 'page')) {
      pager.startFrom(parsePushedPage(page, 0, key, this.receivedAt));
    }
  }

  seedItems(items: CollectionItems): void {
    const copies = this.take(items.type, items.definition.cacheVersion, 'copy').flatMap(
      ({ copy }) => (copy ? { ...copy, asOf: this.receivedAt } : []),
    );
    if (copies.length > 0) items.receive(copies, true);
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
