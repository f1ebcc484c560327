import { DatePipe } from '@angular/common';
import {
  afterNextRender,
  ChangeDetectionStrategy,
  Component,
  computed,
  DestroyRef,
  effect,
  inject,
  input,
  linkedSignal,
  signal,
  untracked,
  viewChild,
} from '@angular/core';
import { Router, RouterLink } from '@angular/router';
import { LIST_VIEWPORT, ListViewport } from 'ngx-list-store';

import { WriteBadge } from '../writes/write-badge';
import { dayOf, ME, Messages } from './messages';

/** The embedded server cannot push. */
const POLL_MS = 3000;

@Component({
  selector: 'demo-chat-page',
  imports: [DatePipe, LIST_VIEWPORT, RouterLink, WriteBadge],
  templateUrl: './chat-page.html',
  styleUrl: './chat-page.css',
  host: { class: 'list-page' },
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class ChatPage {
  /** The id of the message that the address links to. */
  readonly message = input<string>();

  private readonly router = inject(Router);
  protected readonly store = inject(Messages);
  private readonly viewport = viewChild(ListViewport);
  protected readonly me = ME;
  protected readonly hasFailed = signal(false);
  protected readonly link = signal<'gone' | 'failed' | undefined>(undefined);
  protected readonly linkedId = computed(() => Number(this.message()));
  protected readonly isAtLatest = computed(() => !this.viewport()?.visibleRange().start);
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
    effect(() => {
      const viewport = this.viewport();
      this.message();
      if (viewport) untracked(() => void this.open());
    });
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
    if (this.message()) void this.router.navigate([]);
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

  protected async open(): Promise<void> {
    const [link, id] = [this.message(), this.linkedId()];
    this.link.set(undefined);
    if (!link) return;
    const isId = Number.isSafeInteger(id) && id > 0;
    const arrival = isId ? this.viewport()?.scrollToId(id, { align: 'center' }) : false;
    const outcome = await Promise.resolve(arrival).then(
      (isFound) => (isFound ? undefined : 'gone'),
      () => 'failed' as const,
    );
    // The reader may have followed another link meanwhile.
    if (link === this.message()) this.link.set(outcome);
  }
}
