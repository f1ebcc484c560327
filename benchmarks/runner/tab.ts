import type { CDPSession, Page } from '@playwright/test';
import { whileDrawing } from '../../tools/frame-watch';
import type { Setup } from '../app/contender';
import type { Probe } from '../app/probe';
import type { PostSite } from './post-site';

/** One way of building the list, under the name that the tables give it. */
export interface Entrant extends Setup {
  readonly name: string;
}

type Step = (...args: unknown[]) => unknown;

/** A step that waits for rows which never come ends here. */
const STEP_LIMIT_MS = 300_000;

/** A page with one contender in it. */
export class Tab {
  private readonly failure: Promise<never>;

  constructor(
    readonly entrant: Entrant,
    readonly site: PostSite,
    private readonly page: Page,
    private readonly onClosed: () => void,
  ) {
    this.failure = new Promise((_, reject) => {
      page.on('pageerror', reject);
      page.on('console', (it) => it.type() === 'error' && reject(new Error(it.text())));
    });
    this.failure.catch(() => undefined);
  }

  async load(): Promise<this> {
    await this.page.goto(this.site.origin);
    return this.startApp();
  }

  /** Of an earlier application in the page, only the compiled code is of any use to this one. */
  async startApp(): Promise<this> {
    await this.page.evaluate((setup) => window.prepare(setup), this.entrant);
    return this;
  }

  async call<Name extends keyof Probe>(
    name: Name,
    ...args: Parameters<Probe[Name]>
  ): Promise<Awaited<ReturnType<Probe[Name]>>> {
    let timer: NodeJS.Timeout | undefined;
    const result = this.page.evaluate(([step, given]) => (window.probe[step] as Step)(...given), [
      name,
      args,
    ] as [keyof Probe, unknown[]]);
    const limit = new Promise((_, reject) => {
      timer = setTimeout(() => reject(new Error('It never ended.')), STEP_LIMIT_MS);
    });
    try {
      const outcome = Promise.race([this.failure, limit, result]);
      return (await whileDrawing(this.page, outcome)) as Awaited<ReturnType<Probe[Name]>>;
    } catch (cause) {
      throw new Error(`${this.entrant.name} failed at ${name}.`, { cause });
    } finally {
      clearTimeout(timer);
    }
  }

  /** For work that draws nothing. */
  evaluate<Given, Result>(work: (given: Given) => Result, given: Given): Promise<Awaited<Result>> {
    const result = this.page.evaluate(work as (given: unknown) => Result, given);
    return Promise.race([this.failure, result]);
  }

  devTools(): Promise<CDPSession> {
    return this.page.context().newCDPSession(this.page);
  }

  /** After a garbage collection. */
  async heapBytes(): Promise<number> {
    const devTools = await this.devTools();
    await devTools.send('HeapProfiler.collectGarbage');
    const { usedSize } = await devTools.send('Runtime.getHeapUsage');
    await devTools.detach();
    return usedSize;
  }

  async close(): Promise<void> {
    this.page.removeAllListeners('pageerror').removeAllListeners('console');
    await this.page.goto('about:blank');
    this.onClosed();
  }
}
