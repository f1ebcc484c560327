import { isFromAnotherPage, isHtml } from './http-answer';
import type { ListError } from './list-error';
import { fieldsOf } from './plain-value';

/**
 * What a failure means. 'passing': the same request may soon succeed. 'session': none will until the
 * user has signed in again. 'broken': the server has failed at this one. 'refused': it is wrong.
 */
export type Verdict = 'passing' | 'session' | 'broken' | 'refused';

const PASSING = [408, 425, 429, 502, 503, 504];
const SESSION_ENDED = [401, 419, 440];
/** A proxy says these with a page of HTML, whoever is signed in. */
const TOO_LARGE = [413, 414, 431];

/** The one reading of a failure. `mayBeAtWork`: an earlier attempt at it got no answer. */
export function verdictOn(error: ListError, mayBeAtWork = false): Verdict {
  const { status = 0, retryAfter, cause } = error;
  if (PASSING.includes(status) || (status < 400 && isUnreachable(error))) return 'passing';
  if (SESSION_ENDED.includes(status) || isFromAnotherPage(cause)) return 'session';
  if (status >= 500) return 'broken';
  if (status === 409 && (mayBeAtWork || retryAfter !== undefined)) return 'passing';
  // An interceptor that sends the user to sign in often ends the request with no value.
  const isSwallowed = fieldsOf(cause)['name'] === 'EmptyError';
  return isSwallowed || (isHtml(cause) && !TOO_LARGE.includes(status)) ? 'session' : 'refused';
}

/** Whether a read is worth repeating. */
export function mayPass(error: ListError): boolean {
  return ['passing', 'broken'].includes(verdictOn(error));
}

/** Whether any other request would have failed too, so that asking in another way is pointless. */
export function isOutage(error: ListError): boolean {
  const { type, retryAfter } = error;
  const verdict = verdictOn(error);
  const isSignedOut = verdict === 'session' && type === 'permission';
  return verdict === 'passing' || isSignedOut || retryAfter !== undefined;
}

/** Whether the API itself says that this user may not see what was asked for. */
export function isDenial({ status, retryAfter, cause }: ListError): boolean {
  const isNo = status === 404 || status === 410 || (status === 403 && retryAfter === undefined);
  return isNo && !isFromAnotherPage(cause);
}

export function isUnreachable({ type }: ListError): boolean {
  return type === 'network' || type === 'timeout';
}
