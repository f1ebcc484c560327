import { formatDate } from '@angular/common';
import { HttpClient } from '@angular/common/http';
import { inject, Injectable } from '@angular/core';
import { ListStoreService } from 'ngx-list-store';
import { firstValueFrom } from 'rxjs';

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

  /** The message shows at once. If it cannot be sent, it is taken back and this rejects. */
  async send(text: string): Promise<void> {
    const draft = { id: -Date.now(), author: ME, text, sentAt: new Date().toISOString() };
    await this.all.putLocal(draft);
    try {
      const saved = await firstValueFrom(this.http.post<Message>(MESSAGES, { author: ME, text }));
      await this.all.promote(draft.id, saved);
    } catch (error) {
      await this.all.removeLocal(draft.id);
      throw error;
    }
  }
}

/** In the reader's time zone. */
export function dayOf(time: string): string {
  return formatDate(time, 'EEEE, d MMMM y', 'en-US');
}
