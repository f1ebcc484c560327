import { type Change, concerns } from '../model/change';
import { type ListContents, NO_CONTENTS } from '../model/list-contents';
import { recordKeyOf } from '../storage/list-operations';
import type { ListIdentity } from '../storage/records';
import type { StoreContext } from '../storage/store-context';
import { loadWalker } from './load-walker';
import { Pager } from './pager';
import type { RequestGate } from '../requests/request-gate';

export interface RegistryHost {
  gateOf(type: string): RequestGate;
  apply(identity: ListIdentity, list: ListContents, change: Change): ListContents;
  onPagedElsewhere(type: string): void;
}

/** Closed lists that stay in memory, so that going back to one needs no disk. */
const MAX_RECENT_LISTS = 8;
const MAX_RECENT_IDS = 250_000;

/** Sees to it that a list has one pager, however many use it and whether it is open or not. */
export class PagerRegistry {
  readonly #pagers = new Map<string, Pager>();
  /** Latest first. */
  #recent: Pager[] = [];
  readonly #typesBeingOutdated = new Set<string>();

  constructor(
    private readonly context: StoreContext,
    private readonly host: RegistryHost,
  ) {
    // At once, as the network may be gone when it is needed. A job reports a failure.
    loadWalker().catch(() => undefined);
  }

  find(key: string): Pager | undefined {
    return this.#pagers.get(key);
  }

  /** What the list would show at once, were it opened. */
  contentsOf({ key, cacheVersion }: ListIdentity): ListContents | undefined {
    const pager = this.find(key);
    return pager?.identity.cacheVersion === cacheVersion ? pager?.contents : undefined;
  }

  inMemory(type?: string): Pager[] {
    return [...this.#pagers.values()].filter(
      (it) => type === undefined || it.identity.type === type,
    );
  }

  open(type?: string): Pager[] {
    return this.inMemory(type).filter((pager) => pager.isOpen);
  }

  openRecordKeys(): string[] {
    return this.open().map(({ identity }) => recordKeyOf(identity));
  }

  /** Attach a consumer to it in the same tick, or it may be let go again. */
  acquire({ key, type, cacheVersion, query }: ListIdentity): Pager {
    if (this.find(key)?.identity.cacheVersion !== cacheVersion) this.#forgetClosed([key]);
    const { context, host } = this;
    const identity = { key, type, cacheVersion, query };
    const pager =
      this.find(key) ??
      new Pager(identity, {
        context,
        gate: host.gateOf(type),
        apply: (list, change) => host.apply(identity, list, change),
        onPagedElsewhere: () => host.onPagedElsewhere(type),
        onNewIdsAtTop: () => void this.#outdateClosed(type),
      });
    this.#pagers.set(key, pager);
    return pager;
  }

  /** Call it after detaching a consumer. */
  release(pager: Pager): void {
    if (pager.isOpen) return;
    let ids = 0;
    this.#recent = [pager, ...this.#recent.filter((other) => other !== pager && !other.isOpen)]
      .slice(0, MAX_RECENT_LISTS)
      .filter(({ contents }) => (ids += contents.entries.idCount) <= MAX_RECENT_IDS);
    void pager.settled().then(() => this.#trim());
  }

  /** Works on a list that may be closed. */
  async use(list: ListIdentity, work: (pager: Pager) => Promise<unknown>): Promise<void> {
    try {
      await work(this.find(list.key) ?? this.acquire(list));
    } finally {
      this.#trim();
    }
  }

  /** Lists that are not in memory catch up when they are next opened. */
  follow(change: Change): void {
    for (const pager of this.inMemory()) {
      if (concerns(change, pager.identity.type)) pager.follow(change);
    }
  }

  /** Open lists refresh now, closed ones when next opened. */
  async refreshAll(type: string): Promise<void> {
    const marked = this.context.log.make({ kind: 'stale', type });
    const reason = ngDevMode && 'All lists of the type were told to refresh.';
    await Promise.all([marked, ...this.open(type).map((pager) => pager.refresh(reason))]);
  }

  /** Resolves when the lists that have been closed are in storage. */
  async closedSaved(): Promise<void> {
    await Promise.all(this.inMemory().flatMap((pager) => (pager.isOpen ? [] : pager.settled())));
  }

  /** Follows the deletion of these records. */
  forgetRecords(keys: readonly string[]): void {
    const lists = this.inMemory().map(({ identity }) => identity);
    this.#forgetClosed(lists.filter((it) => keys.includes(recordKeyOf(it))).map(({ key }) => key));
  }

  /** Lists that refresh together share one change. */
  async #outdateClosed(type: string): Promise<void> {
    if (this.#typesBeingOutdated.has(type)) return;
    this.#typesBeingOutdated.add(type);
    const except = this.open(type).map((it) => it.identity.key);
    await this.context.log.make({ kind: 'stale', type, except }).catch(() => undefined);
    this.#typesBeingOutdated.delete(type);
  }

  #forgetClosed(keys: Iterable<string>): void {
    for (const key of keys) {
      const pager = this.find(key);
      if (!pager || pager.isOpen) continue;
      pager.close();
      this.#pagers.delete(key);
      this.#recent = this.#recent.filter((other) => other !== pager);
    }
  }

  /** Follows the emptying of the storage. */
  reset(): void {
    this.#forgetClosed(this.#pagers.keys());
    for (const pager of this.#pagers.values()) pager.reset();
  }

  close(): void {
    for (const pager of this.#pagers.values()) pager.close();
    this.#pagers.clear();
    this.#recent = [];
  }

  #trim(): void {
    // A list that was never fetched would save no read, and its query may be the last user's.
    const isWorthKeeping = (pager: Pager) =>
      this.#recent.includes(pager) && pager.contents !== NO_CONTENTS;
    const unused = this.inMemory().filter((it) => it.isUnused && !isWorthKeeping(it));
    this.#forgetClosed(unused.map(({ identity }) => identity.key));
    if (ngDevMode) this.context.line.recording?.noteChange();
  }
}
