import { DatePipe } from '@angular/common';
import {
  afterNextRender,
  ChangeDetectionStrategy,
  Component,
  computed,
  DestroyRef,
  inject,
  linkedSignal,
  signal,
  viewChild,
} from '@angular/core';
import { LIST_VIEWPORT, ListViewport } from 'ngx-list-store';

import { WriteBadge } from '../writes/write-badge';
import { dayOf, ME, Messages } from './messages';

/** The embedded server cannot push. */
const POLL_MS = 3000;

@Component({
  selector: 'demo-chat-page',
  imports: [DatePipe, LIST_VIEWPORT, WriteBadge],
  templateUrl: './chat-page.html',
  styleUrl: './chat-page.css',
  host: { class: 'list-page' },
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class ChatPage {
  protected readonly store = inject(Messages);
  private readonly viewport = viewChild(ListViewport);
  protected readonly me = ME;
  protected readonly hasFailed = signal(false);
  protected readonly messages = this.store.all.list(undefined, {
    sectionOf: ({ meta }) => meta && dayOf(meta),
  });

  /** The server's count when the reader last had the bottom in view. */
  private readonly seen = linkedSignal({
    source: () => ({ total: this.messages.total(), start: this.viewport()?.visibleRange().start }),
    computation: ({ total, start }, before?: { value: number | undefined }) =>
      start ? (before?.value ?? total) : total,
  });
  protected readonly unseen = computed(() => (this.messages.total() ?? 0) - (this.seen() ?? 0));

  constructor() {
    const destroyRef = inject(DestroyRef);
    afterNextRender(() => {
      // After a failure, the banner's Retry or a reconnection starts it again.
      const poll = () => this.messages.listError() ?? void this.messages.fetchFirstPage();
      const timer = setInterval(poll, POLL_MS);
      destroyRef.onDestroy(() => clearInterval(timer));
    });
  }

  protected toBottom(): void {
    void this.viewport()?.scrollToIndex(0, { align: 'bottom' });
  }

  protected send(event: Event, box: HTMLInputElement): void {
    event.preventDefault();
    const text = box.value.trim();
    if (!text) return;
    box.value = '';
    this.hasFailed.set(false);
    this.toBottom();
    this.store.send(text).catch(() => {
      box.value = `${text} ${box.value}`.trim();
      this.hasFailed.set(true);
    });
  }
}
