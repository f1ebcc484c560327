import { type DiskKind, Disks } from './disks';
import { FakeLocks } from './fake-locks';
import { Pages } from './pages';
import { type Surroundings, WritingPage } from './writing-page';

interface History {
  readonly tabs: number;
  readonly hasLocks: boolean;
  readonly steps: readonly (readonly any[])[];
}

/** Plays one history of pages with an outbox. Each step is a method, which throws at a broken promise. */
export abstract class WritingSimulation {
  protected readonly disks: Disks;
  protected readonly pages = new Pages({ defaults: { staleTime: Infinity } });
  protected readonly network = { isOnline: true };
  protected readonly tabs: WritingPage[] = [];
  protected abstract readonly server: Surroundings['server'];
  protected fault: unknown;
  protected serial = 0;
  private readonly locks: FakeLocks | undefined;
  private stalledSteps = 0;
  private elapsed = 0;

  constructor(
    protected readonly history: History,
    kind: DiskKind,
  ) {
    this.disks = new Disks(kind);
    this.locks = history.hasLocks ? new FakeLocks() : undefined;
  }

  async run() {
    performance.now = () => this.elapsed;
    try {
      for (let at = 0; at < this.history.tabs; at++) this.tabs.push(this.open());
      await this.pass(1);
      for (const [name, ...args] of this.history.steps) {
        await this[name](...args);
        this.checkAlways?.();
        if (this.stalledSteps-- <= 0) this.disks.flow();
        await this.pass(1);
      }
      await this.rest();
    } finally {
      this.disks.flow();
      for (const tab of this.tabs) tab.kill(false);
      this.pages.close();
      await this.disks.rest();
      this.disks.close();
      delete (performance as any).now;
    }
  }

  kill(tab, steps, isOrderly = false) {
    const at = tab % this.tabs.length;
    const victim = this.tabs[at]!;
    victim.after(steps, () => {
      if (victim.isDead) return;
      victim.kill(isOrderly);
      this.tabs[at] = this.open();
    });
  }

  freeze(tab, steps, hasEvent = false) {
    const victim = this.running(tab);
    victim?.after(steps, () => victim.freeze(hasEvent));
  }

  /** No browser freezes a page for less than a few seconds. */
  async thaw(tab) {
    await this.pass(2000);
    pick(this.tabs, tab).thaw();
  }

  wait = (ms) => this.pass(ms);
  refresh = (tab) => this.running(tab)?.lists.forEach((list) => list.fetchFirstPage());

  stallDisk(steps) {
    this.disks.stall();
    this.stalledSteps = steps;
  }

  /** Ends every fault, and checks what has to hold at rest. */
  abstract rest(): Promise<void>;
  /** Who the cookie says is signed in. */
  protected abstract user(): string | null;
  protected checkAlways?(): void;
  protected onSend?(sender: WritingPage): void;

  protected open() {
    const { pages, server, network, locks } = this;
    return new WritingPage({
      ...{ pages, server, network, locks },
      user: () => this.user(),
      onSend: (sender) => this.onSend?.(sender),
      onEndless: () => (this.fault ??= new Error('A bounded number of transactions')),
    });
  }

  protected running(tab: number): WritingPage | undefined {
    const page = pick(this.tabs, tab);
    return page.isRunning ? page : undefined;
  }

  protected async pass(ms: number) {
    this.elapsed += ms;
    jasmine.clock().tick(ms);
    await this.pages.settle(this.disks);
    if (this.fault) throw this.fault;
    this.checkAlways?.();
  }
}

export function pick(all: readonly any[], rank: number) {
  return all[rank % all.length];
}
