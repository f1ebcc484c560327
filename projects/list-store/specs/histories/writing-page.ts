import { DOCUMENT, signal } from '@angular/core';
import { createOutbox } from 'ngx-list-store/outbox';
import { Disk } from '../../src/storage/disk';
import { belongsTo, type PostServer, postsOf } from '../posts';
import type { FakeLocks } from './fake-locks';
import type { Pages } from './pages';

export const SHOWN_QUERIES = [{}, { status: 'publish' }];

export interface Surroundings {
  readonly pages: Pages;
  readonly server: Pick<PostServer, 'fetchList' | 'fetchItems' | 'create' | 'update' | 'delete'>;
  /** Who the cookie says is signed in. */
  user(): string | null;
  readonly locks: FakeLocks | undefined;
  readonly network: { isOnline: boolean };
  onSend(sender: WritingPage): void;
  onEndless(): void;
}

/** A loop in memory would never let the simulation go on. */
const MAX_STEPS = 5000;

const pagesByRuntime = new WeakMap<object, WritingPage>();

/** Every transaction of a page passes through it. Call it in a `describe`. */
export function interceptDisks() {
  const { transact } = Disk.prototype;
  beforeEach(() => {
    Disk.prototype.transact = async function (this: any, mode, work): Promise<any> {
      const page = pagesByRuntime.get(this.watchdog.runtime);
      // A page is never killed in the middle of a task.
      await Promise.resolve();
      await page?.step();
      return transact.call(this, mode, work).finally(() => page?.step());
    };
  });
  afterEach(() => (Disk.prototype.transact = transact));
}

/**
 * A page with an outbox. Its timers, transactions and replies all pass through its inbox, so that
 * it can be frozen or killed between any two of them.
 */
export class WritingPage {
  readonly window = Object.assign(new EventTarget(), { document: new EventTarget() });
  /** Who this page believes is signed in. */
  readonly account = signal<string | null | undefined>(undefined);
  readonly page;
  readonly posts;
  readonly outbox;
  readonly lists;
  /** What keeps it from being stable. A dead page's must not count against the others. */
  readonly holds = new Set<object>();
  isDead = false;
  private steps = 0;
  hasBeenFrozen = false;
  /** What happens to the page when so many more of its transactions have begun or ended. */
  private doom: { left: number; strike(): void } | undefined;

  constructor(private readonly surroundings: Surroundings) {
    const { pages, server, locks, network, onSend } = surroundings;
    const navigator = {
      locks: locks?.of(() => this.page),
      get onLine() {
        return network.isOnline;
      },
    };
    const defaultView = Object.assign(this.window, { navigator, localStorage: pages.localStorage });
    const providers = [{ provide: DOCUMENT, useValue: { defaultView } }];
    this.page = pages.open(providers, { account: this.account });
    this.intercept();
    this.account.set(surroundings.user());
    const { tab } = this.page;
    const posts = (this.posts = postsOf(tab, server as PostServer, { belongsTo }));
    const through =
      (send) =>
      (...args) => {
        if (this.isDead) return new Promise(() => undefined);
        const reply = send(...args);
        onSend(this);
        return reply.finally(() => this.turn());
      };
    const [create, update, remove] = [server.create, server.update, server.delete].map(through);
    this.outbox = tab.show(() => createOutbox(posts, { create, update, delete: remove }));
    this.lists = SHOWN_QUERIES.map((query) => tab.show(() => posts.list(query)));
    for (const list of this.lists) list.setRange({ start: 0, end: 100 });
  }

  get isRunning() {
    return this.page.state === 'running';
  }

  get rows(): any[][] {
    return this.lists.map((list) => list.data().slice(0, Infinity));
  }

  after(steps: number, strike: () => void) {
    if (steps === 0) strike();
    else this.doom = { left: steps, strike };
  }

  spare() {
    this.doom = undefined;
  }

  freeze(hasEvent: boolean) {
    if (!this.isRunning) return;
    if (hasEvent) this.window.document.dispatchEvent(new Event('freeze'));
    this.hasBeenFrozen = true;
    this.page.freeze(false);
  }

  thaw() {
    if (this.isRunning || this.isDead) return;
    this.page.thaw();
    this.window.document.dispatchEvent(new Event('resume'));
  }

  /** Unless it `isOrderly`, nothing that it does from now on has any effect. */
  kill(isOrderly: boolean) {
    const { pages, locks } = this.surroundings;
    if (!isOrderly) this.page.freeze(false);
    this.isDead = true;
    pages.kill(this.page);
    locks?.dropAllOf(this.page);
  }

  private turn() {
    return new Promise<void>((resolve) =>
      this.isRunning ? resolve() : this.page.inbox.push(resolve),
    );
  }

  step() {
    const { doom } = this;
    if (++this.steps > MAX_STEPS) {
      this.surroundings.onEndless();
      return new Promise<void>(() => undefined);
    }
    if (doom && --doom.left === 0) doom.strike();
    return this.turn();
  }

  private intercept() {
    const { runtime } = (this.page.tab.store as any).accounts;
    const { after } = runtime;
    pagesByRuntime.set(runtime, this);
    runtime.hold = () => {
      const hold = {};
      this.holds.add(hold);
      return () => this.holds.delete(hold);
    };
    runtime.after = (ms, callback) => {
      let isOff = false;
      const ring = () => isOff || callback();
      const cancel = after(ms, () => (this.isRunning ? ring() : this.page.inbox.push(ring)));
      return () => ((isOff = true), cancel());
    };
  }
}
