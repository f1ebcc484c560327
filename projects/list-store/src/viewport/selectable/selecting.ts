import {
  effect,
  ErrorHandler,
  inject,
  linkedSignal,
  type Signal,
  signal,
  untracked,
} from '@angular/core';
import { ListError } from '../../model/list-error';
import { type ListSelection, selectionExtrasOf } from '../../model/list-selection';
import { fieldsOf } from '../../model/plain-value';
import type { RemoteId } from '../../model/remote-id';
import { idOfRow } from '../../model/row-source';
import type { RowView } from '../row-view';
import type { ViewportPort } from '../viewport-port';
import { ActiveRow } from './active-row';

/** What clicks and keys do to a selection, in a listbox and a grid alike. They act on the active row. */
export class Selecting {
  readonly active: ActiveRow;
  /** What has become of a range whose ids are being fetched. A failure shows until the selection changes. */
  readonly status = linkedSignal<unknown, string>({
    source: () => this.selection().value(),
    computation: (_, old) => (this.#reading && old ? old.value : ''),
  });
  /** A range is to end at the active row, whose id may be yet to come. */
  readonly #isExtending = signal(false);
  readonly #errors = inject(ErrorHandler);
  #reading: Promise<void> | undefined;

  constructor(
    private readonly port: ViewportPort,
    private readonly selection: Signal<ListSelection<RemoteId>>,
    private readonly onPicked: (id: RemoteId) => void,
  ) {
    this.active = new ActiveRow(port.updater.data);
    port.updater.keepers.push(this.active.key);
    effect(() => {
      if (this.#isExtending() && this.active.id() !== undefined) untracked(() => this.extend());
    });
  }

  get isMultiple(): boolean {
    return selectionExtrasOf(this.selection()).isMultiple ?? true;
  }

  /** Undefined for a row that is no item. */
  isSelected({ slot }: RowView): boolean | undefined {
    const id = idOfRow(slot.row);
    return slot.position ? id !== undefined && this.selection().has(id) : undefined;
  }

  /** `index` counts from the top of the screen. */
  activate(index: number): void {
    this.#isExtending.set(false);
    this.active.key.set(this.port.updater.rendered.rows.keyAt(index));
  }

  /** The active row's index from the top of the screen. */
  activeIndex(): number | undefined {
    const index = this.active.index();
    return index < 0 ? undefined : this.port.updater.rendered.rows.fromList(index);
  }

  /** A click or Enter. */
  pick(): void {
    const id = this.active.id();
    if (id === undefined) return;
    this.select();
    this.onPicked(id);
  }

  /** Space. */
  select(): void {
    const id = this.active.id();
    this.status.set('');
    if (id === undefined) return;
    if (this.isMultiple) this.selection().toggle(id);
    else this.selection().set([id]);
  }

  /** With Shift. */
  extend(): void {
    const { texts } = this.port;
    const id = this.active.id();
    this.#isExtending.set(this.isMultiple && id === undefined);
    if (!this.isMultiple) {
      this.select();
      return;
    }
    if (id === undefined) return;
    const done = (this.#reading = this.selection().extendTo(id));
    const end = (text: string) => {
      if (done !== this.#reading) return;
      this.#reading = undefined;
      this.status.set(text);
    };
    this.status.set(texts.selecting ?? 'Selecting…');
    done.then(
      () => end(''),
      (error: unknown) => {
        const isAborted = fieldsOf(error)['name'] === 'AbortError';
        if (!isAborted && !(error instanceof ListError)) this.#errors.handleError(error);
        end(isAborted ? '' : (texts.selectingFailed ?? 'Couldn’t select these rows'));
      },
    );
  }

  /** Runs a key's move to another row. With Shift, the selection goes along. */
  move({ shiftKey }: KeyboardEvent, move: () => boolean): boolean {
    const from = this.active.id();
    if (!move()) return false;
    if (!shiftKey || !this.isMultiple) return true;
    if (from !== undefined && !this.#reading && !this.selection().has(from))
      this.selection().toggle(from);
    this.extend();
    return true;
  }

  /** Space and Ctrl+A. False for any other key. */
  onKey({ key, shiftKey, ctrlKey, metaKey }: KeyboardEvent): boolean {
    if (key === ' ') {
      if (shiftKey) this.extend();
      else this.select();
      return true;
    }
    if (!(ctrlKey || metaKey) || key.toLowerCase() !== 'a' || !this.isMultiple) return false;
    const value = this.selection().value();
    if (value.kind === 'all' && value.except.length === 0) this.selection().set([]);
    else this.selection().selectAll();
    return true;
  }
}
