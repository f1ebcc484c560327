import { formatDate } from '@angular/common';
import { HttpClient } from '@angular/common/http';
import { inject, Injectable } from '@angular/core';
import { ListStoreService } from 'ngx-list-store';
import { createOutbox } from 'ngx-list-store/outbox';

export interface Message {
  /** Negative until the server has it. */
  readonly id: number;
  readonly author: string;
  readonly text: string;
  readonly sentAt: string;
}

export const ME = 'demo';
const MESSAGES = '/wp-json/demo/v1/messages';

@Injectable({ providedIn: 'root' })
export class Messages {
  private readonly http = inject(HttpClient);

  /** The server gives the newest first. */
  readonly all = inject(ListStoreService).collection({
    typeIdentifier: 'messages',
    idOf: (message: Message) => message.id,
    metaOf: (message) => message.sentAt,
    fetchList: (_: void, { offset, limit }) =>
      this.http.get<{ items: Message[]; total: number }>(MESSAGES, {
        params: { offset, per_page: limit },
      }),
  });

  readonly outbox = createOutbox(this.all, {
    create: ({ author, text }, { key }) =>
      this.http.post<Message>(MESSAGES, { author, text }, { headers: { 'Idempotency-Key': key } }),
  });

  /** The message shows at once, and is sent when the server can be reached. */
  send(text: string): Promise<string> {
    return this.outbox.create({
      id: -Date.now(),
      author: ME,
      text,
      sentAt: new Date().toISOString(),
    });
  }
}

/** In the reader's time zone. */
export function dayOf(time: string): string {
  return formatDate(time, 'EEEE, d MMMM y', 'en-US');
}
