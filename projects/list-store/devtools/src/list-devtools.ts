import {
  ChangeDetectionStrategy,
  Component,
  computed,
  DOCUMENT,
  effect,
  inject,
  linkedSignal,
  NgZone,
  signal,
  ViewEncapsulation,
} from '@angular/core';
import { ListStoreService } from 'ngx-list-store';
import type { Pager } from '../../src/paging/pager';
import { engineOf } from './engine';
import { inspect } from './inspect';
import type { ListFacts } from './list-facts';

const MAX_ITEMS = 20;
/** An outbox may have thousands of writes. */
const MAX_ROWS = 200;

/** The panel. It reads nothing while it is closed. */
@Component({
  selector: 'list-devtools',
  templateUrl: './list-devtools.html',
  styleUrl: './list-devtools.css',
  encapsulation: ViewEncapsulation.ShadowDom,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class ListDevtools {
  readonly #store = inject(ListStoreService);
  readonly #window = inject(DOCUMENT).defaultView;
  readonly #engine = computed(() => engineOf(this.#store));
  readonly #now = signal(Date.now());

  protected readonly maxRows = MAX_ROWS;
  protected readonly isOpen = signal(false);
  protected readonly facts = inspect(this.#store);
  protected readonly requests = computed(() => [...this.facts().requests].reverse());
  protected readonly usage = signal<number | undefined>(undefined);
  // Both end with the account.
  protected readonly isOutage = linkedSignal({ source: this.#engine, computation: () => false });
  protected readonly shownItems = linkedSignal({
    source: this.#engine,
    computation: (): { list: string; text: string } | undefined => undefined,
  });

  constructor() {
    const zone = inject(NgZone);
    effect((onCleanup) => {
      if (!this.isOpen()) return;
      const look = () => {
        this.#now.set(Date.now());
        const storage: Partial<StorageManager> | undefined = this.#window?.navigator.storage;
        // eslint-disable-next-line library/oldest-browsers -- Without it, the panel shows no usage.
        storage?.estimate?.().then(
          ({ usage }) => this.usage.set(usage),
          () => undefined,
        );
      };
      const timer = zone.runOutsideAngular(() => setInterval(look, 1000));
      onCleanup(() => clearInterval(timer));
      look();
    });
  }

  protected ago(time: number): string {
    const seconds = Math.max(0, Math.round((this.#now() - time) / 1000));
    if (seconds < 120) return `${seconds} s ago`;
    return seconds < 7200
      ? `${Math.round(seconds / 60)} min ago`
      : `${Math.round(seconds / 3600)} h ago`;
  }

  protected describe({ stretches }: ListFacts): string {
    const words = { checked: 'checked', unchecked: 'unchecked', hole: 'not known' };
    return stretches.map(({ is, start, end }) => `${start + 1}–${end} ${words[is]}`).join(', ');
  }

  protected textOf(value: unknown, indent?: number): string {
    const plain = (_: string, it: unknown) => (typeof it === 'bigint' ? String(it) : it);
    try {
      return JSON.stringify(value ?? null, plain, indent);
    } catch {
      return 'It holds itself, and cannot be shown as text.';
    }
  }

  protected markStale(list: ListFacts): void {
    const pager = this.#pagerOf(list);
    pager?.list.edit((contents) => ({ ...contents, isStale: true }));
    pager?.touch();
    pager?.wake(false);
  }

  protected toggleItems(list: ListFacts): void {
    const cache = this.#engine()?.collections.get(list.typeIdentifier)?.cache;
    const entries = this.#pagerOf(list)?.contents.entries;
    const items = (cache?.all() ?? [])
      .map(({ id, item }) => ({ index: entries?.indexOf(id) ?? -1, item }))
      .filter(({ index }) => index >= 0)
      .sort((a, b) => a.index - b.index)
      .slice(0, MAX_ITEMS);
    const text = items.map(({ index, item }) => `${index + 1}: ${this.textOf(item, 2)}`).join('\n');
    const isShown = this.shownItems()?.list === this.keyOf(list);
    this.shownItems.set(
      isShown
        ? undefined
        : { list: this.keyOf(list), text: text || 'The store has none of them in memory.' },
    );
  }

  protected simulateOutage(isOutage: boolean): void {
    const recording = this.#engine()?.context.line.recording;
    if (recording) recording.isOutage = isOutage;
    this.isOutage.set(isOutage);
    if (!isOutage) this.#window?.dispatchEvent(new Event('online'));
  }

  protected keyOf({ typeIdentifier, uniqueIdentifier }: ListFacts): string {
    return JSON.stringify(typeIdentifier) + uniqueIdentifier;
  }

  #pagerOf(list: ListFacts): Pager | undefined {
    return this.#engine()?.pagers.find(this.keyOf(list));
  }
}
