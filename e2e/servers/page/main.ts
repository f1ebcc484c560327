import { type HttpInterceptorFn, provideHttpClient, withInterceptors } from '@angular/common/http';
import { bootstrapApplication } from '@angular/platform-browser';
import { BooksPage } from './books-page';

const api = new URLSearchParams(location.search).get('api') ?? location.origin;

/** The API is on another origin, so the browser hides the headers that CORS does not expose. */
const toApi: HttpInterceptorFn = (request, next) =>
  next(request.clone({ url: new URL(request.url, api).href }));

void bootstrapApplication(BooksPage, { providers: [provideHttpClient(withInterceptors([toApi]))] });
