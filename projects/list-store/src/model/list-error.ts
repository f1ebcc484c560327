import { isFromAnotherPage, isMadeUpOffline, retryAfterOf } from './http-answer';
import { reportMistake } from './mistakes';
import { fieldsOf } from './plain-value';

export type ListErrorType =
  'generic' | 'network' | 'permission' | 'not-found' | 'parse' | 'timeout' | 'storage';

/** Whatever a source throws becomes one of these, typed by its HTTP status and kept as `cause`. */
export class ListError extends Error {
  override readonly name: string = 'ListError';
  readonly type: ListErrorType;
  /** Read from a thrown `HttpErrorResponse` or `Response`. */
  readonly status?: number;
  /** The `Retry-After` header of a thrown `HttpErrorResponse` or `Response`, in ms. */
  readonly retryAfter?: number;
  /** What failed, so that a view can choose between a banner and a footer. */
  readonly operation?: 'refresh' | 'load-more' | 'items';

  constructor(
    type: ListErrorType,
    message: string,
    options?: ErrorOptions & { status?: number; retryAfter?: number },
  ) {
    super(message, options);
    this.type = type;
    this.status = options?.status;
    this.retryAfter = options?.retryAfter;
  }
}

export type Operation = NonNullable<ListError['operation']>;

/** How the browsers and Node begin the message of a `fetch` that got no answer. */
const FETCH_FAILURE =
  /^(failed to fetch|fetch failed|load failed|networkerror|network (error|request failed)$|cancelled$|the (internet|network) connection|the request timed out|could not connect to|a server with the specified)/i;

/** `subject` names the list or item. A `ListError` keeps the words that its author chose. */
export function toListError(thrown: unknown, subject: string): ListError {
  if (thrown instanceof ListError) return thrown;
  const { status: anyStatus, message } = fieldsOf(thrown);
  const status = typeof anyStatus === 'number' ? anyStatus : undefined;
  const fallback = status === undefined ? String(thrown) : `the server answered ${status}.`;
  const reason = typeof message === 'string' ? message : fallback;
  const type = typeOf(thrown, status);
  if (ngDevMode && (type === 'parse' || (type === 'generic' && isMistake(thrown))))
    reportMistake(subject, thrown);
  return new ListError(type, `${subject}: ${reason}`, {
    cause: thrown,
    status,
    retryAfter: retryAfterOf(thrown),
  });
}

/** A copy, because an application may throw one error object at several lists. */
export function during(operation: Operation, error: ListError): ListError {
  const { type, message, cause = error, status, retryAfter } = error;
  // The store's own finding that a function's result has the wrong shape.
  if (ngDevMode && type === 'parse' && cause === error) reportMistake('a wrong result', error);
  return Object.assign(new ListError(type, message, { cause, status, retryAfter }), { operation });
}

/** The server's error, with what the store makes of it. */
export function withAdvice(error: ListError, advice: string): ListError {
  const { type, message, cause = error, status, retryAfter } = error;
  return new ListError(type, `${message} ${advice}`, { cause, status, retryAfter });
}

/** Neither the server's answer, nor a call that was ended on purpose. */
function isMistake(thrown: unknown): boolean {
  const isEnded = ['AbortError', 'EmptyError'].includes(String(fieldsOf(thrown)['name']));
  return (
    typeof thrown !== 'object' || (thrown instanceof Error && !isEnded && !('status' in thrown))
  );
}

function typeOf(thrown: unknown, status: number | undefined): ListErrorType {
  const { name, message, stack, error } = fieldsOf(thrown);
  if ([401, 403, 419, 440].includes(status ?? 0) || isFromAnotherPage(thrown)) return 'permission';
  // HttpClient reports its own timeout as a request that got no status.
  if (status === 0) return fieldsOf(error)['name'] === 'TimeoutError' ? 'timeout' : 'network';
  if (isMadeUpOffline(thrown)) return 'network';
  if (status === 404 || status === 410) return 'not-found';
  if (status === 408 || status === 504 || name === 'TimeoutError') return 'timeout';
  // HttpClient reports a body that is not JSON as an error with the status 200.
  if (name === 'SyntaxError' || (status !== undefined && status < 300)) return 'parse';
  // Safari 16 words it in the user's language, but gives it no stack.
  const isFetchFailure = FETCH_FAILURE.test(String(message)) || (thrown instanceof Error && !stack);
  return name === 'TypeError' && isFetchFailure ? 'network' : 'generic';
}

/** As much of an error as is stored, or sent to other tabs. */
export type ErrorFacts = Pick<ListError, 'type' | 'message' | 'status'>;
