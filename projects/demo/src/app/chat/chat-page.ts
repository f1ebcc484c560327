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
  signal,
  untracked,
  viewChild,
} from '@angular/core';
import { Router, RouterLink } from '@angular/router';
import { LIST_VIEWPORT, ListViewport } from 'ngx-list-store';

import { WriteBadge } from '../writes/write-badge';
import { dayOf, ME, Messages } from './messages';

/** For when the pushes do not get through. */
const POLL_MS = 5000;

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
  protected readonly messages = this.store.all.list(undefined, {
    sectionOf: ({ meta }) => meta && dayOf(meta),
    refreshInterval: POLL_MS,
  });

  constructor() {
    effect(() => {
      const viewport = this.viewport();
      this.message();
      if (viewport) untracked(() => void this.open());
    });
    const destroyRef = inject(DestroyRef);
    afterNextRender(() => destroyRef.onDestroy(this.store.listen()));
  }

  /** The button that calls it goes away, so the focus moves to the box. */
  protected toBottom(box: HTMLInputElement): void {
    box.focus();
    void this.viewport()?.scrollToIndex(0, { align: 'bottom' });
    if (this.message()) void this.router.navigate([]);
  }

  protected send(event: Event, box: HTMLInputElement): void {
    event.preventDefault();
    const text = box.value.trim();
    if (!text) return;
    box.value = '';
    this.hasFailed.set(false);
    this.toBottom(box);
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
