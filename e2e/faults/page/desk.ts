import { HttpClient } from '@angular/common/http';
import { inject, Injectable, signal } from '@angular/core';
import { createOutbox } from 'ngx-list-store/outbox';
import { Lab } from './lab';

declare global {
  interface Window {
    desk: Desk;
  }
}

/** A user, and an outbox whose requests go to any address that a test gives. */
@Injectable({ providedIn: 'root' })
export class Desk {
  readonly user = signal<string | null>('ann');
  api = '';
  private readonly http = inject(HttpClient);

  readonly outbox = createOutbox(inject(Lab).posts, {
    delete: (id) => this.http.delete(`${this.api}/posts/${id}`),
  });

  states(): string[] {
    return this.outbox.writes().map(({ state, error }) => `${state} ${error?.status ?? ''}`.trim());
  }
}
