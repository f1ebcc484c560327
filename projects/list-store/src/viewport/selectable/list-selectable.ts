import {
  afterNextRender,
  afterRenderEffect,
  ChangeDetectionStrategy,
  Component,
  DestroyRef,
  Directive,
  effect,
  inject,
  input,
  NgZone,
  type OnInit,
  output,
  untracked,
  ViewEncapsulation,
} from '@angular/core';
import { type ListSelection, selectionExtrasOf } from '../../model/list-selection';
import { fieldsOf } from '../../model/plain-value';
import type { RemoteId } from '../../model/remote-id';
import { indexOfId } from '../../model/row-source';
import { ListViewport } from '../list-viewport';
import { setAttributes, useStylesOf, ViewportElements } from '../viewport-elements';
import { GridPattern } from './grid-pattern';
import { ListboxPattern } from './listbox-pattern';
import { Selecting } from './selecting';

/** A click on one of these is its own, and selects nothing. */
const CLICKABLE =
  'a[href],button,input,select,textarea,summary,label,mat-checkbox,[contenteditable],[role=button]';
const TICK_BOX = 'label,[type=checkbox],[role=checkbox],mat-checkbox';

let listboxes = 0;

@Component({
  selector: 'list-selectable-styles',
  template: '',
  styleUrl: './list-selectable.css',
  encapsulation: ViewEncapsulation.None,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
class SelectableStyles {}

/** `<list-viewport [listSelection]>`: the rows are the options of a listbox, or with `listColumns` a grid's rows. */
@Directive({ selector: 'list-viewport[listSelection]' })
export class ListSelectable<Id extends RemoteId> implements OnInit {
  /** What `selection` gives for the viewport's list. */
  readonly listSelection = input.required<ListSelection<Id>>();
  /** Makes this field a combobox: it keeps the focus, and its keys move the active row. */
  readonly listField = input<HTMLInputElement | undefined, HTMLInputElement | undefined>(
    undefined,
    {
      transform: checkedField,
    },
  );
  /** A click or Enter on a row. */
  readonly listPicked = output<Id>();

  readonly #viewport = inject<ListViewport<unknown>>(ListViewport);
  readonly #zone = inject(NgZone);
  readonly #elements = new ViewportElements();
  readonly #id = `list-options-${listboxes++}`;
  readonly #selecting = new Selecting(this.#viewport.port, this.listSelection, (id) =>
    this.#zone.run(() => this.listPicked.emit(id as Id)),
  );
  readonly #listbox = new ListboxPattern(this.#viewport.port, this.#elements, this.#selecting, {
    id: this.#id,
    field: this.listField,
    retry: () => this.#retry(),
  });
  #grid: GridPattern | undefined;

  constructor() {
    const ended = new AbortController();
    inject(DestroyRef).onDestroy(() => ended.abort());
    useStylesOf(SelectableStyles);
    if (ngDevMode)
      effect(() => refuseNonsense(this.#viewport, this.listSelection(), Boolean(this.listField())));
    afterNextRender(() => this.#listen(ended.signal));
    afterRenderEffect((onCleanup) => {
      const field = this.listField();
      if (field) onCleanup(this.#attach(field));
    });
    let status: HTMLElement | undefined;
    afterRenderEffect(() => {
      const { frame } = this.#elements;
      status ??= frame.appendChild(frame.ownerDocument.createElement('div'));
      setAttributes(status, { class: 'list-range-status', role: 'status' });
      status.textContent = this.#selecting.status();
    });
    // A change of the selection alone renders no row.
    afterRenderEffect(() => {
      this.listSelection().value();
      this.#selecting.active.key();
      this.listField();
      untracked(() => this.#viewport.port.pattern?.describe());
    });
  }

  ngOnInit(): void {
    const { port } = this.#viewport;
    this.#grid = port.head && new GridPattern(port, this.#elements, this.#selecting);
    port.pattern = this.#grid ?? this.#listbox;
    if (this.listField() ?? (!this.#grid && !this.#selecting.isMultiple)) void this.#openAtChoice();
  }

  async #openAtChoice(): Promise<void> {
    const viewport = this.#viewport;
    const value = this.listSelection().value();
    const id = value.kind === 'some' ? value.ids.at(-1) : undefined;
    // A popup does not return to where it was last scrolled.
    if (id === undefined) return this.listField() && viewport.scrollToIndex(0);
    // The failure shows in the list.
    const isThere = await viewport.scrollToId(id, { align: 'center' }).catch(() => false);
    const rows = viewport.list().data();
    if (isThere) this.#selecting.active.key.update((key) => key ?? rows.keyAt(indexOfId(rows, id)));
  }

  /** Outside the zone: were a tick box rendered during its click, to prevent that would untick it again. */
  #listen(signal: AbortSignal): void {
    const { scroller } = this.#elements;
    const pattern = this.#grid ?? this.#listbox;
    const options = { signal, capture: true };
    scroller.addEventListener('click', (event) => this.#onClick(event), options);
    scroller.addEventListener(
      'focusin',
      (it) => pattern.onFocus(it.target as HTMLElement),
      options,
    );
    scroller.addEventListener(
      'focusout',
      (it) => this.#grid?.onBlur(it.target as HTMLElement, it.relatedTarget as Node),
      options,
    );
    // The field keeps the focus, and a Shift-click selects no text.
    const onPress = (event: MouseEvent) => {
      const isInField = (event.target as Element).matches('textarea,input:not([type=checkbox])');
      if (this.listField() ?? (event.shiftKey && !isInField)) event.preventDefault();
    };
    scroller.addEventListener('mousedown', onPress, options);
  }

  /** Returns the way back. */
  #attach(field: HTMLInputElement): () => void {
    const ended = new AbortController();
    const { signal } = ended;
    field.addEventListener('keydown', (event) => this.#listbox.onFieldKeydown(event), { signal });
    field.addEventListener('input', () => this.#selecting.active.key.set(undefined), { signal });
    setAttributes(field, {
      role: 'combobox',
      'aria-autocomplete': field.getAttribute('aria-autocomplete') ?? 'list',
      'aria-expanded': true,
      'aria-controls': this.#id,
    });
    return () => {
      ended.abort();
      const unset = { 'aria-controls': undefined, 'aria-activedescendant': undefined };
      setAttributes(field, { ...unset, 'aria-expanded': false });
    };
  }

  #onClick(event: MouseEvent): void {
    const selecting = this.#selecting;
    const elements = this.#elements;
    const target = event.target as Element;
    const place = elements.placeOf(target);
    const slot = this.#viewport.port.views()[place]?.slot;
    const isRange = event.shiftKey && selecting.isMultiple;
    const control = target.closest(CLICKABLE);
    const isOwn = control && elements.scroller.contains(control);
    if (isOwn && !(isRange && slot && control.matches(TICK_BOX))) return;
    if (target.closest('.list-notice')) {
      if (!this.#grid) this.#retry();
      return;
    }
    if (!slot?.position) return;
    selecting.activate(slot.index);
    if (!isRange) {
      selecting.pick();
      return;
    }
    // The tick box's own handler would move the start of the range here.
    event.preventDefault();
    event.stopPropagation();
    const focusable = this.#grid ? elements.rows[place] : elements.scroller;
    if (!this.listField()) focusable?.focus({ preventScroll: true });
    selecting.extend();
  }

  #retry(): void {
    const list = this.#viewport.list();
    if (list.listError()) void list.retry();
  }
}

function refuseNonsense(
  viewport: ListViewport<unknown>,
  selection: ListSelection<RemoteId>,
  hasField: boolean,
): void {
  const { list, minColumnWidth, port } = viewport;
  if ((selectionExtrasOf(selection).list ?? list()) !== list()) {
    throw new Error('listSelection is for another list. Call selection() with the viewport’s own.');
  }
  if (hasField && (port.head ?? minColumnWidth())) {
    const problem = 'A field keeps Left and Right for its text, so its options are one column.';
    throw new Error(`${problem} Leave out listColumns and minColumnWidth, or listField.`);
  }
}

function checkedField(field: HTMLInputElement | undefined): HTMLInputElement | undefined {
  if (!ngDevMode || field === undefined || fieldsOf(field)['nodeType'] === 1) return field;
  throw new TypeError('listField must be an <input> element, such as a template’s #field.');
}
