import { HttpEventType, type HttpInterceptorFn, type HttpRequest } from '@angular/common/http';
import { inject, Injectable, signal } from '@angular/core';
import { tap } from 'rxjs';

const LOG_LENGTH = 6;

export interface Exchange {
  readonly number: number;
  readonly subject: string;
  readonly outcome: 'answered' | 'failed' | 'cancelled';
  readonly bytes: number;
}

/** What the demo has asked of the site since the page was loaded. */
@Injectable({ providedIn: 'root' })
export class Traffic {
  readonly requests = signal(0);
  /** Of the replies' bodies, before any compression. */
  readonly bytes = signal(0);
  /** Rows that were shown from the store, with no download of their own. */
  readonly cacheHits = signal(0);
  readonly log = signal<readonly Exchange[]>([]);
  private readonly downloaded = new Set<number>();

  countExchange(request: HttpRequest<unknown>, outcome: Exchange['outcome'], bytes: number): void {
    const ids = request.params.get('include')?.split(',').map(Number) ?? [];
    if (outcome === 'answered' && request.url.endsWith('/posts'))
      for (const id of ids) this.downloaded.add(id);
    this.requests.update((count) => count + 1);
    this.bytes.update((sum) => sum + bytes);
    const exchange = { number: this.requests(), subject: subjectOf(request), outcome, bytes };
    this.log.update((log) => [exchange, ...log].slice(0, LOG_LENGTH));
  }

  countShown(id: number): void {
    if (!this.downloaded.delete(id)) this.cacheHits.update((count) => count + 1);
  }
}

export const meterTraffic: HttpInterceptorFn = (request, next) => {
  if (!request.url.includes('/wp-json/')) return next(request);
  const traffic = inject(Traffic);
  let outcome: Exchange['outcome'] = 'cancelled';
  let bytes = 0;
  return next(request.clone({ reportProgress: true })).pipe(
    tap({
      next: (event) => {
        if (event.type === HttpEventType.DownloadProgress) bytes = event.loaded;
        if (event.type === HttpEventType.Response) outcome = 'answered';
      },
      error: () => (outcome = 'failed'),
      finalize: () => traffic.countExchange(request, outcome, bytes),
    }),
  );
};

function subjectOf({ method, params, url }: HttpRequest<unknown>): string {
  if (method !== 'GET') return method === 'DELETE' ? 'Trash' : 'Save';
  const count = Number(params.get('per_page'));
  if (params.has('include'))
    return `${count} ${url.endsWith('/cards') ? 'card' : 'post'}${count === 1 ? '' : 's'}`;
  if (url.endsWith('/position')) return `Place of post ${params.get('id') ?? ''}`;
  if (url.endsWith('/messages')) {
    const side = ['before', 'after', 'around'].find((it) => params.has(it));
    return side ? `Messages ${side} ${params.get(side) ?? ''}` : 'Latest messages';
  }
  const offset = Number(params.get('offset') ?? (Number(params.get('page')) - 1) * count);
  const what = url.endsWith('/pictures') ? 'Pictures' : url.endsWith('/cards') ? 'Cards' : 'Ids';
  return `${what} ${offset + 1}–${offset + count}`;
}
