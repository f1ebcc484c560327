import type { ListError } from '../model/list-error';

/** A list or an item that someone is showing. */
export interface OpenView {
  readonly type: string;
  /** Loads the items that have failed again. */
  heal?(): unknown;
  close?(): void;
  wake(isReconnect: boolean): void;
  /** Checks an item, unless it has been since that stamp. */
  check?(since: number): Promise<void>;
  invalidate?(): void;
  fail?(error: ListError): void;
  /** Storage is being emptied. */
  restart?(): void;
}

/** Wakes the views on focus and on reconnecting. It listens only while there are any. */
export class OpenViews {
  readonly #views = new Set<OpenView>();
  #stopListening: (() => void) | undefined;

  /** A server has no `page`. `onWake` comes before the views. */
  constructor(
    private readonly page: Window | undefined,
    private readonly onWake: () => void,
  ) {}

  all(type?: string): OpenView[] {
    return [...this.#views].filter((view) => type === undefined || view.type === type);
  }

  add(view: OpenView): void {
    this.#views.add(view);
    if (this.page) this.#stopListening ??= this.#listen(this.page);
  }

  delete(view: OpenView): void {
    this.#views.delete(view);
    if (this.#views.size > 0) return;
    this.#stopListening?.();
    this.#stopListening = undefined;
  }

  #listen(page: Window): () => void {
    const wake = ({ type }: Event) => {
      if (type === 'visibilitychange' && page.document.hidden) return;
      this.onWake();
      for (const view of this.all()) view.wake(type === 'online');
    };
    const events: [EventTarget, string][] = [
      [page, 'focus'],
      [page, 'online'],
      [page.document, 'visibilitychange'],
    ];
    for (const [target, type] of events) target.addEventListener(type, wake);
    return () => {
      for (const [target, type] of events) target.removeEventListener(type, wake);
    };
  }
}
