import {
  afterNextRender,
  type AfterViewChecked,
  ChangeDetectionStrategy,
  Component,
  contentChild,
  DestroyRef,
  Directive,
  effect,
  inject,
  input,
  TemplateRef,
  ViewEncapsulation,
} from '@angular/core';
import { warnOnce } from '../../model/development';
import { ListViewport } from '../list-viewport';
import { layoutSizeOf } from '../scrolling/scroller';
import { childrenOf, useStylesOf, ViewportElements } from '../viewport-elements';
import { CONTROL, TableRoles } from './table-roles';

const CONTENT_SIZED = /(?:^|[\s,(])(auto(?:-fill|-fit)?|(?:min|max|fit)-content)\b/;

@Component({
  selector: 'list-table-styles',
  template: '',
  styleUrl: './list-table.css',
  encapsulation: ViewEncapsulation.None,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
class TableStyles {}

/** `*listColumnHeaders`: the header row, which sticks. Each top element is a column's header. */
@Directive({ selector: 'ng-template[listColumnHeaders]' })
export class ListColumnHeadersTemplate {
  constructor() {
    if (!ngDevMode || inject(ListViewport, { optional: true })?.port.head) return;
    throw new Error(
      '*listColumnHeaders is for a table. Give its list-viewport listColumns, and import ListTable.',
    );
  }
}

/** `<list-viewport listColumns="3rem 1fr 10rem">`: a table. Each top element of `*listItem` is a cell. */
@Directive({
  selector: 'list-viewport[listColumns]',
  host: { class: 'list-table', '[style.--_list-tracks]': 'listColumns()' },
})
export class ListTable implements AfterViewChecked {
  /** A CSS grid template, shared by all rows. No column may take its width from its content. */
  readonly listColumns = input.required<string, string>({ transform: checkedColumns });

  readonly #viewport = inject(ListViewport);
  readonly #elements = new ViewportElements();
  private readonly headers = contentChild(ListColumnHeadersTemplate, {
    read: TemplateRef,
    descendants: false,
  });

  constructor() {
    const { port } = this.#viewport;
    const roles = new TableRoles(port, this.#elements, 'table');
    const destroyRef = inject(DestroyRef);
    useStylesOf(TableStyles);
    port.head = this.headers;
    port.pattern = {
      describe: () => roles.describe(),
      onKeydown: (event, exit) => this.#onKeydown(event, exit),
    };
    if (ngDevMode) effect(() => refuseNonsense(this.#viewport));
    afterNextRender(() => {
      if (typeof ResizeObserver === 'undefined') return;
      const resizes = new ResizeObserver(() => this.#measureHead());
      resizes.observe(this.#elements.head);
      destroyRef.onDestroy(() => resizes.disconnect());
      this.#measureHead();
    });
  }

  /** The application's own view may have changed a row's cells. */
  ngAfterViewChecked(): void {
    this.#viewport.port.pattern?.describe();
  }

  #measureHead(): void {
    const { host, head } = this.#elements;
    host.style.setProperty('--_list-head', `${layoutSizeOf(head, 'height')}px`);
    if (ngDevMode) warnOfMissingColumns(head, this.listColumns());
    // To render inside a ResizeObserver's callback is reported as an error.
    requestAnimationFrame(() => this.#viewport.port.updater.update());
  }

  /** As in a list, but Tab passes the header's controls on its way to the rows in view. */
  #onKeydown(event: KeyboardEvent, exit: HTMLElement): void {
    const { keyboard } = this.#viewport.port;
    const { head, scroller } = this.#elements;
    const last = [...head.querySelectorAll(`${CONTROL},[tabindex="0"]`)].at(-1);
    const isTab = event.key === 'Tab' && !event.shiftKey;
    if (isTab && event.target === last) keyboard.enterRows();
    else if (!(isTab && last && event.target === scroller)) keyboard.onKeydown(event, exit);
  }
}

function refuseNonsense({ minColumnWidth, reversed }: ListViewport<unknown>): void {
  if (minColumnWidth() === undefined && !reversed()) return;
  const problem = 'A table has one row to a line, below its header.';
  throw new Error(`${problem} Leave out minColumnWidth and reversed, or listColumns.`);
}

function warnOfMissingColumns(head: HTMLElement, columns: string): void {
  const tracks = getComputedStyle(head).gridTemplateColumns.match(/\dpx/g)?.length ?? 0;
  const headers = childrenOf(head).filter((it) => it.offsetParent === head).length;
  if (headers <= tracks) return;
  const problem = `listColumns "${columns}" has fewer columns than the ${headers} headers.`;
  warnOnce(head, `${problem} Give a length or a share for each.`);
}

function checkedColumns(columns: string): string {
  if (!ngDevMode) return columns;
  const example = 'Give each a length or a share, as in "3rem minmax(12rem, 1fr) 10rem".';
  if (typeof columns !== 'string' || columns.trim() === '') {
    throw new TypeError(`listColumns names no columns. ${example}`);
  }
  const [, word] = CONTENT_SIZED.exec(columns) ?? [];
  if (!word) return columns;
  const problem = `listColumns has "${word}", which would size the columns anew for each row.`;
  throw new RangeError(`${problem} ${example}`);
}
