import { ListError } from 'ngx-list-store';
import type { OutboxPort } from '../../src/collection/outbox-port';
import { advised } from '../../src/model/development';
import type { Verdict } from '../../src/model/failure';
import { fieldsOf } from '../../src/model/plain-value';
import type { AnyApi } from './outbox-api';
import {
  doubtsOf,
  type Failure,
  type Hold,
  isDefinitelyRefused,
  newKey,
  type Write,
} from './write';

const FIRST_BACKOFF_MS = 1000;
const LONGEST_BACKOFF_MS = 60_000;
/** Each may have made an item. */
const MAX_BREAKS_OF_A_CREATE = 3;
/** After so many failures, which take minutes, a 409 is no longer an earlier attempt at work. */
const MAX_FAILURES_AT_WORK = 10;

/** How long to wait after so many failures in a row. The jitter keeps clients apart. */
export function backoff(count: number): number {
  const longest = Math.min(FIRST_BACKOFF_MS * 2 ** (count - 1), LONGEST_BACKOFF_MS);
  return (longest * (1 + Math.random())) / 2;
}

/** How an attempt has failed. */
export interface Setback {
  readonly error: ListError;
  readonly verdict: Verdict;
  /** The server cannot have applied this attempt. */
  readonly isUnapplied: boolean;
}

/** `write` counts this attempt among its doubts. */
export function setbackOf(port: OutboxPort, api: AnyApi, write: Write, error: ListError): Setback {
  const mayBeAtWork = doubtsOf(write) > 1 && (write.failure?.count ?? 0) < MAX_FAILURES_AT_WORK;
  const own = port.verdictOn(error, mayBeAtWork);
  const { status, type } = error;
  const isUnapplied = status
    ? status >= 400 && status < 500 && status !== 408
    : own === 'refused' && type !== 'parse';
  return { error, isUnapplied, verdict: classified(port, api, error) ?? own };
}

/** The write after an attempt that began at `startedAt`. In an outage, the queue waits for `pause`. */
export function failed(
  write: Write,
  { error, verdict, isUnapplied }: Setback,
  { startedAt, now, pause }: { startedAt: number; now: number; pause: number },
): Write {
  const { message, status, retryAfter } = error;
  // However the server has put it, the application can tell that the user has to sign in.
  const type = verdict === 'session' ? 'permission' : error.type;
  const count = (write.failure?.count ?? 0) + 1;
  const body = cloneOf(fieldsOf(error.cause)['error']);
  const failure: Failure = { type, message, status, retryAfter, body, count, at: now };
  const breaks = (write.breaks ?? 0) + Number(verdict === 'broken');
  const isSpent = write.kind === 'create' && breaks >= MAX_BREAKS_OF_A_CREATE;
  const isRefused = verdict === 'refused' || (verdict === 'broken' && isSpent);
  const wait = Math.max(retryAfter ?? 0, verdict === 'passing' ? backoff(count) : pause);
  let hold: Hold | undefined;
  // The user may have signed in again, and called `retry`, while the attempt was under way.
  if (verdict === 'session') hold = { since: startedAt, until: Infinity, endsOnReconnect: false };
  else if (wait > 0) hold = { since: now, until: now + wait, endsOnReconnect: !retryAfter };
  const dueAt = verdict === 'broken' && !isRefused ? now + backoff(count) : undefined;
  const doubts = doubtsOf(write) - Number(isUnapplied);
  return { ...write, claim: undefined, failure, hold, isRefused, dueAt, breaks, doubts };
}

/** The write, back in line. A server may answer a key that it has refused in the same way for ever. */
export function released(write: Write, overwrites?: unknown): Write {
  const isConflict = write.isRefused && write.failure?.status === 412;
  const isNewRequest = isDefinitelyRefused(write) || (isConflict && overwrites !== undefined);
  return {
    ...write,
    ...(isNewRequest ? { requestKey: newKey(), doubts: 0 } : { doubts: doubtsOf(write) }),
    overwrites: overwrites ?? write.overwrites,
    dueAt: undefined,
    isRefused: false,
    isSecondTry: undefined,
  };
}

/** The same in every tab and after a reload, so its `cause` has only what can be stored. */
export function errorOf({ type, message, status, retryAfter, body }: Failure): ListError {
  return new ListError(type, message, { status, retryAfter, cause: { status, error: body } });
}

/** What the application makes of the error, if anything. */
export function classified(
  { context }: OutboxPort,
  api: AnyApi,
  error: ListError,
): Verdict | undefined {
  try {
    const verdict: unknown = api.classify?.(error) ?? undefined;
    if (verdict === undefined || verdict === 'passing') return verdict;
    if (verdict === 'session' || verdict === 'refused') return verdict;
    const advice = ngDevMode && "Return 'passing', 'session', 'refused' or undefined.";
    throw new TypeError(advised(`classify gave ${JSON.stringify(verdict)}.`, advice));
  } catch (mistake) {
    context.runtime.report(mistake);
    return undefined;
  }
}

function cloneOf(value: unknown): unknown {
  try {
    return structuredClone(value);
  } catch {
    return undefined;
  }
}
