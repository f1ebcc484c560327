import { warnOnce } from '../model/development';
import type { ListConfig } from '../model/list-config';
import type { ListError } from '../model/list-error';
import type { PageRequest, Paging } from '../model/list-page';
import type { StoreContext } from '../storage/store-context';
import { type Page, pageNumberOf, parsePage, type Slot } from './page';
import { mistakesIn } from './reply-mistakes';
import { firstValue, request } from './request';
import type { RequestGate } from './request-gate';

/** The application's side of a list. */
export interface PageSource {
  readonly subject: string;
  readonly paging: Paging;
  readonly config: ListConfig;
  /** Gives a promise for as long as requests are to hold back. */
  readonly delay?: () => Promise<void> | undefined;
  /** Returns a page, in any wrapping, or nothing if it will come through `PageReader.answer`. */
  fetchList(request: PageRequest, startedAt: number): unknown;
}

/** A page or a failure that did not come as the result of `fetchList`. */
export interface LateReply {
  readonly page: unknown;
  readonly error: ListError | undefined;
  readonly isFirstPage: boolean;
  readonly request: PageRequest | undefined;
}

interface Waiting {
  readonly request: PageRequest;
  readonly isFirstPage: boolean;
  resolve(page: unknown): void;
  reject(error: ListError): void;
}

/** Turns a slot into a request, and the reply into a checked page. One request at a time. */
export class PageReader {
  private waiting: Waiting | undefined;

  /** `onRequest` is told whenever the reader begins to wait for the application. */
  constructor(
    private readonly context: Pick<StoreContext, 'runtime' | 'log' | 'line'>,
    private readonly gate: RequestGate,
    private readonly onRequest: () => void,
  ) {}

  async read(source: PageSource, slot: Slot, signal: AbortSignal): Promise<Page> {
    const delay = source.delay?.();
    if (delay) await firstValue(delay, signal, 'debounce');
    const { subject, paging, config } = source;
    const { runtime, log, line } = this.context;
    const send = async (signal: AbortSignal) => {
      const startedAt = runtime.clock.stamp();
      const reply = await this.ask(source, slot, signal, startedAt);
      const page = parsePage(reply, { subject, paging, slot, startedAt });
      for (const mistake of mistakesIn(reply, page, paging)) {
        warnOnce(source, `${subject}: in the page from fetchList, ${mistake}`);
      }
      return page;
    };
    return request(send, { subject, config, runtime, log, line, gate: this.gate, signal });
  }

  /** False if no request is waiting for this reply. */
  answer({ page, error, isFirstPage, request }: LateReply): boolean {
    const { waiting } = this;
    if (!waiting || waiting.request.signal.aborted) return false;
    const isFor = request
      ? request.signal === waiting.request.signal
      : isFirstPage === waiting.isFirstPage;
    if (!isFor) return false;
    this.waiting = undefined;
    if (error) waiting.reject(error);
    else waiting.resolve(page);
    return true;
  }

  private ask(
    source: PageSource,
    slot: Slot,
    signal: AbortSignal,
    startedAt: number,
  ): Promise<unknown> {
    const { offset, cursor } = slot;
    const limit = slot.isNumbered ? source.config.networkPageSize : slot.limit;
    const request: PageRequest = { offset, limit, page: pageNumberOf(slot), cursor, signal };
    this.onRequest();
    return new Promise((resolve, reject) => {
      this.waiting = { request, isFirstPage: offset === 0 && !cursor, resolve, reject };
      const result = source.fetchList(request, startedAt);
      if (result !== undefined) firstValue(result, signal, 'fetchList').then(resolve, reject);
    }).finally(() => {
      if (this.waiting?.request === request) this.waiting = undefined;
    });
  }
}
