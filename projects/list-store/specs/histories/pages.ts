import { TestBed } from '@angular/core/testing';
import { Tab } from '../tab';
import type { Disks } from './disks';

/** What lies between one page and the others: their messages wait here until they are delivered. */
export class Page {
  state: 'running' | 'frozen' | 'in the back/forward cache' = 'running';
  readonly channels = new Set<any>();
  readonly inbox: (() => void)[] = [];
  readonly listeners = new Map<string, () => void>();
  tab!: Tab;

  freeze(isCached: boolean) {
    if (this.state !== 'running') return;
    this.state = isCached ? 'in the back/forward cache' : 'frozen';
    if (isCached) this.listeners.get('pagehide')!();
  }

  thaw() {
    if (this.state === 'in the back/forward cache') this.listeners.get('pageshow')!();
    this.state = 'running';
    this.deliver();
  }

  deliver() {
    if (this.state === 'running') for (const deliver of this.inbox.splice(0)) deliver();
  }
}

/** Pages on one database, each with its own `BroadcastChannel` and its own page events. */
export class Pages {
  readonly all = new Set<Page>();
  private readonly stored = new Map<string, string>();
  /** It fires no event, so a page learns of a change only by looking, or from a message. */
  readonly localStorage = {
    getItem: (key: string) => this.stored.get(key) ?? null,
    setItem: (key: string, value: string) => this.stored.set(key, value),
    removeItem: (key: string) => this.stored.delete(key),
  };
  private readonly databaseName = `spec-${crypto.randomUUID()}`;
  private readonly original = globalThis.BroadcastChannel;
  private opening: Page | undefined;

  constructor(private readonly options: object) {
    const { all } = this;
    const owner = () => this.opening;
    globalThis.BroadcastChannel = class {
      onmessage: any;
      private readonly page = owner();
      constructor(readonly name: string) {
        this.page?.channels.add(this);
      }
      postMessage(message) {
        const data = structuredClone(message);
        for (const { channels, inbox } of all) {
          const others = [...channels].filter((it) => it !== this && it.name === this.name);
          for (const it of others) inbox.push(() => channels.has(it) && it.onmessage({ data }));
        }
      }
      close() {
        this.page?.channels.delete(this);
      }
    } as any;
  }

  open(providers: unknown[] = [], options: object = {}): Page {
    const page = (this.opening = new Page());
    const { addEventListener } = globalThis;
    globalThis.addEventListener = (type, listener) =>
      page.listeners.set(type, () => {
        this.opening = page;
        listener();
        this.opening = undefined;
      });
    try {
      page.tab = new Tab(
        { ...this.options, ...options, databaseName: this.databaseName },
        providers,
      );
    } finally {
      globalThis.addEventListener = addEventListener;
      this.opening = undefined;
    }
    this.all.add(page);
    return page;
  }

  /** Lets the running pages do all that they can without time passing. */
  async settle(disks: Disks) {
    const running = () => [...this.all].filter(({ state }) => state === 'running');
    do {
      for (const page of running()) page.deliver();
      TestBed.tick();
      await disks.rest();
    } while (running().some(({ inbox }) => inbox.length > 0));
  }

  kill(page: Page) {
    page.tab.close();
    this.all.delete(page);
  }

  close() {
    for (const page of this.all) this.kill(page);
    globalThis.BroadcastChannel = this.original;
  }
}
