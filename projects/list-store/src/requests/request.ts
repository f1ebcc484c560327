import { isObservable, take, throwIfEmpty } from 'rxjs';
import { advised } from '../model/development';
import { mayPass } from '../model/failure';
import type { ListConfig } from '../model/list-config';
import { ListError, toListError } from '../model/list-error';
import type { Async } from '../model/list-page';
import type { Purpose } from '../model/recording';
import type { Runtime } from '../model/runtime';
import type { ServerLine } from '../model/server-line';
import type { ChangeLog } from '../storage/change-log';
import { isTooLong, LONGEST_PAUSE_MS, type RequestGate } from './request-gate';
import type { Urgency } from './request-queue';

export interface RequestOptions {
  /** Names the list or item in errors. */
  readonly subject: string;
  readonly config: Pick<ListConfig, 'timeout' | 'retries' | 'staleTime'>;
  readonly runtime: Runtime;
  readonly line: ServerLine;
  readonly signal: AbortSignal;
  /** Undefined for a call that need not reach the server. */
  readonly gate: RequestGate | undefined;
  /** In development. */
  readonly purpose?: Purpose | null;
  /** Default 'items'. */
  readonly urgency?: Urgency;
  /** For a reply that is stored: it is to be later than the changes that were made before. */
  readonly log?: Pick<ChangeLog, 'settled'>;
}

const FIRST_BACKOFF_MS = 400;

/** Makes a read with a timeout, and repeats it while it fails for a reason that may pass. */
export async function request<T>(
  send: (signal: AbortSignal) => Promise<T>,
  options: RequestOptions,
): Promise<T> {
  const { subject, config, runtime, line, signal, gate, log } = options;
  for (let repeats = 0; ;) {
    const settled = log?.settled();
    if (settled) await firstValue(settled, signal, 'storage');
    while (gate?.isClosed) {
      const opened = untilAborted(signal, (resolve, reject) => gate.wait(resolve, reject));
      if (ngDevMode)
        line.recording?.noteWait(options, opened, 'held', 'The server sent Retry-After.');
      await opened;
    }
    const turn = gate?.queue.join(options.urgency ?? 'items');
    try {
      if (turn?.ready) {
        const ready = firstValue(turn.ready, signal, 'queue');
        if (ngDevMode)
          line.recording?.noteWait(options, ready, 'queued', 'Other reads are under way.');
        await ready;
      }
      // A Retry-After may have come during the wait.
      if (gate?.isClosed) continue;
      line.bypassOldReplies(config.staleTime);
      const reply = await attempt(send, ngDevMode && repeats ? asRepeat(options) : options);
      if (log) line.noteOutcome();
      // The cookie changes a moment before the tab that has signed in says so.
      line.check();
      return reply;
    } catch (thrown) {
      signal.throwIfAborted();
      const error = toListError(thrown, subject);
      line.noteOutcome(error);
      gate?.heed(error);
      const backoff = Math.min(FIRST_BACKOFF_MS * 2 ** repeats++, LONGEST_PAUSE_MS);
      const pause = Math.max(error.retryAfter ?? 0, (backoff * (1 + Math.random())) / 2);
      if (repeats > config.retries || !mayPass(error) || isTooLong(error.retryAfter, line))
        throw error;
      turn?.leave();
      const paused = untilAborted<undefined>(signal, (resolve) =>
        runtime.after(pause, () => {
          resolve(undefined);
        }),
      );
      if (ngDevMode)
        line.recording?.noteWait(
          options,
          paused,
          'held',
          `It failed, and is repeated after ${Math.round(pause)} ms.`,
        );
      await paused;
    } finally {
      turn?.leave();
    }
  }
}

function asRepeat(options: RequestOptions): RequestOptions {
  const { purpose = null } = options;
  return { ...options, purpose: purpose && { ...purpose, reason: 'The last attempt failed.' } };
}

/**
 * Settles with the promise or the observable's first value, or rejects as soon as it is aborted.
 * `origin` names the application's function that gave it.
 */
export function firstValue<T>(
  source: T | Async<T>,
  signal: AbortSignal,
  origin: string,
): Promise<T> {
  return untilAborted<T>(signal, (resolve, reject) => {
    if (!isObservable(source)) {
      // An async function may return an observable, which does nothing until it is subscribed.
      const unwrap = (value: T) =>
        isObservable(value) ? firstValue(value, signal, origin) : value;
      (Promise.resolve(source).then(unwrap) as Promise<T>).then(resolve, reject);
      return undefined;
    }
    const advice = ngDevMode && 'Let errors through: do not turn them into EMPTY.';
    const message = advised(`the observable from ${origin} completed with no value.`, advice);
    const noValue = () => Object.assign(new Error(message), { name: 'EmptyError' });
    const subscription = source
      .pipe(take(1), throwIfEmpty(noValue))
      .subscribe({ next: resolve, error: reject });
    return () => {
      subscription.unsubscribe();
    };
  });
}

/** Runs application code once, with a timeout, unless another account's cookie would go with it. */
export function attempt<T>(
  send: (signal: AbortSignal) => Promise<T>,
  options: Omit<RequestOptions, 'gate'>,
): Promise<T> {
  const { subject, config, runtime, line, signal } = options;
  const reply = untilAborted<T>(signal, (resolve, reject) => {
    line.check();
    if (ngDevMode) line.recording?.throwIfOutage(options);
    const own = new AbortController();
    send(own.signal).then(resolve, reject);
    const cancelTimer = runtime.after(config.timeout, () => {
      const advice = ngDevMode && 'Check the connection, or raise the timeout option.';
      const error = new ListError(
        'timeout',
        advised(`${subject}: no answer in ${config.timeout} ms.`, advice),
      );
      own.abort(error);
      reject(error);
    });
    return () => {
      cancelTimer();
      if (signal.aborted) own.abort(signal.reason);
    };
  });
  if (ngDevMode) line.recording?.noteRequest(options, reply);
  return reply;
}

/** A promise whose `start` may return a clean-up, which runs however the promise ends. */
function untilAborted<T>(
  signal: AbortSignal,
  start: (
    resolve: (value: T) => void,
    reject: (reason: unknown) => void,
  ) => (() => void) | undefined,
): Promise<T> {
  let cleanUp: (() => void) | undefined;
  let onAbort: () => void;
  return new Promise<T>((resolve, reject) => {
    onAbort = () => {
      cleanUp?.();
      reject(signal.reason as Error);
    };
    cleanUp = signal.aborted ? undefined : start(resolve, reject);
    if (signal.aborted) onAbort();
    else signal.addEventListener('abort', onAbort);
  }).finally(() => {
    signal.removeEventListener('abort', onAbort);
    cleanUp?.();
  });
}
