import { fieldsOf } from './plain-value';

// What can be told from an `HttpErrorResponse`, an `HttpResponse` or a `Response`.

const SIGN_IN_PATH = /\/(log|sign)[_-]?[io]n\/?$/i;
/** These may be an API's own, as `/articles/how-to-login` and `/payments/7/authorize` are. */
const LIKE_SIGN_IN = /[/_-](log|sign)[_-]?[io]n(\.\w+)?\/?$|\/(sso|authorize|sessions?\/new)\/?$/i;

/** How Chromium and Safari, and Firefox, refuse to parse a page as JSON. */
const MARKUP_AS_JSON = /'<'|token <|character at line 1 column 1/;

function headerOf(answer: unknown, name: string): string | undefined {
  const { headers } = fieldsOf(answer);
  if (typeof fieldsOf(headers)['get'] !== 'function') return undefined;
  return (headers as Pick<Headers, 'get'>).get(name)?.trim();
}

/** An API that has moved redirects too, but still answers with JSON. */
export function isFromAnotherPage(answer: unknown): boolean {
  const { redirected, url, type } = fieldsOf(answer);
  if (redirected === false) return type === 'opaqueredirect';
  // XHR hides a redirect, and gives only the address at which it ended.
  const path = String(url).replace(/[?#].*/, '');
  const isJson = headerOf(answer, 'Content-Type')?.includes('json');
  return SIGN_IN_PATH.test(path) || (!isJson && (redirected === true || LIKE_SIGN_IN.test(path)));
}

/** It takes a body as text too. Express and PHP call any reply HTML, so the body decides if it can. */
export function isHtml(answer: unknown): boolean {
  const { error, body = error ?? answer, status } = fieldsOf(answer);
  const { name, message, text = body } = fieldsOf(body);
  const isCalledHtml = Boolean(headerOf(answer, 'Content-Type')?.includes('html'));
  if (typeof text === 'string')
    return (isCalledHtml ? /^\s*</ : /^\s*<(!doctype )?html/i).test(text);
  if (name === 'SyntaxError') return MARKUP_AS_JSON.test(String(message));
  return isCalledHtml && status !== 204 && headerOf(answer, 'Content-Length') !== '0';
}

/** With no network, Angular's service worker makes up a 504, which no server has put a header on. */
export function isMadeUpOffline(answer: unknown): boolean {
  const { status, statusText } = fieldsOf(answer);
  const isBare = ['Content-Type', 'Content-Length', 'Date'].every((it) => !headerOf(answer, it));
  return status === 504 && statusText === 'Gateway Timeout' && isBare;
}

export function retryAfterOf(answer: unknown): number | undefined {
  const value = headerOf(answer, 'Retry-After');
  if (!value) return undefined;
  const wait = /^\d+(\.\d+)?$/.test(value) ? Number(value) * 1000 : Date.parse(value) - Date.now();
  return Number.isNaN(wait) ? undefined : Math.max(0, wait);
}
