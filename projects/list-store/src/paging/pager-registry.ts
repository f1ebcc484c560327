import type { ListContents } from '../model/list-contents';
import type { Runtime } from '../model/runtime';
import type { ListStorage } from '../storage/list-storage';
import type { ListIdentity } from '../storage/records';
import type { TabMessage } from '../storage/tab-channel';
import { Pager } from './pager';
import type { RequestGate } from './request-gate';

/** What the parts of one store share. */
export interface StoreContext {
  readonly storage: ListStorage;
  readonly runtime: Runtime;
  gateOf(type: string): RequestGate;
  tellTabs(message: TabMessage): void;
}

/** Says what to do to a list, or nothing if the list need not be read at all. */
export type ListChange = (list: ListIdentity) => ((pager: Pager) => Promise<unknown>) | undefined;

/** Closed lists that stay in memory, so that going back to one needs no disk. */
const MAX_RECENT_LISTS = 8;
const MAX_RECENT_IDS = 250_000;

/** Sees to it that a list has one pager, however many use it and whether it is open or not. */
export class PagerRegistry {
  private readonly pagers = new Map<string, Pager>();
  /** Latest first. */
  private recent: Pager[] = [];
  private resets = 0;

  constructor(private readonly context: StoreContext) {}

  find(key: string): Pager | undefined {
    return this.pagers.get(key);
  }

  /** What the list would show at once, were it opened. */
  contentsOf({ key, cacheVersion }: ListIdentity): ListContents | undefined {
    const pager = this.find(key);
    return pager?.identity.cacheVersion === cacheVersion ? pager?.contents : undefined;
  }

  inMemory(type?: string): Pager[] {
    return [...this.pagers.values()].filter(
      (it) => type === undefined || it.identity.type === type,
    );
  }

  openKeys(): string[] {
    return [...this.pagers].filter(([, pager]) => pager.isOpen).map(([key]) => key);
  }

  /** Attach a consumer to it in the same tick, or it may be let go again. */
  acquire({ key, type, cacheVersion, query }: ListIdentity): Pager {
    if (this.find(key)?.identity.cacheVersion !== cacheVersion) this.forgetClosed([key]);
    const { storage, runtime } = this.context;
    const pager =
      this.find(key) ??
      new Pager(
        { key, type, cacheVersion, query },
        {
          storage,
          runtime,
          gate: this.context.gateOf(type),
          onSaved: () => this.context.tellTabs({ kind: 'list-saved', key }),
          onNewIdsAtTop: () => void this.markStale(type, true).catch(() => undefined),
        },
      );
    this.pagers.set(key, pager);
    return pager;
  }

  /** Call it after detaching a consumer. */
  release(pager: Pager): void {
    if (pager.isOpen) return;
    let ids = 0;
    this.recent = [pager, ...this.recent.filter((other) => other !== pager && !other.isOpen)]
      .slice(0, MAX_RECENT_LISTS)
      .filter(({ contents }) => (ids += contents.entries.length) <= MAX_RECENT_IDS);
    void pager.settled().then(() => this.trim());
  }

  /** Works on a list that may be closed. */
  async use(list: ListIdentity, work: (pager: Pager) => Promise<unknown>): Promise<void> {
    try {
      await work(this.find(list.key) ?? this.acquire(list));
    } finally {
      this.trim();
    }
  }

  /** Changes every list of the type: those in memory at once, then those on disk, one by one. */
  async changeAll(type: string, change: ListChange): Promise<void> {
    const { resets } = this;
    const apply = async (list: ListIdentity) => {
      const work = resets === this.resets ? change(list) : undefined;
      if (work) await this.use(list, work);
    };
    const inMemory = this.inMemory(type).map(({ identity }) => identity);
    const applyOnDisk = async () => {
      for (const list of await this.context.storage.cache((lists) => lists.readLists())) {
        if (list.type === type && !inMemory.some(({ key }) => key === list.key)) await apply(list);
      }
    };
    await Promise.all([...inMemory.map(apply), applyOnDisk()]);
  }

  /** Open lists refresh now, closed ones when next opened. */
  async refreshAll(type: string): Promise<void> {
    const marked = this.markStale(type, false);
    const open = this.inMemory(type).filter((pager) => pager.isOpen);
    await Promise.all([marked, ...open.map((pager) => pager.refresh())]);
  }

  markStaleInMemory(type: string, at: number, isClosedOnly: boolean): void {
    for (const pager of this.inMemory(type)) {
      if (!isClosedOnly || !pager.isOpen) pager.markStale(at);
    }
  }

  /** Resolves when the lists that have been closed are in storage. */
  async closedSaved(): Promise<void> {
    await Promise.all(this.inMemory().flatMap((pager) => (pager.isOpen ? [] : pager.settled())));
  }

  forgetClosed(keys: Iterable<string>): void {
    for (const key of keys) {
      const pager = this.find(key);
      if (!pager || pager.isOpen) continue;
      pager.close();
      this.pagers.delete(key);
      this.recent = this.recent.filter((other) => other !== pager);
    }
  }

  /** Follows the emptying of the storage. */
  reset(isSuspended: boolean): void {
    this.resets++;
    this.forgetClosed(this.pagers.keys());
    for (const pager of this.pagers.values()) pager.reset(isSuspended);
  }

  close(): void {
    this.resets++;
    for (const pager of this.pagers.values()) pager.close();
    this.pagers.clear();
    this.recent = [];
  }

  private markStale(type: string, isClosedOnly: boolean): Promise<void> {
    const { storage, runtime } = this.context;
    const at = runtime.stamp();
    const except = isClosedOnly ? this.openKeys() : [];
    this.markStaleInMemory(type, at, isClosedOnly);
    this.context.tellTabs({ kind: 'lists-stale', type, at, isClosedOnly });
    return storage.cache((lists) => lists.markStale(type, except));
  }

  private trim(): void {
    const unused = [...this.pagers.values()].filter(
      (it) => it.isUnused && !this.recent.includes(it),
    );
    this.forgetClosed(unused.map(({ identity }) => identity.key));
  }
}
