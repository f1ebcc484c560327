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

/** How Chromium, Firefox, Safari and Node word a `fetch` that got no answer. */
const FETCH_FAILURE = /failed to fetch|networkerror|load failed|fetch failed|\bnetwork\b/i;

/** `subject` names the list or item. A `ListError` keeps the words that its author chose. */
export function toListError(thrown: unknown, subject: string): ListError {
  if (thrown instanceof ListError) return thrown;
  const { status: anyStatus, message, headers } = fieldsOf(thrown);
  const status = typeof anyStatus === 'number' ? anyStatus : undefined;
  const fallback = status === undefined ? String(thrown) : `the server answered ${status}.`;
  const reason = typeof message === 'string' ? message : fallback;
  return new ListError(typeOf(thrown, status), `${subject}: ${reason}`, {
    cause: thrown,
    status,
    retryAfter: retryAfterOf(headers),
  });
}

/** A copy, because an application may throw one error object at several lists. */
export function during(operation: Operation, error: ListError): ListError {
  const { type, message, cause = error, status, retryAfter } = error;
  return Object.assign(new ListError(type, message, { cause, status, retryAfter }), { operation });
}

/** Whether the same request may well succeed a moment later. */
export function isPassing({ type, status = 0 }: ListError): boolean {
  if (status >= 400) return status === 408 || status === 429 || status >= 500;
  return type === 'network' || type === 'timeout';
}

/** Whether any other request would have failed too, so that asking in another way is pointless. */
export function isOutage({ type, status = 0, retryAfter }: ListError): boolean {
  const isUnreachable = type === 'network' || type === 'timeout';
  return isUnreachable || retryAfter !== undefined || [401, 429, 502, 503].includes(status);
}

/** The server's error, with what the store makes of it. */
export function withAdvice(error: ListError, advice: string): ListError {
  const { type, message, cause = error, status, retryAfter } = error;
  return new ListError(type, `${message} ${advice}`, { cause, status, retryAfter });
}

function typeOf(thrown: unknown, status: number | undefined): ListErrorType {
  const { name, message, error } = fieldsOf(thrown);
  // HttpClient reports its own timeout as a request that got no status.
  if (status === 0) return fieldsOf(error)['name'] === 'TimeoutError' ? 'timeout' : 'network';
  if (status === 401 || status === 403) return 'permission';
  if (status === 404 || status === 410) return 'not-found';
  if (status === 408 || status === 504 || name === 'TimeoutError') return 'timeout';
  // HttpClient reports a body that is not JSON as an error with the status 200.
  if (name === 'SyntaxError' || (status !== undefined && status < 300)) return 'parse';
  return name === 'TypeError' && FETCH_FAILURE.test(String(message)) ? 'network' : 'generic';
}

function retryAfterOf(headers: unknown): number | undefined {
  if (typeof fieldsOf(headers)['get'] !== 'function') return undefined;
  const value = (headers as Pick<Headers, 'get'>).get('Retry-After')?.trim();
  if (!value) return undefined;
  const wait = /^\d+(\.\d+)?$/.test(value) ? Number(value) * 1000 : Date.parse(value) - Date.now();
  return Number.isNaN(wait) ? undefined : Math.max(0, wait);
}
