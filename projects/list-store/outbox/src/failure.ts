import { ListError } from 'ngx-list-store';
import type { OutboxPort } from '../../src/collection/outbox-port';
import { fieldsOf } from '../../src/model/plain-value';
import type { Failure, Hold, Write } from './write';

const FIRST_BACKOFF_MS = 1000;
const LONGEST_BACKOFF_MS = 60_000;

/** How long to wait after so many failures in a row. The jitter keeps clients apart. */
export function backoff(count: number): number {
  const longest = Math.min(FIRST_BACKOFF_MS * 2 ** (count - 1), LONGEST_BACKOFF_MS);
  return (longest * (1 + Math.random())) / 2;
}

/** The write after an attempt that has failed at the stamp `now`. */
export function failed(
  write: Write,
  error: ListError,
  now: number,
  isPassing: OutboxPort['isPassing'],
): Write {
  const { type, message, status, retryAfter = 0 } = error;
  const count = (write.failure?.count ?? 0) + 1;
  const body = cloneOf(fieldsOf(error.cause)['error']);
  const failure: Failure = { type, message, status, retryAfter: error.retryAfter, body, count };
  let hold: Hold | undefined;
  if (status === 401) hold = { since: now, until: Infinity, endsOnReconnect: false };
  else if (isPassing(error)) {
    const until = now + Math.max(retryAfter, backoff(count));
    hold = { since: now, until, endsOnReconnect: retryAfter === 0 };
  }
  return { ...write, claim: undefined, failure, hold, isRefused: !hold };
}

/** The same in every tab and after a reload, so its `cause` has only what can be stored. */
export function errorOf({ type, message, status, retryAfter, body }: Failure): ListError {
  return new ListError(type, message, { status, retryAfter, cause: { status, error: body } });
}

function cloneOf(value: unknown): unknown {
  try {
    return structuredClone(value);
  } catch {
    return undefined;
  }
}
