import { advised, warnOnce } from '../../model/development';
import type { Change } from '../../model/change';
import type { ListContents } from '../../model/list-contents';
import type { Order } from '../../model/placing';
import type { ListConfig } from '../../model/list-config';
import { ListError, toListError } from '../../model/list-error';
import type { ItemRequest, PageRequest, Paging } from '../../model/list-page';
import type { Purpose } from '../../model/recording';
import type { RemoteId } from '../../model/remote-id';
import { firstValue, request } from '../../requests/request';
import type { RequestGate } from '../../requests/request-gate';
import type { Urgency } from '../../requests/request-queue';
import type { StoreContext } from '../../storage/store-context';
import { aboutPage, isCount, isTop, parseReply, type Reply, type Slot } from './reply';
import { checkCursors, mistakesIn } from './reply-mistakes';

/** The application's side of a list. Its functions give their results in any wrapping. */
export interface PageSource {
  readonly subject: string;
  readonly paging: Paging;
  readonly config: ListConfig;
  /** Gives a promise for as long as requests are to hold back. */
  readonly delay?: () => Promise<void> | undefined;
  /** Returns a page, or nothing if that will come through `PageReader.answer`. */
  fetchList(request: PageRequest, startedAt: number): unknown;
  readonly fetchAround?: (
    id: RemoteId,
    request: ItemRequest & { limit: number },
    startedAt: number,
  ) => Promise<unknown>;
  readonly positionOf?: (id: RemoteId, request: ItemRequest) => unknown;
  readonly order?: Order | undefined;
  /** The acknowledged changes that a page from that stamp may lag behind. */
  readonly lagging?: (startedAt: number, before: ListContents, laid: ListContents) => Change[];
}

/** Who wants a reply, and how soon. */
export interface Asker {
  readonly source: PageSource;
  readonly signal: AbortSignal;
  readonly urgency: Urgency;
  readonly purpose: Purpose | null;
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
  #waiting: Waiting | undefined;

  /** `onRequest` is told whenever the reader begins to wait for the application. */
  constructor(
    private readonly context: Pick<StoreContext, 'runtime' | 'log' | 'line'>,
    private readonly gate: RequestGate,
    private readonly onRequest: () => void,
  ) {}

  read(asker: Asker, slot: Slot): Promise<Reply> {
    const { source } = asker;
    const { subject, paging } = source;
    const { around, ...position } = slot;
    return this.#request(ngDevMode ? namingPage(asker, slot) : asker, async (signal, startedAt) => {
      const given = await (around === undefined
        ? this.#ask(source, { cursor: undefined, ...position, signal }, startedAt)
        : source
            .fetchAround?.(around, { limit: slot.limit, signal }, startedAt)
            .catch(unlessNotFound));
      if (around !== undefined && !given) return { slot, startedAt, entries: [] };
      const reply = parseReply(given, slot, startedAt, subject);
      if (paging === 'cursor') checkCursors(reply, subject);
      if (ngDevMode) {
        for (const mistake of mistakesIn(given, reply, paging)) {
          warnOnce(source, aboutPage(subject, slot, mistake));
        }
      }
      return reply;
    });
  }

  async positionOf(asker: Asker, id: RemoteId): Promise<number | undefined> {
    const { positionOf, subject } = asker.source;
    const send = async (signal: AbortSignal) =>
      firstValue(positionOf?.(id, { signal }), signal, 'positionOf');
    const position = await this.#request(asker, (signal) => send(signal).catch(unlessNotFound));
    if (isCount(position)) return position;
    // `findIndex` gives -1, and JSON has no `undefined`.
    if ((position ?? -1) === -1) return undefined;
    const problem = advised(
      `positionOf gave ${JSON.stringify(position)}.`,
      ngDevMode && 'Return an index from 0, or undefined.',
    );
    throw new ListError('parse', `${subject}: ${problem}`);
  }

  /** Waits for a lazy chunk, with the list's timeout and retries. */
  load<T>({ source: { subject, config }, signal }: Asker, loadCode: () => Promise<T>): Promise<T> {
    const { runtime, line } = this.context;
    return request(loadCode, { subject, config, runtime, line, signal, gate: undefined });
  }

  /** False if no request is waiting for this reply. */
  answer({ page, error, isFirstPage, request }: LateReply): boolean {
    const waiting = this.#waiting;
    if (!waiting || waiting.request.signal.aborted) return false;
    const isFor = request
      ? request.signal === waiting.request.signal
      : isFirstPage === waiting.isFirstPage;
    if (!isFor) return false;
    this.#waiting = undefined;
    if (error) waiting.reject(error);
    else waiting.resolve(page);
    return true;
  }

  async #request<T>(
    { source, signal, urgency, purpose }: Asker,
    send: (signal: AbortSignal, startedAt: number) => Promise<T>,
  ): Promise<T> {
    const { subject, config } = source;
    const { runtime, log, line } = this.context;
    const options = {
      subject,
      config,
      runtime,
      log,
      line,
      gate: this.gate,
      signal,
      urgency,
      purpose,
    };
    const delay = source.delay?.();
    if (delay) {
      const over = firstValue(delay, signal, 'debounce');
      if (ngDevMode) line.recording?.noteWait(options, over, 'held', 'The query is debounced.');
      await over;
    }
    return request((own) => send(own, runtime.clock.stamp()), options);
  }

  #ask(source: PageSource, request: PageRequest, startedAt: number): Promise<unknown> {
    this.onRequest();
    return new Promise((resolve, reject) => {
      this.#waiting = { request, isFirstPage: isTop(request), resolve, reject };
      const result = source.fetchList(request, startedAt);
      if (result !== undefined)
        firstValue(result, request.signal, 'fetchList').then(resolve, reject);
    }).finally(() => {
      if (this.#waiting?.request === request) this.#waiting = undefined;
    });
  }
}

/** A 404 or 410 for an id says that the list lacks it. */
function unlessNotFound(thrown: unknown): undefined {
  if (toListError(thrown, 'the place of an id').type !== 'not-found') throw thrown;
  return undefined;
}

function namingPage(asker: Asker, { offset, limit, cursor, around }: Slot): Asker {
  const start = cursor === undefined ? `offset ${offset}` : `cursor ${cursor}`;
  const page = `${around === undefined ? start : `around ${around}`}, limit ${limit}`;
  return { ...asker, purpose: asker.purpose && { ...asker.purpose, page } };
}
