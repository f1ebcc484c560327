import { HttpErrorResponse, HttpHeaders } from '@angular/common/http';
import { EMPTY, of, throwError } from 'rxjs';

const PAGE = '<!DOCTYPE html><title>Sign in</title>';
const html = () => new HttpHeaders({ 'Content-Type': 'text/html' });
const failing = (init) => () => throwError(() => new HttpErrorResponse(init));

/** What an application's function gives once the session has ended. */
export const SESSION_ENDS: Record<string, () => any> = {
  '401': failing({ status: 401 }),
  '419': failing({ status: 419 }),
  '440': failing({ status: 440 }),
  'a page with 200': failing({
    status: 200,
    headers: html(),
    error: { error: new SyntaxError(), text: PAGE },
  }),
  'a page with 404': failing({ status: 404, headers: html(), error: PAGE }),
  'a page that fetch cannot parse': () =>
    Promise.resolve(PAGE).then((text) => {
      throw new SyntaxError(`Unexpected token '<', "${text}" is not valid JSON`);
    }),
  'a page as text': () => of(PAGE),
  'a page as a Response': async () =>
    new Response(PAGE, { headers: { 'Content-Type': 'text/html' } }),
  'a redirect that ends in 404': failing({ status: 404, redirected: true, url: 'https://a.test/' }),
  'a redirect that XHR hides': failing({ status: 404, url: 'https://a.test/login?next=/posts/1' }),
  'an observable with no value': () => EMPTY,
};
