import { formatDate } from '@angular/common';
import { HttpClient } from '@angular/common/http';
import { inject, Injectable } from '@angular/core';
import { ListStoreService } from 'ngx-list-store';
import { createOutbox } from 'ngx-list-store/outbox';
import { map } from 'rxjs';

export interface Message {
  /** Negative until the server has it. */
  readonly id: number;
  readonly author: string;
  readonly text: string;
  readonly sentAt: string;
  /** The id that it had until then. */
  readonly clientId?: number;
}

interface MessagePage {
  readonly items: Message[];
  readonly total: number;
  readonly older: number | null;
  readonly newer: number | null;
}

export const ME = 'demo';
const EVENTS = '/wp-json/demo/v1/events';
const MESSAGES = '/wp-json/demo/v1/messages';

@Injectable({ providedIn: 'root' })
export class Messages {
  private readonly http = inject(HttpClient);

  /** The server gives the newest first. */
  readonly all = inject(ListStoreService).collection({
    typeIdentifier: 'messages',
    paging: 'cursor',
    idOf: (message: Message) => message.id,
    metaOf: (message) => message.sentAt,
    belongsTo: () => true,
    clientIdOf: (message) => message.clientId,
    fetchList: (_: void, { cursor, isBackwards, limit }) =>
      this.get(limit, cursor ? { [isBackwards ? 'after' : 'before']: cursor } : {}),
    fetchAround: (_, id, { limit }) => this.get(limit, { around: id }),
  });

  readonly outbox = createOutbox(this.all, {
    create: ({ id, author, text }, { key }) =>
      this.http.post<Message>(
        MESSAGES,
        { author, text, clientId: id },
        { headers: { 'Idempotency-Key': key } },
      ),
  });

  /** The message shows at once, and is sent when the server can be reached. */
  send(text: string): Promise<string> {
    return this.outbox.create({
      id: -1 - Math.floor(Math.random() * 2 ** 52),
      author: ME,
      text,
      sentAt: new Date().toISOString(),
    });
  }

  /** Takes the server's pushes until the returned function is called. */
  listen(): () => void {
    const events = new EventSource(EVENTS);
    let mayHaveMissed = false;
    events.onmessage = ({ data }: MessageEvent<string>) => {
      // One that is not stored comes with the next poll.
      this.all.put([JSON.parse(data) as Message]).catch(() => undefined);
    };
    events.onerror = () => (mayHaveMissed = true);
    events.onopen = () => mayHaveMissed && void this.all.refresh();
    return () => events.close();
  }

  private get(limit: number, start: Record<string, string | number>) {
    return this.http.get<MessagePage>(MESSAGES, { params: { ...start, per_page: limit } }).pipe(
      map(({ items, total, older, newer }) => ({
        items,
        total,
        nextCursor: older?.toString() ?? null,
        previousCursor: newer?.toString() ?? null,
      })),
    );
  }
}

/** In the reader's time zone. */
export function dayOf(time: string): string {
  return formatDate(time, 'EEEE, d MMMM y', 'en-US');
}
